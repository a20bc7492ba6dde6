import { describeCharacter } from "@vm/asm";
import { DecodeError, type DecodeErrorCode, type Span } from "@vm/binary";
import { hex } from "./image.js";

/** A problem in a HEX or S-record file. Its `path` is its line, such as `line 3`. */
export class RecordError extends DecodeError {
  constructor(
    code: DecodeErrorCode,
    offset: number,
    /** The line, from 1. */
    readonly line: number,
    reason: string,
  ) {
    super(code, offset, `line ${line}`, reason);
  }
}

/** The longest record: a HEX record's count, address, type, 255 bytes of data and checksum. */
const MAX_RECORD_SIZE = 260;
const [NUL, TAB, LINE_FEED, RETURN, CTRL_Z, SPACE] = [0x00, 0x09, 0x0a, 0x0d, 0x1a, 0x20];
const UTF8_MARK = [0xef, 0xbb, 0xbf];

/** The value of each character as a hexadecimal digit, or -1. */
const DIGITS = /* @__PURE__ */ Int8Array.from({ length: 256 }, (_, code) => {
  const value = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(value) ? -1 : value;
});

/**
 * A cursor over lines of hexadecimal digits, as both text formats have them. It works on the file's
 * bytes and allocates nothing for a record, since a large file has a million.
 */
export class RecordReader {
  /** The bytes of the current record, in an array that the next one uses again. */
  readonly record = new Uint8Array(MAX_RECORD_SIZE);
  /** How many bytes the current record has. */
  length = 0;
  /** The current record's line. */
  line = 1;
  /** How many records come before the current one. */
  index = -1;
  /** The file, with a byte for each character. */
  readonly #text: Uint8Array;
  /** How many bytes of the file each of those stands for. */
  readonly #unit: number;
  readonly #fileSize: number;
  readonly #spans: Span[] | undefined;
  #lastSpan: Span | undefined;
  #start = 0;
  #at: number;
  #sum = 0;

  constructor(bytes: Uint8Array, spans?: Span[]) {
    const narrowed = narrowUtf16(bytes);
    this.#text = narrowed ?? bytes;
    this.#unit = narrowed ? 2 : 1;
    this.#fileSize = bytes.length;
    this.#spans = spans;
    this.#at = UTF8_MARK.every((byte, at) => bytes[at] === byte) ? UTF8_MARK.length : 0;
  }

