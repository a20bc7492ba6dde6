import { Access, type Code } from "@vm/wasm";
import type { Version } from "../architecture.js";
import { CELL_SIZE, CELLS } from "../machine/layout.js";
import type { Constants } from "./constants.js";
import type { Plan } from "./plan.js";

/** What is being compiled. */
export interface Unit {
  plan: Plan;
  constants: Constants;
  /** The end of the highest instruction in user memory. A store above it cannot change code. */
  codeEnd: number;
  version: Version;
  timerPeriod: number;
  /** The address of the timer's present handler, if the sprinter can run it. */
  handler: number | undefined;
}

/** Where a function keeps the cells. */
export interface Cells {
  /** Pushes a cell, as an `i64`. */
  get(cell: number): void;
  /** Sets a cell to the `i64` that `push` pushes. */
  set(cell: number, push: () => void): void;
}

/** What is the same for all the instructions of a function. */
export interface Surroundings extends Unit {
  code: Code;
  cells: Cells;
  /** An `i64` local that no instruction expects to last. */
  scratch: number;
}

/** What an instruction's code needs from the function that it is in. */
export interface Context extends Surroundings {
  /** Counts the instruction as done, and goes on at an address. */
  goTo(address: number): void;
  /** Leaves the instruction to slower code. It must not have changed anything yet. */
  giveUp(): void;
  /** Pops a condition, and gives up unless it is zero. */
  giveUpIf(): void;
}

/** The cells where the interpreter has them. */
export function cellsInMemory(code: Code): Cells {
  return {
    get: (cell) => code.i32(0).access(Access.I64Load, CELLS + CELL_SIZE * cell),
    set(cell, push) {
      code.i32(0);
      push();
      code.access(Access.I64Store, CELLS + CELL_SIZE * cell);
    },
  };
}

export function setConstant({ code, cells }: Surroundings, cell: number, value: number): void {
  cells.set(cell, () => code.i64(BigInt(value)));
}
