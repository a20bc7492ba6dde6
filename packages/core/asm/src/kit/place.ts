import type { Diagnostics } from "../diagnostics.js";
import type { Range } from "../source.js";
import type { Expression } from "./expressions.js";
import type { SymbolTable } from "./symbols.js";

/** A statement's address, and the values of expressions there. A bad value abandons the statement. */
export class Place {
  /** The statement's address. */
  readonly address: number;
  readonly #symbols: SymbolTable;
  readonly #diagnostics: Diagnostics;
  /** Absent while the layout may still change, when an error would be premature. */
  readonly #report: Diagnostics | undefined;

  /** @internal */
  constructor(address: number, symbols: SymbolTable, diagnostics: Diagnostics, isFinal: boolean) {
    this.address = address;
    this.#symbols = symbols;
    this.#diagnostics = diagnostics;
    this.#report = isFinal ? diagnostics : undefined;
  }

  /** An expression's value. */
  value(expression: Expression): bigint {
    return this.#symbols.evaluate(expression, this.address, this.#report);
  }

  /** Whether an expression names a label or `.`, itself or through constants, and so is an address. */
  usesLabel(expression: Expression): boolean {
    return this.#symbols.usesLabel(expression);
  }

  /** An expression's value, which must be in a range. `what` is for the error, such as "the address". */
  integer(expression: Expression, min: number, max: number, what = "the value"): number {
    return Number(this.check(expression, this.value(expression), min, max, what));
  }

  /** An expression's value as an unsigned field of `width` bits. It may be given signed or unsigned. */
  bits(expression: Expression, width: number, what = "the value"): bigint {
    const top = 1n << BigInt(width);
    const value = this.check(expression, this.value(expression), -top / 2n, top - 1n, what);
    return BigInt.asUintN(width, value);
  }

  /** Returns a value that was worked out from an operand, such as a distance, if it is in range. */
  check(
    range: Range,
    value: bigint,
    min: number | bigint,
    max: number | bigint,
    what: string,
  ): bigint {
    if (value >= min && value <= max) return value;
    return this.fail(range, `${what} must be from ${min} to ${max}, but is ${value}`);
  }

  /** Notes a warning. */
  warn(range: Range, message: string): void {
    this.#report?.warning(range, message);
  }

  /** Notes an error, and gives the statement up. */
  fail(range: Range, message: string): never {
    this.#report?.error(range, message);
    this.#diagnostics.abandon();
  }
}
