import { decodeLatin1, decodeUtf8 } from "@vm/binary";
import { bytesOf, poolOf, type Constants } from "./constants.js";
import type { Executable, Instruction, Pool, Real } from "./model.js";
import { namesOf, opcodeOf, shapeOf, Type, type Operand } from "./opcodes.js";

/** Gives the label of an instruction, if it has one. */
export type LabelOf = (index: number) => string | undefined;

/** A run of what can stand between quotes and be seen, or one character that cannot. */
const UNICODE_PIECE = /((?:[^\p{C}\p{Z}]| )+)|./gsu;
const ASCII_PIECE = /([ -~]+)|./gs;

/** Text in quotes. A byte that cannot be shown is written as in Turbo Pascal: `'one'#10'two'`. */
export function formatText(bytes: Uint8Array): string {
  const unicode = decodeUtf8(bytes);
  const pieces =
    unicode === undefined
      ? decodeLatin1(bytes).replace(ASCII_PIECE, (found, plain?: string) =>
          plain ? quote(plain) : `#${found.charCodeAt(0)}`,
        )
      : unicode.replace(UNICODE_PIECE, (found, plain?: string) =>
          plain ? quote(plain) : `#${bytesOf(found).join("#")}`,
        );
  return pieces || "''";
}

function quote(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** The shortest text that gives the real back, and cannot be taken for an integer. */
export function formatReal(value: number): string {
  const text = Object.is(value, -0) ? "-0" : String(value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** Such as `[1, 3..5]`. The elements must be in order. */
export function formatSet(elements: readonly number[]): string {
  const runs: number[][] = [];
  for (const element of elements) {
    const run = runs.at(-1);
    if (run?.at(-1) === element - 1) run.push(element);
    else runs.push([element]);
  }
  const parts = runs.map((run) =>
    run.length > 2 ? `${run[0]}..${run[run.length - 1]}` : run.join(", "),
  );
  return `[${parts.join(", ")}]`;
}

/** A real constant as a literal. */
export function formatRealConstant(real: Real): string {
  return typeof real === "number" ? formatReal(real) : `0x${real.bits.toString(16)}`;
}

/** Each constant of a pool as a literal, with the q that refers to it. */
export function formatPool(file: Executable, pool: Pool): [q: number, literal: string][] {
  switch (pool) {
    case "strings": {
      let next = 0;
      return file.strings.map(bytesOf).map((bytes) => {
        const offset = next;
        next += bytes.length + 1;
        return [offset, formatText(bytes)];
      });
    }
    case "sets":
      return file.sets.map((elements, index) => [index, formatSet(elements)]);
    case "reals":
      return file.reals.map((real, index) => [index, formatRealConstant(real)]);
    case "integers":
      return file.integers.map((value, index) => [index, String(value)]);
  }
}

/** The literal that an `ldc` loads. Undefined if its operands name no constant. */
export function formatConstant(constants: Constants, { p, q }: Instruction): string | undefined {
  if (!constants.has({ p, q })) return undefined;
  const { file } = constants;
  switch (poolOf(p, file)) {
    case "strings":
      return formatText(constants.stringAt(q));
    case "sets":
      return formatSet(file.sets[q]);
    case "reals":
      return formatRealConstant(file.reals[q]);
    case "integers":
      return String(file.integers[q]);
    case undefined:
      return p === Type.Character ? formatText(Uint8Array.of(q)) : String(q);
  }
}

/** An instruction's mnemonic, p and q as text. Undefined if it has an operand that text cannot say. */
export function formatFields(
  constants: Constants,
  instruction: Instruction,
  labelOf: LabelOf,
): string[] | undefined {
  function formatOperand(operand: Operand | undefined, value: number): string | undefined {
    if (!operand) return value === 0 ? "" : undefined;
    if (operand === "constant") return formatConstant(constants, instruction);
    if (operand === "target") return labelOf(value) ?? String(value);
    const names = namesOf(operand, constants.file.edition);
    return names ? names.at(value) : String(value);
  }

  const { op } = instruction;
  const p = formatOperand(shapeOf(op).p, instruction.p);
  const q = formatOperand(shapeOf(op).q, instruction.q);
  return typeof op === "number" || p === undefined || q === undefined ? undefined : [op, p, q];
}

/** An instruction as its three numbers. */
export function formatRaw({ edition }: Executable, { op, p, q }: Instruction): string {
  return `#instruction ${opcodeOf(op, edition)} ${p} ${q}`;
}

/** A label for each instruction that is jumped to or called. Its digits are the index. */
export function labelTargets({ instructions }: Executable): Map<number, string> {
  const jumps = instructions.filter(
    ({ op, q }) => shapeOf(op).q === "target" && q < instructions.length,
  );
  return new Map(jumps.map(({ q }) => [q, `L${String(q).padStart(5, "0")}`]));
}
