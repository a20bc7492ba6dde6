import { decodeText, originalOr, withOriginal } from "@vm/asm";
import {
  DecodeError,
  toBytes,
  Writer,
  type Bytes,
  type BytesLike,
  type Span,
  type SpanOptions,
} from "@vm/binary";
import { hasOperand, toCell, WORDS, type Word } from "./opcodes.js";

/** Compiled Back. */
export interface Program {
  /** Its threads. A thread's id is its position. */
  threads: Thread[];
  /** The file as it was saved, if with other spacing. Used while it says the same. */
  original?: Uint8Array;
}

/** One thread. */
export interface Thread {
  /** Its name. */
  name: string;
  /** Its instructions, with every word inlined. */
  code: Instruction[];
}

/** One instruction. */
export interface Instruction {
  /** Its word. */
  op: Word;
  /** The number for `push`, or the variable's code for `~` and `@`. */
  operand?: bigint;
}

const INTEGER = /^[-+]?\d+$/;
const LONGEST_NUMBER = 40;
const SPACE = 0x20;

/** Reads bytecode text. Throws a `DecodeError`. */
export function decode(input: BytesLike, { spans }: SpanOptions = {}): Program {
  const bytes = toBytes(input);
  const threads = readThreads(bytes, spans);
  return withOriginal<Program>({ threads }, bytes, writeThreads(threads));
}

/** Writes bytecode text, as the reference compiler does. Throws an `EncodeError`. */
export function encode({ threads, original }: Program): Bytes {
  return originalOr(writeThreads(threads), original, (bytes) => writeThreads(readThreads(bytes)));
}

function readThreads(bytes: Uint8Array, spans?: Span[]): Thread[] {
  const text = decodeText(bytes);
  const threads: Thread[] = [];
  const tokens = text.matchAll(/\s*(\S+)\s*/gy);
  // Positions in the text are those in the file only if it is plain ASCII.
  const isPlain = text.length === bytes.length;
  if (!isPlain || text.trim() === "")
    spans?.push({ offset: 0, length: bytes.length, path: "threads" });
  for (const { 0: whole, 1: word, index: offset } of tokens) {
    const thread = INTEGER.test(word) ? threads.at(-1) : undefined;
    const path = thread
      ? `threads[${threads.length - 1}].code[${thread.code.length}]`
      : `threads[${threads.length}].name`;
    const fail = (code: "invalid" | "truncated", reason: string): never => {
      throw new DecodeError(code, Math.min(offset, bytes.length), path, reason);
    };
    let { length } = whole;
    if (!thread) {
      if (INTEGER.test(word)) fail("invalid", "expected a thread's name, found a number");
      threads.push({ name: word, code: [] });
    } else if (!(Number(word) in WORDS)) {
      fail("invalid", `there is no opcode ${word.slice(0, LONGEST_NUMBER)}`);
    } else if (hasOperand(Number(word))) {
      const [spaced, digits] =
        tokens.next().value ?? fail("truncated", `opcode ${word} needs an operand`);
      const operand =
        INTEGER.test(digits) && digits.length <= LONGEST_NUMBER ? BigInt(digits) : undefined;
      if (operand === undefined || operand !== toCell(operand))
        fail("invalid", "the operand is not an integer of 64 bits");
      thread.code.push({ op: WORDS[Number(word)], operand });
      length += spaced.length;
    } else {
      thread.code.push({ op: WORDS[Math.abs(Number(word))] });
    }
    if (isPlain) spans?.push({ offset, length, path });
  }
  return threads;
}

function writeThreads(threads: Thread[]): Uint8Array {
  return Writer.encode((writer) =>
    writer.list("threads", threads, (_, { name, code }) => {
      if (!/^\S+$/.test(name) || INTEGER.test(name))
        writer.expected("a word that is no number", name, "name");
      if (writer.length > 0) writer.u8(SPACE);
      writer.utf8(name, "name");
      writer.list("code", code, writeInstruction);
    }),
  );
}

function writeInstruction(writer: Writer, { op, operand }: Instruction): void {
  const opcode = writer.choice(WORDS, op, "op");
  writeNumber(writer, opcode);
  if (!hasOperand(opcode)) return;
  const isInteger = typeof operand === "bigint" || Number.isSafeInteger(operand);
  if (!isInteger || toCell(BigInt(operand ?? 0)) !== BigInt(operand ?? 0))
    writer.expected("an integer of 64 bits", operand, "operand");
  writeNumber(writer, operand ?? 0);
}

/** Writes a space and the digits. Making an array for each number would take most of the time. */
function writeNumber(writer: Writer, value: number | bigint): void {
  const digits = String(value);
  writer.u8(SPACE);
  for (let index = 0; index < digits.length; index++) writer.u8(digits.charCodeAt(index));
}