  /** Moves past white space to the next record. False if there is none. */
  next(): boolean {
    const text = this.#text;
    let { line } = this;
    let at = this.#at;
    for (; at < text.length; at++) {
      const code = text[at];
      if (code === LINE_FEED || (code === RETURN && text[at + 1] !== LINE_FEED)) line++;
      else if (code !== RETURN && code !== SPACE && code !== TAB) break;
    }
    const isFound = !this.#endsAt(at);
    if (this.#spans) this.#addSpan(this.#spans, isFound ? at * this.#unit : undefined);
    if (!isFound) return false;
    this.line = line;
    this.index++;
    this.#start = this.#at = at;
    return true;
  }

  /** Reads one of some characters, and returns its index among them. */
  character(choices: string, expected: string): number {
    const at = this.#at++;
    const index = choices.indexOf(String.fromCharCode(this.#text[at]));
    return index >= 0 ? index : this.#refuseCharacter(at, expected);
  }

  /**
   * Reads the rest of the line into {@link record}. Its first byte counts all but `uncounted` of its
   * bytes, and its last makes the low byte of their sum `total`.
   */
  readBytes(uncounted: number, total: number): void {
    this.#readDigits();
    const { record, length } = this;
    const expected = length === 0 ? uncounted : record[0] + uncounted;
    if (length !== expected) {
      const code = length < expected && this.#endsAt(this.#at) ? "truncated" : "invalid";
      const need = length === 0 ? "it has no count" : `its count asks for ${expected}`;
      this.fail(code, `the record has ${length} bytes, but ${need}`);
    }
    if ((this.#sum & 0xff) === total) return;
    const found = record[length - 1];
    const right = (total - this.#sum + found) & 0xff;
    this.fail(
      "checksum",
      `the checksum is ${hex(found)}, but the record's bytes give ${hex(right)}`,
    );
  }

  /** The big-endian number from `start` to `end` of the current record. */
  number(start: number, end: number): number {
    let value = 0;
    for (let at = start; at < end; at++) value = value * 256 + this.record[at];
    return value;
  }

  /** Throws a {@link RecordError} for the current record. */
  fail(code: DecodeErrorCode, reason: string, at = this.#start): never {
    throw new RecordError(code, at * this.#unit, this.line, reason);
  }

  /** Throws for a file whose last record is not one that ends it. */
  failUnfinished(missing: string): never {
    if (this.length === 0) this.fail("truncated", "the file has no records");
    this.fail("truncated", `the file ends here without ${missing}, so it may be cut off`, this.#at);
  }

  #readDigits(): void {
    const { record } = this;
    const text = this.#text;
    let at = this.#at;
    let length = 0;
    let sum = 0;
    for (; at + 1 < text.length; at += 2) {
      const byte = (DIGITS[text[at]] << 4) | DIGITS[text[at + 1]];
      if (byte < 0) break;
      if (length < MAX_RECORD_SIZE) record[length] = byte;
      length++;
      sum = (sum + byte) & 0xff;
    }
    this.length = length;
    this.#sum = sum;
    this.#at = at;
    if (DIGITS[text[at]] >= 0) this.#refuseCharacter(at + 1, "a byte's second hexadecimal digit");
    while (text[at] === SPACE || text[at] === TAB) at++;
    if (text[at] === LINE_FEED || text[at] === RETURN || this.#endsAt(at)) return;
    this.#refuseCharacter(this.#at, "a hexadecimal digit or the end of the line");
  }

  /** DOS ends a file with Ctrl-Z, and a transfer in blocks may pad it with that or with zeros. */
  #endsAt(start: number): boolean {
    const text = this.#text;
    for (let at = start; at < text.length; at++) {
      const code = text[at];
      if (code !== CTRL_Z && code !== NUL && code !== RETURN && code !== LINE_FEED) return false;
    }
    return true;
  }

  #refuseCharacter(at: number, expected: string): never {
    const text = this.#text;
    if (at >= text.length) this.fail("truncated", "the file ends inside a record", text.length);
    const [character] = new TextDecoder("utf-8", { ignoreBOM: true }).decode(
      text.slice(at, at + 4),
    );
    const isEnd = text[at] === LINE_FEED || text[at] === RETURN;
    const found = isEnd ? "the end of the line" : describeCharacter(character);
    const code = at === this.#start && this.length === 0 ? "bad-magic" : "invalid";
    this.fail(code, `expected ${expected}, found ${found}`, at);
  }

  /** A record's span reaches to the next record, and the first starts with the file. */
  #addSpan(spans: Span[], offset: number | undefined): void {
    const last = this.#lastSpan;
    if (last) last.length = (offset ?? this.#fileSize) - last.offset;
    if (offset === undefined) return;
    this.#lastSpan = { offset: last ? offset : 0, length: 0, path: `records[${this.index + 1}]` };
    spans.push(this.#lastSpan);
  }
}

/**
 * A byte for each character of a UTF-16 file, or undefined for any other file. Unlike `decodeText`,
 * this keeps every character in its place, so that an error has its true offset.
 */
function narrowUtf16(bytes: Uint8Array): Uint8Array | undefined {
  if (bytes.length < 4) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isPlain = (unit: number): boolean => unit === 0xfeff || (unit > 0 && unit < 0x80);
  const littleEndian = [true, false].find((order) =>
    [0, 2].every((offset) => isPlain(view.getUint16(offset, order))),
  );
  if (littleEndian === undefined) return undefined;
  return new Uint8Array(bytes.length >> 1).map((_, index) => {
    const unit = view.getUint16(2 * index, littleEndian);
    return unit === 0xfeff ? SPACE : Math.min(unit, 0xff);
  });
}
