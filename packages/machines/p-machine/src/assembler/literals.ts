import { describeCharacter } from "@vm/asm";
import { Writer } from "@vm/binary";
import { MAX_CHARACTER, MAX_INTEGER, MIN_INTEGER, realOf, SET_SIZE } from "../constants.js";
import type { Real } from "../model.js";
import type { Scanner } from "./scanner.js";

const REAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const REAL_BITS = /^0x[\da-f]{16}$/i;
const TEXT_START = /^(['‘’]|#\d)/;
const STRAIGHT = /'[^'\n]*(?:''[^'\n]*)*'(?!')/y;
/** A word processor or a PDF file has made the quotes curly. */
const CURLY = /[‘’][^‘’'\n]*(?:[‘’']{2}[^‘’'\n]*)*[‘’'](?![‘’'])/y;
const BYTE = /#\d+/y;
const ELLIPSIS = /\.\./y;
const INVISIBLE = /[^\P{Z} ]|\p{Cf}/u;

/** Whether quoted text comes next. */
export function isAtText(scanner: Scanner): boolean {
  const { kind, offset } = scanner.peek();
  return kind !== "end" && TEXT_START.test(scanner.source.text.slice(offset, offset + 2));
}

/** Reads quoted pieces and `#10` bytes that touch one another, as UTF-8. */
export function readText(scanner: Scanner): Uint8Array {
  if (!isAtText(scanner)) scanner.expected("text in single quotes");
  const writer = new Writer();
  do {
    const byte = scanner.match(BYTE);
    if (!byte) writer.bytes(new TextEncoder().encode(readQuoted(scanner)));
    else if (Number(byte.text.slice(1)) <= MAX_CHARACTER) writer.u8(Number(byte.text.slice(1)));
    else scanner.fail(byte, `a character's code is at most ${MAX_CHARACTER}`);
  } while (scanner.peek().offset === scanner.offset && isAtText(scanner));
  return writer.finish();
}

function readQuoted(scanner: Scanner): string {
  const token = scanner.match(STRAIGHT) ?? scanner.match(CURLY) ?? refuseOpenQuote(scanner);
  const isCurly = !token.text.startsWith("'");
  if (isCurly && /\w/.test(scanner.source.text.charAt(scanner.offset))) {
    const range = { offset: scanner.offset - 1, length: 1 };
    const name = describeCharacter(token.text.slice(-1));
    scanner.fail(range, `${name} ends the text here; write a quote inside text as ''`);
  }
  return token.text.slice(1, -1).replace(isCurly ? /[‘’']{2}/g : /''/g, "'");
}

function refuseOpenQuote(scanner: Scanner): never {
  const { offset } = scanner.peek();
  const { line, column } = scanner.source.position(offset);
  const rest = scanner.source.line(line).slice(column - 1);
  const curly = /[‘’“”]/.exec(rest);
  const hint = curly ? `; it has ${describeCharacter(curly[0])}, where ' may be meant` : "";
  scanner.offset = offset + rest.length;
  return scanner.fail({ offset, length: rest.length }, `the quote is not closed${hint}`);
}

/** Reads text that can be a string constant. */
export function readString(scanner: Scanner): Uint8Array {
  const first = scanner.peek();
  const bytes = readText(scanner);
  if (bytes.includes(0)) scanner.fail(scanner.since(first), "a string cannot hold a zero");
  const found = INVISIBLE.exec(scanner.source.text.slice(first.offset, scanner.offset));
  if (found) {
    const range = { offset: first.offset + found.index, length: found[0].length };
    scanner.warn(range, `the string holds ${describeCharacter(found[0])}`);
  }
  return bytes;
}

/** Reads an integer of 32 bits. */
export function readInteger(scanner: Scanner): number {
  return scanner.integer("an integer", MIN_INTEGER, MAX_INTEGER);
}

/** Reads a decimal number, or the bits of a real as 16 hexadecimal digits. */
export function readReal(scanner: Scanner): Real {
  const token = scanner.peek();
  if (REAL_BITS.test(token.text)) return realOf(scanner.number());
  if (!REAL.test(token.text)) scanner.expected("a real");
  const value = Number(scanner.next().text);
  return Number.isFinite(value) ? value : scanner.fail(token, "this is too large for a real");
}

/** Reads a set such as `[1, 3..5]`, and returns its elements in order. */
export function readSet(scanner: Scanner): number[] {
  if (!scanner.accept("[")) scanner.expected("a set in square brackets");
  if (scanner.accept("]")) return [];
  const readElement = (): number => scanner.integer("an element", 0, SET_SIZE - 1);
  const runs = scanner.list(() => {
    const first = scanner.peek();
    const low = readElement();
    const high = scanner.match(ELLIPSIS) ? readElement() : low;
    if (high < low) scanner.fail(scanner.since(first), "a range must go from low to high");
    return Array.from({ length: high - low + 1 }, (_, index) => low + index);
  });
  scanner.expect("]");
  return [...new Set(runs.flat())].sort((a, b) => a - b);
}
