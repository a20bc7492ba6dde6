import { EncodeError } from "./errors.js";
import type { Bytes } from "./input.js";
import { formatPath, type PathStep } from "./path.js";
import { encodeLatin1, encodeUtf8 } from "./text.js";

/** How a {@link Writer} writes. */
export interface WriterOptions {
  /** Whether numbers have their least significant byte first. Default: false. */
  littleEndian?: boolean;
  /** How many bytes may be written. More get an `EncodeError`. Default: no limit. */
  maxLength?: number;
  /** Memory to write in until more is needed, for an encoder of many small files to use again. */
  buffer?: Bytes;
}

/**
 * A growing buffer that refuses a value which does not fit its field, and never wraps or clamps.
 * Types are checked too, because a model may come from JSON that someone edited.
 */
export class Writer {
  /** The fields and list items that enclose what is being written. */
  readonly path: PathStep[] = [];
  #bytes: Bytes;
  #length = 0;
  readonly #littleEndian: boolean;
  readonly #maxLength: number;

  constructor(options: WriterOptions = {}) {
    this.#littleEndian = options.littleEndian ?? false;
    this.#maxLength = options.maxLength ?? Infinity;
    // 64 bytes is the most that V8 allocates on its own heap, where it is cheap.
    this.#bytes = options.buffer ?? new Uint8Array(64);
    if (this.#maxLength < this.#bytes.length) this.#bytes = new Uint8Array(this.#maxLength);
  }

  /** Runs an encoder. A model of the wrong shape gets an {@link EncodeError} with its path. */
  static encode(write: (writer: Writer) => void, options?: WriterOptions): Bytes {
    const writer = new Writer(options);
    writer.run(write);
    return writer.finish();
  }

  /** Runs an encoder on this writer, with the errors of {@link Writer.encode}. */
  run(write: (writer: Writer) => void): void {
    try {
      write(this);
    } catch (cause) {
      if (!(cause instanceof TypeError)) throw cause;
      const reason = `a field is missing or has the wrong type (${cause.message})`;
      throw new EncodeError(formatPath(this.path), reason, { cause });
    }
  }

  /** Encodes a part on the side, such as one to be compressed. Its errors keep the current path. */
  nested(write: (writer: Writer) => void): Bytes {
    const writeInner = (inner: Writer): void => {
      inner.path.push(...this.path);
      write(inner);
    };
    return Writer.encode(writeInner, { littleEndian: this.#littleEndian });
  }

  /** The bytes written so far. */
  get length(): number {
    return this.#length;
  }

  /** A copy of everything written. */
  finish(): Bytes {
    return this.#bytes.slice(0, this.#length);
  }

  /** Everything written, not copied. A later write may change it. */
  peek(): Bytes {
    return this.#bytes.subarray(0, this.#length);
  }

  /** Makes room for `length` more bytes at once, so that a large output is not copied as it grows. */
  makeRoom(length: number): void {
    this.#length = this.#reserve(length);
  }

  /** Throws an {@link EncodeError} for the current path. */
  fail(reason: string, name?: PathStep): never {
    throw new EncodeError(
      formatPath(name === undefined ? this.path : [...this.path, name]),
      reason,
    );
  }

  /** Throws an {@link EncodeError} that says what was expected and what was found. */
  expected(what: string, found: unknown, name?: PathStep): never {
    this.fail(`expected ${what}, found ${describe(found)}`, name);
  }

  /** The position of a value among those that a field allows. Nothing is written. */
  choice<T>(options: readonly T[], value: T, name?: PathStep): number {
    const index = options.indexOf(value);
    return index >= 0 ? index : this.expected(`one of ${options.join(", ")}`, value, name);
  }

  /** Writes an unsigned byte. */
  u8(value: number, name?: PathStep): void {
    const isPlain = typeof value === "number" && (value & 0xff) === value;
    if (isPlain && this.#length < this.#bytes.length) this.#bytes[this.#length++] = value;
    else this.#integer(value, 1, 0, 0xff, name);
  }

  /** Writes a signed byte. */
  i8(value: number, name?: PathStep): void {
    this.#integer(value, 1, -0x80, 0x7f, name);
  }

  /** Writes an unsigned 16-bit integer. */
  u16(value: number, name?: PathStep): void {
    const bytes = this.#bytes;
    const at = this.#length;
    const isPlain = typeof value === "number" && (value & 0xffff) === value;
    if (!isPlain || this.#littleEndian || at + 2 > bytes.length) {
      return this.#integer(value, 2, 0, 0xffff, name);
    }
    bytes[at] = value >> 8;
    bytes[at + 1] = value;
    this.#length = at + 2;
  }

  /** Writes a signed 16-bit integer. */
  i16(value: number, name?: PathStep): void {
    this.#integer(value, 2, -0x8000, 0x7fff, name);
  }

  /** Writes an unsigned 32-bit integer. */
  u32(value: number, name?: PathStep): void {
    this.#integer(value, 4, 0, 0xffffffff, name);
  }

  /** Writes a signed 32-bit integer. */
  i32(value: number, name?: PathStep): void {
    this.#integer(value, 4, -0x80000000, 0x7fffffff, name);
  }

  /** Writes an unsigned 64-bit integer. */
  u64(value: bigint | number, name?: PathStep): void {
    this.#long(value, 0n, 2n ** 64n - 1n, name);
  }

  /** Writes a signed 64-bit integer. */
  i64(value: bigint | number, name?: PathStep): void {
    this.#long(value, -(2n ** 63n), 2n ** 63n - 1n, name);
  }

  /** Writes a single-precision float, rounding to the nearest. */
  f32(value: number, name?: PathStep): void {
    if (typeof value !== "number") this.expected("a number", value, name);
    this.#viewOfNext(4).setFloat32(0, value, this.#littleEndian);
  }

  /** Writes a double-precision float. */
  f64(value: number, name?: PathStep): void {
    if (typeof value !== "number") this.expected("a number", value, name);
    this.#viewOfNext(8).setFloat64(0, value, this.#littleEndian);
  }

  /** Writes bytes as they are. */
  bytes(bytes: Uint8Array, name?: PathStep): void {
    // The `length` of a wider view is not its count of bytes.
    if (!ArrayBuffer.isView(bytes) || bytes.length !== bytes.byteLength) {
      this.expected("bytes", bytes, name);
    }
    const start = this.#reserve(bytes.length);
    this.#bytes.set(bytes, start);
  }

  /** Writes `length` zero bytes. */
  zeros(length: number): void {
    const start = this.#reserve(length);
    this.#bytes.fill(0, start, this.#length);
  }

  /**
   * Passes over `length` bytes, which the caller must set. It returns all of the memory, in which
   * they end at {@link Writer.length}. That is good until the next write.
   */
  claim(length: number): Bytes {
    this.#reserve(length);
    return this.#bytes;
  }

  /** Writes text as ISO 8859-1, with no length or terminator. */
  latin1(text: string, name?: PathStep): void {
    this.bytes(this.encodeText(text, "latin1", name));
  }

  /** Writes text as UTF-8, with no length or terminator. */
  utf8(text: string, name?: PathStep): void {
    this.bytes(this.encodeText(text, "utf8", name));
  }

  /** The bytes of some text, not yet written, for a format that puts their length first. */
  encodeText(text: string, encoding: "latin1" | "utf8", name?: PathStep): Bytes {
    if (typeof text !== "string") this.expected("text", text, name);
    return encoding === "utf8"
      ? (encodeUtf8(text) ?? this.expected("well-formed Unicode text", text, name))
      : (encodeLatin1(text) ?? this.expected("Latin-1 text", text, name));
  }

  /** Writes a structure under a name. */
  field(name: PathStep, write: () => void): void {
    this.path.push(name);
    write();
    this.path.pop();
  }

  /** Writes each item of a list, with no count. */
  list<T>(name: string, items: readonly T[], write: (writer: this, item: T) => void): void {
    if (!Array.isArray(items)) this.expected("a list", items, name);
    const last = this.path.push(name, 0) - 1;
    for (let index = 0; index < items.length; index++) {
      this.path[last] = index;
      write(this, items[index] as T);
    }
    this.path.length -= 2;
  }

  /** Writes a 32-bit byte count, then whatever `write` writes, which is what it counts. */
  sized32(write: () => void): void {
    const at = this.#reserve(4);
    write();
    this.patch(at, () => this.u32(this.#length - at - 4));
  }

  /** Replaces bytes at an earlier offset with what `write` writes, such as a size known late. */
  patch(offset: number, write: () => void): void {
    const end = this.#length;
    write();
    this.#bytes.copyWithin(offset, end, this.#length);
    this.#length = end;
  }

  #integer(value: number, size: number, min: number, max: number, name?: PathStep): void {
    if (!Number.isInteger(value) || value < min || value > max) {
      this.expected(`an integer from ${min} to ${max}`, value, name);
    }
    const start = this.#reserve(size);
    for (let index = 0; index < size; index++) {
      this.#bytes[start + (this.#littleEndian ? index : size - 1 - index)] = value >> (8 * index);
    }
  }

  #long(value: bigint | number, min: bigint, max: bigint, name?: PathStep): void {
    const isInteger = typeof value === "bigint" || Number.isSafeInteger(value);
    if (!isInteger || value < min || value > max) {
      this.expected(`an integer from ${min} to ${max}`, value, name);
    }
    this.#viewOfNext(8).setBigUint64(0, BigInt(value), this.#littleEndian);
  }

  #viewOfNext(length: number): DataView {
    const start = this.#reserve(length);
    return new DataView(this.#bytes.buffer, start, length);
  }

  #reserve(length: number): number {
    const start = this.#length;
    this.#length += length;
    if (this.#length > this.#bytes.length) this.#grow();
    return start;
  }

  #grow(): void {
    if (this.#length > this.#maxLength) this.fail(`there is room for ${this.#maxLength} bytes`);
    const size = Math.max(this.#length, 2 * this.#bytes.length);
    const grown = new Uint8Array(Math.min(size, this.#maxLength));
    grown.set(this.#bytes);
    this.#bytes = grown;
  }
}

function describe(value: unknown): string {
  switch (typeof value) {
    case "undefined":
      return "nothing";
    case "string":
      return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
    case "number":
    case "bigint":
    case "boolean":
      return String(value);
    default:
      if (value === null) return "null";
      return Array.isArray(value) ? "a list" : "an object";
  }
}
