import type { Engine } from "@vm/machine";
import type { LinearMemory } from "@vm/wasm";
import { compile, type Kernel } from "./engine.js";

/** The steps, made or allowed, from which compiling pays. */
const WARM_UP = 1000;

/**
 * Decides when a game is compiled. The kernel is the same small module for every champion, so a
 * large budget is reason enough. A second one looks for breakpoints, and serves any set of them.
 */
export class Kernels {
  readonly #storage: LinearMemory;
  #warmUp: number;
  #plain: Kernel | undefined;
  #watchful: Kernel | undefined;

  constructor(storage: LinearMemory, engine: Engine | undefined) {
    this.#storage = storage;
    this.#warmUp = engine === "interpreter" ? Infinity : engine === "compiled" ? 0 : WARM_UP;
  }

  /** The kernel for a run that may go as far as `lastStep`. Undefined to interpret. */
  select(lastStep: number, hasBreakpoints: boolean): Kernel | undefined {
    if (this.#warmUp === Infinity || lastStep < this.#warmUp) return undefined;
    const kernel = hasBreakpoints
      ? (this.#watchful ??= compile(this.#storage, true))
      : (this.#plain ??= compile(this.#storage, false));
    // A runtime that has refused once is not asked again.
    this.#warmUp = kernel ? 0 : Infinity;
    return kernel;
  }
}
