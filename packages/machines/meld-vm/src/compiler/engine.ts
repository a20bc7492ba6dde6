import { GuestError } from "@vm/machine";
import type { Progress } from "../machine/interpret.js";
import type { State } from "../machine/state.js";
import { AxiomRunner } from "./axioms.js";
import { LibraryCalls } from "./calls.js";
import { Heap, Unfit } from "./heap.js";
import { At } from "./layout.js";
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
    const calls = new LibraryCalls(this.#heap, this.#pool);
    this.#run = compile({ image, limits, breakpoints }, this.#pool, this.#heap.memory, {
      callLibrary: (id) => calls.call(this.state, id),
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
