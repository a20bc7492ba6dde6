import { GuestError } from "@vm/machine";
import { BUILT_INS, isSelfContained } from "../machine/externals.js";
import type { Progress } from "../machine/interpret.js";
import type { Plain } from "../machine/library.js";
import type { State } from "../machine/state.js";
import { sizeOf } from "../machine/values.js";
import type { Type } from "../model.js";
import { AxiomRunner } from "./axioms.js";
import { Heap, Unfit } from "./heap.js";
import { At, CELL_SIZE } from "./layout.js";
import { MAX_FUEL } from "./limits.js";
import { compile } from "./module.js";
import { Pool } from "./pool.js";
import { Transfer } from "./transfer.js";

/**
 * A program as WebAssembly, with a scheduler and a database of its own. It runs whole pieces of code
 * or nothing of them: one that meets a fault, a breakpoint, the host, the end of the budget or
 * anything rare gives up and is undone, and the interpreter runs it from its start.
 */
export class CompiledEngine {
  readonly #pool: Pool;
  readonly #heap: Heap;
  readonly #run: () => unknown;
  #axioms: AxiomRunner | undefined;

  constructor(
    private state: State,
    private readonly breakpoints: ReadonlySet<number>,
  ) {
    const { image, limits, constants } = state;
    this.#pool = new Pool(constants.length);
    this.#heap = new Heap(this.#pool, image.relations);
    this.#run = compile({ image, limits, breakpoints }, this.#pool, this.#heap.memory, {
      callLibrary: (id) => this.#call(id),
      growHeap: (top) => this.#heap.grow(top),
      runAxioms: (entry) => this.#axioms?.run(entry),
    });
  }

  /**
   * Runs at most `budget` steps of a state in which a piece of code has just ended. Afterwards that is
   * so again, or the next piece is at its start.
   */
  run(state: State, budget: number, progress: Progress): void {
    // A restore gives the machine a new state.
    this.state = state;
    const heap = this.#heap;
    const fuel = Math.min(budget, MAX_FUEL);
    const transfer = new Transfer(state, heap);
    if (attempt(() => transfer.load(this.#pool, fuel))) {
      this.#axioms = new AxiomRunner(state, heap, this.breakpoints);
      attempt(this.#run);
      const steps = fuel - transfer.store(fuel, this.#axioms);
      progress.steps += steps;
      if (steps > 0) progress.last = state.image.operations[heap.get(At.Last)];
    }
    heap.forget();
  }

  /** Runs a function of the library for compiled code, which has checked the arguments. */
  #call(id: number): number {
    const { state } = this;
    const heap = this.#heap;
    const callee = BUILT_INS[id];
    const { result, parameters, builtIn } = callee;
    if (!builtIn || !isSelfContained(callee, state.outside)) throw new Unfit();
    state.randomState = heap.get(At.RandomState) >>> 0;
    const value = builtIn.call(
      state,
      this.#argument(parameters, 0) as never,
      this.#argument(parameters, 1) as never,
      this.#argument(parameters, 2) as never,
    );
    heap.set(At.RandomState, state.randomState);
    if (typeof value === "object") {
      heap.writeNumbers(At.Result, value, result);
      return value.length;
    }
    heap.write(At.Result, value, result);
    return sizeOf(value);
  }

  #argument(parameters: Type[], index: number): Plain | undefined {
    if (index >= parameters.length) return undefined;
    const at = At.Arguments + CELL_SIZE * index;
    return typeof parameters[index] === "object"
      ? this.#heap.readNumbers(at)
      : (this.#heap.read(at) as Plain);
  }
}

/** False if the work gives up. A `RangeError` says that the memory or the native stack cannot grow. */
function attempt(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch (error) {
    const kinds = [WebAssembly.RuntimeError, GuestError, Unfit, RangeError];
    if (kinds.some((kind) => error instanceof kind)) return false;
    throw error;
  }
}
