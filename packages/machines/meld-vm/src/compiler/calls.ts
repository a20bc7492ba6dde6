import { BUILT_INS, isSelfContained } from "../machine/externals.js";
import type { Plain } from "../machine/library.js";
import type { State } from "../machine/state.js";
import { sizeOf } from "../machine/values.js";
import type { Type } from "../model.js";
import { Unfit, type Heap } from "./heap.js";
import { At, CELL_SIZE, PairAt } from "./layout.js";
import type { Pool } from "./pool.js";

/** The arrays for lists up to this long are used again. */
const SHORT = 64;

/** Runs the functions of the library for compiled code, which has checked their arguments. */
export class LibraryCalls {
  /** For each of the three parameters that a function can have, an array of each length. */
  readonly #arrays = Array.from({ length: 3 }, () => new Array<number[] | undefined>(SHORT + 1));
  /** The tag of each function's result, if that is a list. */
  readonly #tags: number[];

  constructor(
    private readonly heap: Heap,
    pool: Pool,
  ) {
    this.#tags = BUILT_INS.map(({ result }) =>
      typeof result === "object" ? pool.tagOf(result) : 0,
    );
  }

  /** Returns the size of the result. */
  call(state: State, id: number): number {
    const { heap } = this;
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
      heap.writeNumbers(At.Result, value, this.#tags[id]);
      return value.length;
    }
    heap.write(At.Result, value, result);
    return sizeOf(value);
  }

  #argument(parameters: Type[], index: number): Plain | undefined {
    const { heap } = this;
    if (index >= parameters.length) return undefined;
    const at = At.Arguments + CELL_SIZE * index;
    if (typeof parameters[index] === "string") return heap.read(at) as Plain;
    const first = heap.get(at);
    const length = heap.get(first + PairAt.Size);
    const items = length > SHORT ? blank(length) : (this.#arrays[index][length] ??= blank(length));
    return heap.readNumbers(first, items);
  }
}

/** An array of floats from the start, so that V8 never has to convert it. */
function blank(length: number): number[] {
  return Array.from({ length }, () => NaN);
}
