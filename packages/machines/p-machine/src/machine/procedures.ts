import { bytesOf, elementsOf, MAX_CHARACTER } from "../constants.js";
import { formatReal, formatSet } from "../format.js";
import { PROCEDURES, type Procedure } from "../opcodes.js";
import { checkRange, fail } from "./faults.js";
import type { Processor } from "./processor.js";
import { formatExponent, formatFixed } from "./reals.js";
import { isOrdinal, Kind } from "./store.js";

const MAX_WIDTH = 10_000;
const MAX_DIGITS = 100;
const SPACE = 0x20;
const MOST_SHOWN = 6;

/** `csp`: calls a standard procedure. */
export function callStandard(cpu: Processor, number: number): void {
  const name: Procedure =
    PROCEDURES[cpu.constants.file.edition].at(number) ??
    fail("bad-operand", `there is no standard procedure ${number}`);
  const { input } = cpu;
  switch (name) {
    case "rdb":
      return read(cpu, Kind.Boolean, () => input.boolean());
    case "rdc":
      return read(cpu, Kind.Character, () => input.character());
    case "rdi":
      return read(cpu, Kind.Integer, () => input.integer());
    case "rdr":
      return read(cpu, Kind.Real, () => input.real());
    case "rln":
      takeOperands(cpu, 0, 0, "no operand");
      return input.skipLine();
    case "wrb":
      return write(cpu, (cell) => String(cpu.boolean(cell)));
    case "wrc":
      return write(cpu, (cell) => characterAt(cpu, cell));
    case "wri":
      return write(cpu, (cell) => String(cpu.ordinal(cell)));
    case "wre":
      return writeReal(cpu, formatExponent);
    case "wrf":
      return writeReal(cpu, formatFixed);
    case "wrs":
      return write(cpu, (cell) => cpu.text(cell));
    case "wrt":
      return write(cpu, (cell) => formatSet(elementsOf(cpu.set(cell))));
    case "wln":
      takeOperands(cpu, 0, 0, "no operand");
      return print(cpu, "\n");
    case "sqt":
      return calculate(cpu, Math.sqrt, (value) => value < 0, "square root");
    case "ln":
      return calculate(cpu, Math.log, (value) => value <= 0, "logarithm");
    case "exp":
      return cpu.push(Kind.Real, Math.exp(cpu.real(cpu.take(1))));
  }
}

/**
 * Takes the operands of a read or a write, and returns their addresses. Compilers differ in
 * whether they pass a file and a width. Such a call is a statement, so all operands are its own.
 */
function takeOperands(cpu: Processor, min: number, max: number, wanted: string): number[] {
  const { store } = cpu;
  const count = Math.max(min, cpu.sp - cpu.floor);
  const first = cpu.take(count);
  const cells = Array.from({ length: count }, (_, index) => first + index);
  const hasFile =
    count > min &&
    isOrdinal(store.kinds[first]) &&
    (count > max || store.kinds[first] === Kind.Address || !isOrdinal(store.kinds[first + 1]));
  const operands = hasFile ? cells.slice(1) : cells;
  if (operands.length <= max) return operands;
  const shown = cells.slice(-MOST_SHOWN).map((cell) => store.show(cell));
  const found = [...(count > MOST_SHOWN ? ["…"] : []), ...shown].join(" ");
  return fail("bad-operand", `it takes ${wanted}, but the stack holds ${found}`);
}

function read(cpu: Processor, kind: Kind, readValue: () => number): void {
  const [cell] = takeOperands(cpu, 1, 1, "an address");
  const { store } = cpu;
  if (store.kinds[cell] !== Kind.Address && store.kinds[cell] !== Kind.Integer) {
    fail("type-mismatch", `expected an address from lda, found ${store.describe(cell)}`);
  }
  store.put(cpu.address(cell), kind, readValue());
}

function write(cpu: Processor, format: (cell: number) => string | Uint8Array): void {
  const cells = takeOperands(cpu, 1, 2, "a value and at most a width");
  print(cpu, format(cells[0]), cells.at(1));
}

function writeReal(cpu: Processor, format: (value: number, digits?: number) => string): void {
  const cells = takeOperands(cpu, 1, 3, "a real and at most a width and a count of digits");
  const value = cpu.real(cells[0]);
  const digits =
    cells.length < 3
      ? undefined
      : checkRange("the count of digits", cpu.ordinal(cells[2]), 0, MAX_DIGITS);
  print(cpu, Number.isFinite(value) ? format(value, digits) : String(value), cells.at(1));
}

function characterAt(cpu: Processor, cell: number): Uint8Array {
  if (cpu.store.kinds[cell] === Kind.String) return cpu.text(cell);
  const code = cpu.ordinal(cell, "a character");
  return Uint8Array.of(checkRange("a character's code", code, 0, MAX_CHARACTER));
}

/** Writes text at the right of a field, which grows if the text needs more. */
function print(cpu: Processor, text: string | Uint8Array, widthCell?: number): void {
  const bytes = bytesOf(text);
  const width = widthCell === undefined ? 0 : Math.max(0, cpu.ordinal(widthCell, "a width"));
  checkRange("the width", width, 0, MAX_WIDTH);
  const padding = width && Math.max(0, width - Array.from(new TextDecoder().decode(bytes)).length);
  const field = new Uint8Array(padding + bytes.length).fill(SPACE);
  field.set(bytes, padding);
  cpu.port.write(field);
}

function calculate(
  cpu: Processor,
  apply: (value: number) => number,
  hasNone: (value: number) => boolean,
  result: string,
): void {
  const value = cpu.real(cpu.take(1));
  if (hasNone(value)) fail("value-out-of-range", `${formatReal(value)} has no ${result}`);
  cpu.push(Kind.Real, apply(value));
}
