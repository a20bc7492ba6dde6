import { describeCharacter } from "@vm/asm";
import { decodeLatin1 } from "@vm/binary";
import type { HostPort } from "@vm/machine";
import { MAX_INTEGER, MIN_INTEGER } from "../constants.js";
import { fail } from "./faults.js";

/** Thrown while the host has no input yet. The instruction is run again when it may have. */
export class InputPending extends Error {}

const CHUNK_SIZE = 256;
const LONGEST_WORD = 400;
const LONGEST_SHOWN = 20;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const BLANKS = [0x09, LINE_FEED, 0x0b, 0x0c, RETURN, 0x20];
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const BOOLEAN = /^(true|false|[tf01])(?!\w)/i;
const INTEGER = /^[+-]?\d+/;
const REAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?/i;

/** The guest's standard input. A read that has to wait loses nothing, so it can be repeated. */
export class Input {
  /** What the host has given, and the guest not yet taken. */
  unread = new Uint8Array();
  /** Whether the first bytes have been looked at. */
  hasStarted = false;
  /** Whether the host has said that no more will come. */
  hasEnded = false;

  constructor(private readonly port: HostPort) {}

  /** Reads one byte. A line's end is one line feed, however it was written. */
  character(): number {
    this.#start();
    if (this.#peek(0) === RETURN && this.#peek(1) === LINE_FEED) this.#skip(1);
    const byte =
      this.#peek(0) ?? fail("bad-input", "expected a character, but the input has ended");
    this.#skip(1);
    return byte;
  }

  /** Reads `true` or `false`, their first letters, or 1 or 0. */
  boolean(): number {
    return Number(/^[t1]/i.test(this.#read("true or false", BOOLEAN)));
  }

  /** Reads an integer of 32 bits. */
  integer(): number {
    const text = this.#read("an integer", INTEGER);
    const value = Number(text);
    if (value >= MIN_INTEGER && value <= MAX_INTEGER) return value | 0;
    return fail("bad-input", `the input ${text} is not from ${MIN_INTEGER} to ${MAX_INTEGER}`);
  }

  /** Reads a real. */
  real(): number {
    const text = this.#read("a real", REAL);
    const value = Number(text);
    if (Number.isFinite(value)) return value;
    return fail("bad-input", `the input ${text} is too large for a real`);
  }

  /** Moves past the end of the line. */
  skipLine(): void {
    for (let byte = this.#peek(0); byte !== undefined; byte = this.#peek(0)) {
      this.#skip(1);
      this.hasStarted = true;
      if (byte === LINE_FEED) return;
    }
  }

  /** Skips blanks, and takes as much of the next word as a pattern matches. */
  #read(what: string, pattern: RegExp): string {
    this.#start();
    while (BLANKS.includes(this.#peek(0) ?? 0)) this.#skip(1);
    let length = 0;
    while (length < LONGEST_WORD && !BLANKS.includes(this.#peek(length) ?? LINE_FEED)) length++;
    if (length === 0) fail("bad-input", `expected ${what}, but the input has ended`);
    const word = this.unread.subarray(0, length);
    const text = pattern.exec(decodeLatin1(word))?.[0];
    if (text === undefined || text.length === LONGEST_WORD) {
      fail("bad-input", `expected ${what} in the input, found ${describeWord(word)}`);
    }
    this.#skip(text.length);
    return text;
  }

  #start(): void {
    if (this.hasStarted) return;
    const hasMark = BYTE_ORDER_MARK.every((byte, index) => this.#peek(index) === byte);
    if (hasMark) this.#skip(BYTE_ORDER_MARK.length);
    this.hasStarted = true;
  }

  #skip(count: number): void {
    this.unread = this.unread.subarray(count);
  }

  #peek(index: number): number | undefined {
    while (index >= this.unread.length && !this.hasEnded) {
      const bytes = this.port.read(CHUNK_SIZE);
      if (!bytes) throw new InputPending();
      this.hasEnded = bytes.length === 0;
      this.unread = Uint8Array.from([...this.unread, ...bytes]);
    }
    return this.unread.at(index);
  }
}

function describeWord(bytes: Uint8Array): string {
  if (bytes.includes(0)) return "a zero byte; save the input as UTF-8, not as UTF-16";
  const text = new TextDecoder().decode(bytes);
  const foreign = /^[^!-~]/u.exec(text);
  if (foreign) return describeCharacter(foreign[0]);
  return JSON.stringify(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
}
