import { decodeText, describeCharacter, originalOr, withOriginal } from "@vm/asm";
import {
  DecodeError,
  toBytes,
  Writer,
  type Bytes,
  type BytesLike,
  type Span,
  type SpanOptions,
} from "@vm/binary";
import {
  bitsOf,
  fieldOf,
  FLAGS,
  isRegister,
  MEMORY_WORDS,
  OPCODE_SHIFT,
  OPCODES,
  REGISTERS,
  wordOf,
} from "./opcodes.js";

/** The course's binary file: a line of 16 bits for each word. */
export interface Program {
  /** Its words, from address 0. */
  code: Instruction[];
  /** The file as it was saved, if with other line endings or the like. Used while it says the same. */
  original?: Uint8Array;
}

/** One word. The operation `.word` stands for one that is no instruction, and has it as operand. */
export interface Instruction {
  /** The mnemonic. */
  op: string;
  /** Registers by name; immediates and addresses as numbers. */
  operands: (string | number)[];
}

export const RAW = ".word";

/** Reads the lines of bits. Throws a `DecodeError` whose path is the line. */
export function decode(input: BytesLike, { spans }: SpanOptions = {}): Program {
  const bytes = toBytes(input);
  const words = readWords(bytes, spans);
  return withOriginal<Program>({ code: words.map(instructionOf) }, bytes, formatWords(words));
}

/** Writes the lines of bits. Throws an `EncodeError`. */
export function encode(program: Program): Bytes {
  const usual = formatWords(wordsOf(program));
  return originalOr(usual, program.original, (bytes) => formatWords(readWords(bytes)));
}

export function formatWords(words: number[]): Bytes {
  return new TextEncoder().encode(words.map((word) => `${bitsOf(word)}\n`).join(""));
}

function readWords(bytes: Uint8Array, spans?: Span[]): number[] {
  const words: number[] = [];
  let offset = 0;
  for (const [index, line] of decodeText(bytes).split("\n").entries()) {
    const fail = (code: "invalid" | "limit", reason: string): never => {
      throw new DecodeError(code, offset, `line ${index + 1}`, reason);
    };
    const bits = line.trim();
    const stray = /[^01]/u.exec(bits)?.[0];
    if (stray) fail("invalid", `expected 0 or 1, found ${describeCharacter(stray)}`);
    if (bits && bits.length !== 16) fail("invalid", `expected 16 bits, found ${bits.length}`);
    if (bits && words.push(parseInt(bits, 2)) > MEMORY_WORDS)
      fail("limit", `memory has ${MEMORY_WORDS} words`);
    const length = (bytes.indexOf(0x0a, offset) + 1 || bytes.length) - offset;
    if (length > 0)
      spans?.push({ offset, length, path: bits ? `code[${words.length - 1}]` : "blank" });
    offset += length;
  }
  return words;
}

export function instructionOf(word: number): Instruction {
  const opcode = word >> OPCODE_SHIFT;
  const [op, operands] = OPCODES.at(opcode) ?? [RAW, []];
  const values = operands.map((operand) => fieldOf(word, operand));
  const misusesFlags = operands.some(([kind], at) => kind === "register" && values[at] === FLAGS);
  if (op === RAW || misusesFlags || wordOf(opcode, values) !== word)
    return { op: RAW, operands: [word] };
  return {
    op,
    operands: values.map((value, at) => (isRegister(operands[at][0]) ? REGISTERS[value] : value)),
  };
}

export function wordsOf({ code }: Program): number[] {
  const words: number[] = [];
  Writer.encode((writer) => {
    if (code.length > MEMORY_WORDS) writer.fail(`memory has ${MEMORY_WORDS} words`, "code");
    writer.list("code", code, (_, instruction) =>
      words.push(encodeInstruction(writer, instruction)),
    );
  });
  return words;
}

function encodeInstruction(writer: Writer, { op, operands }: Instruction): number {
  if (op === RAW) {
    writer.u16(operands[0] as number, "operands");
    return operands[0] as number;
  }
  const opcode = OPCODES.findIndex(
    ([mnemonic, own]) =>
      mnemonic === op &&
      own.length === operands.length &&
      own.every(([kind], at) => isRegister(kind) === (typeof operands[at] === "string")),
  );
  if (opcode < 0) writer.fail(`there is no instruction "${[op, ...operands].join(" ")}"`);
  const values = OPCODES[opcode][1].map(([kind], at) => {
    const value = operands[at];
    if (typeof value === "string")
      return writer.choice(REGISTERS.slice(0, kind === "source" ? 8 : 7), value, "operands");
    writer.u8(value, "operands");
    return value;
  });
  return wordOf(opcode, values);
}
