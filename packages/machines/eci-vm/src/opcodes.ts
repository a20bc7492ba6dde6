import { listFormats, type Format, type Row } from "./formats.js";

/**
 * What an operand means. A `word` is any 32 bits, an `offset` counts bytes from the end of the
 * instruction, and `code` is an address in the code.
 */
export type OperandKind = "register" | "unsigned" | "signed" | "word" | "offset" | "code";

/** An operand, and where it lies in its instruction. */
export interface Operand {
  /** The name of its field. */
  field: string;
  kind: OperandKind;
  /** Its first bit, where 0 is the top bit of the first byte. */
  position: number;
  width: number;
  /** The field holds the value divided by this. */
  scale: number;
  min: number;
  max: number;
}

/** An instruction of Annex B. */
export interface Opcode {
  name: string;
  /** The number that Annex B gives it. It plays no part in the encoding. */
  number: number;
  /** Its length in bytes. */
  size: number;
  /** Which of its first 32 bits are fixed, and their values. */
  mask: number;
  pattern: number;
  operands: Operand[];
  effect: string;
}

/** The kind and scale that each suffix of an operand stands for. */
const SUFFIXES: Record<string, [OperandKind, number] | undefined> = {
  unsigned: ["unsigned", 1],
  signed: ["signed", 1],
  code: ["code", 1],
  x2: ["unsigned", 2],
  x4: ["unsigned", 4],
};

export const OPCODES: readonly Opcode[] = /* @__PURE__ */ listOpcodes();
export const OPCODE_BY_NAME: ReadonlyMap<string, Opcode> = /* @__PURE__ */ indexByName();
/** The opcodes that can start with each byte. */
export const OPCODES_BY_BYTE: readonly Opcode[][] = /* @__PURE__ */ indexByFirstByte();

/** Whether an operand can hold a value. */
export function fits({ min, max, scale }: Operand, value: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max && value % scale === 0;
}

/** The values that an operand can hold, in words. */
export function describeRange({ min, max, scale }: Operand): string {
  return `${scale > 1 ? `a multiple of ${scale}` : "an integer"} from ${min} to ${max}`;
}

function listOpcodes(): Opcode[] {
  return listFormats().flatMap((format) =>
    format.rows.map((row, index) => defineOpcode(format, row, index)),
  );
}

function defineOpcode(format: Format, [name, operands, effect]: Row, index: number): Opcode {
  const [prefix, ...declarations] = format.layout.split(" ");
  const fields: Record<string, { position: number; width: number }> = {};
  let position = prefix.length;
  for (const declaration of declarations) {
    const [field, width] = declaration.split(":");
    fields[field] = { position, width: Number(width) };
    position += Number(width);
  }

  const opWidth = "op" in fields ? fields.op.width : 0;
  const freeBits = 32 - prefix.length - opWidth;
  return {
    name,
    number: format.firstNumber + index,
    size: position / 8,
    mask: -1 << freeBits,
    pattern: ((parseInt(prefix, 2) << opWidth) | index) << freeBits,
    operands: (operands.match(/\S+/g) ?? []).map((operand) => {
      const [field, suffix] = operand.split("/");
      const { position, width } = fields[field];
      const [kind, scale] = SUFFIXES[suffix] ?? [usualKind(field, width), 1];
      const isSigned = kind === "signed" || kind === "offset";
      const min = isSigned || kind === "word" ? -(2 ** (width - 1)) : 0;
      const max = (2 ** (isSigned ? width - 1 : width) - 1) * scale;
      return { field, kind, position, width, scale, min, max };
    }),
    effect,
  };
}

function usualKind(field: string, width: number): OperandKind {
  if (field.startsWith("r")) return "register";
  if (field === "pcr") return "offset";
  return width === 32 ? "word" : "unsigned";
}

function indexByName(): Map<string, Opcode> {
  return new Map(OPCODES.map((opcode) => [opcode.name, opcode]));
}

function indexByFirstByte(): Opcode[][] {
  const index = Array.from({ length: 256 }, (): Opcode[] => []);
  for (const opcode of OPCODES) {
    const first = opcode.pattern >>> 24;
    for (let byte = first; byte <= (first | (~opcode.mask >>> 24)); byte++) {
      index[byte].push(opcode);
    }
  }
  return index;
}
