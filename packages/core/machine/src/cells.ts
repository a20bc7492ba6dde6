import { suggest } from "@vm/asm";
import { OptionError } from "./contract.js";
import type { Register, Scalar, Variable } from "./inspection.js";

/** A variable together with the way to change it. A system describes its state as these. */
export interface Cell extends Variable {
  /** Stores a value, or throws an `OptionError` and changes nothing. Absent if it is only shown. */
  set?(value: Scalar): void;
}

/** A register together with the way to change it. */
export interface RegisterCell extends Cell, Register {}

/** The usual kinds of {@link Cell}. Each checks a new value before it calls `store`. */
export const cells = {
  /** An integer of `width` bits. A new value may be signed or not; `store` gets it unsigned. */
  bits: (
    name: string,
    value: number | bigint,
    width: number,
    store: (bits: bigint) => void,
    role: Register["role"] = "general",
  ): RegisterCell => ({
    name,
    value,
    width,
    role,
    set(given) {
      const top = 1n << BigInt(width);
      store(BigInt.asUintN(width, integerIn(name, given, -top / 2n, top - 1n)));
    },
  }),

  /** An integer from `min` to `max`, such as a stack pointer. */
  range: (
    name: string,
    value: number,
    [min, max]: readonly [min: number, max: number],
    store: (value: number) => void,
    role: Register["role"] = "general",
  ): RegisterCell => ({
    name,
    value,
    width: (max - min).toString(2).length,
    role,
    set: (given) => store(Number(integerIn(name, given, BigInt(min), BigInt(max)))),
  }),

  /** The program counter. `canReach` says whether the thread may go on from an address. */
  counter: (
    name: string,
    value: number,
    width: number,
    store: (address: number) => void,
    canReach: (address: number) => boolean = () => true,
  ): RegisterCell =>
    cells.range(
      name,
      value,
      [0, 2 ** width - 1],
      (address) => {
        if (!canReach(address)) throw new OptionError(`${name} cannot go to address ${address}`);
        store(address);
      },
      "counter",
    ),

  /** A single flag. It takes true, false, 1 or 0. */
  flag: (name: string, value: boolean, store: (isSet: boolean) => void): RegisterCell => ({
    name,
    value,
    width: 1,
    role: "flags",
    set: (given) =>
      store(typeof given === "boolean" ? given : integerIn(name, given, 0n, 1n) === 1n),
  }),
};

function integerIn(name: string, value: Scalar, min: bigint, max: bigint): bigint {
  const isWhole = typeof value === "bigint" || Number.isSafeInteger(value);
  if (isWhole && BigInt(value) >= min && BigInt(value) <= max) return BigInt(value);
  throw new OptionError(`${name} takes an integer from ${min} to ${max}, but not ${String(value)}`);
}

/** Changes the cell of a name. `what` is for the error, such as "register". */
export function setCell(all: readonly Cell[], what: string, name: string, value: Scalar): void {
  const cell = all.find((each) => each.name === name);
  if (cell?.set) return cell.set(value);
  if (cell) throw new OptionError(`the ${what} ${name} cannot be set`);
  const names = all.map((each) => each.name);
  const guess = suggest(name, names);
  throw new OptionError(
    `there is no ${what} "${name}"${guess ? `; did you mean "${guess}"?` : ""}`,
  );
}
