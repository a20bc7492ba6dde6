import { DecodeError, type DecodeErrorCode } from "./errors.js";
import { toBytes, type Bytes, type BytesLike } from "./input.js";
import { formatPath, type PathStep, type Span, type SpanType } from "./path.js";
import { decodeLatin1, decodeUtf8 } from "./text.js";

/** The options that every `decode` takes. */
export interface SpanOptions {
  /** An array to fill with the span of each field. After an error it holds what was read. */
  spans?: Span[];
}

/** The option of a `decode` whose format has parts that can be read one without the other. */
export interface SalvageOptions {
  /** An array to fill with the error of each damaged part, which is then kept raw, not refused. */
  warnings?: DecodeError[];
}

/** How a {@link Reader} reads. */
export interface ReaderOptions extends SpanOptions {
  /** Whether numbers have their least significant byte first. Default: false. */
  littleEndian?: boolean;
}

/**
 * A cursor over bytes that checks every read, and knows the path of the field it is in.
 * A read that is given a name puts the name in its error and records a span.
 */
export class Reader {
  /** The whole input. */
  readonly source: Uint8Array;
  /** The whole input, for loops that read it directly. */
  readonly view: DataView;
  /** The next byte to read. */
  offset = 0;
  /** Where reading must stop: the end of the input, or of the current {@link region}. */
  end: number;
  /** The fields and list items that enclose the cursor. */
  readonly path: PathStep[] = [];
  /** Where spans go, if they were asked for. */
  readonly spans: Span[] | undefined;
  readonly #littleEndian: boolean;
  /** The last read that had no name, while spans are recorded. */
  #unnamed: Span | undefined;

  constructor(input: BytesLike, options: ReaderOptions = {}) {
    const source = toBytes(input);
    // A Buffer's `slice` shares memory, so it is replaced by a plain view.
    this.source = new Uint8Array(source.buffer, source.byteOffset, source.length);
    this.view = new DataView(source.buffer, source.byteOffset, source.length);
    this.end = source.length;
    this.spans = options.spans;
    this.#littleEndian = options.littleEndian ?? false;
  }

  /** The bytes left before {@link end}. */
  get remaining(): number {
    return this.end - this.offset;
  }

  /** Throws a {@link DecodeError} for the current path. */
  fail(code: DecodeErrorCode, reason: string, offset = this.offset, name?: PathStep): never {
    throw new DecodeError(code, offset, this.#pathTo(name), reason);
  }

  /** Moves past `length` bytes, and returns the offset of the first. */
  take(length: number, name?: PathStep, type?: SpanType): number {
    const start = this.offset;
    if (length > this.end - start || length >>> 0 !== length) this.#refuseLength(length, name);
    this.offset = start + length;
    if (this.spans && (name !== undefined || type)) this.#record(start, length, name, type);
    return start;
  }

  /** Reads an unsigned byte. */
  u8(name?: PathStep): number {
    return this.source[this.take(1, name, "u8")];
  }

  /** Reads a signed byte. */
  i8(name?: PathStep): number {
    return this.view.getInt8(this.take(1, name, "i8"));
  }

  /** Reads an unsigned 16-bit integer. */
  u16(name?: PathStep): number {
    return this.view.getUint16(this.take(2, name, "u16"), this.#littleEndian);
  }

  /** Reads a signed 16-bit integer. */
  i16(name?: PathStep): number {
    return this.view.getInt16(this.take(2, name, "i16"), this.#littleEndian);
  }

  /** Reads an unsigned 32-bit integer. */
  u32(name?: PathStep): number {
    return this.view.getUint32(this.take(4, name, "u32"), this.#littleEndian);
  }

  /** Reads a signed 32-bit integer. */
  i32(name?: PathStep): number {
    return this.view.getInt32(this.take(4, name, "i32"), this.#littleEndian);
  }

  /** Reads an unsigned 64-bit integer. */
  u64(name?: PathStep): bigint {
    return this.view.getBigUint64(this.take(8, name, "u64"), this.#littleEndian);
  }

  /** Reads a signed 64-bit integer. */
  i64(name?: PathStep): bigint {
    return this.view.getBigInt64(this.take(8, name, "i64"), this.#littleEndian);
  }

  /** Reads a single-precision float. */
  f32(name?: PathStep): number {
    return this.view.getFloat32(this.take(4, name, "f32"), this.#littleEndian);
  }

  /** Reads a double-precision float. */
  f64(name?: PathStep): number {
    return this.view.getFloat64(this.take(8, name, "f64"), this.#littleEndian);
  }

  /** Reads bytes into an array of their own, so that a model never shares the input's memory. */
  bytes(length: number, name?: PathStep): Bytes {
    return this.source.slice(this.take(length, name), this.offset);
  }

  /** Reads whatever is left. Undefined if nothing is. */
  rest(name?: PathStep): Bytes | undefined {
    return this.remaining > 0 ? this.bytes(this.remaining, name) : undefined;
  }

  /** Reads `length` bytes as ISO 8859-1 text. */
  latin1(length: number, name?: PathStep): string {
    return decodeLatin1(this.source, this.take(length, name, "latin1"), this.offset);
  }

  /** Reads `length` bytes as UTF-8 text, which must be well formed. */
  utf8(length: number, name?: PathStep): string {
    const start = this.take(length, name, "utf8");
    const text = decodeUtf8(this.source, start, this.offset);
    return text ?? this.fail("invalid", "the text is not valid UTF-8", start, name);
  }

  /** Reads a fixed ISO 8859-1 signature. */
  magic(expected: string, name?: PathStep): void {
    const start = this.offset;
    const found = this.latin1(expected.length, name);
    if (found !== expected) {
      const reason = `expected ${JSON.stringify(expected)}, found ${JSON.stringify(found)}`;
      this.fail("bad-magic", reason, start, name);
    }
  }

  /** Reads a structure under a name. */
  field<T>(name: PathStep, read: (reader: this) => T): T {
    this.path.push(name);
    const span = this.spans && { offset: this.offset, length: 0, path: this.#pathTo() };
    if (span) this.spans.push(span);
    const value = read(this);
    if (span) this.#close(span);
    this.path.pop();
    return value;
  }

  /** Reads `count` items, once it has checked that so many of `minSize` bytes each can be there. */
  list<T>(name: string, count: number | bigint, minSize: number, read: (reader: this) => T): T[] {
    const length = this.checkCount(count, minSize, name);
    const items: T[] = [];
    this.path.push(name);
    for (let index = 0; index < length; index++) items.push(this.field(index, read));
    this.path.pop();
    return items;
  }

  /** Returns `count` if so many items of `minSize` bytes each fit in what remains. */
  checkCount(count: number | bigint, minSize: number, name?: PathStep): number {
    if (count < 0 || !Number.isInteger(Number(count))) this.#refuseLength(Number(count), name);
    if (Number(count) * minSize > this.remaining) {
      const needed = BigInt(count) * BigInt(minSize);
      const reason = `${count} entries need ${needed} bytes, but ${this.remaining} remain`;
      this.fail("truncated", reason, this.offset, name);
    }
    return Number(count);
  }

  /** Lets `read` see only the next `length` bytes, all of which it must use. */
  region<T>(length: number, read: (reader: this) => T): T {
    const outerEnd = this.end;
    const start = this.take(length);
    this.end = this.offset;
    this.offset = start;
    const value = read(this);
    if (this.remaining > 0) this.fail("invalid", `${this.remaining} bytes are left over`);
    this.end = outerEnd;
    return value;
  }

  /** A length may be worked out from several fields, so it can be negative too. */
  #refuseLength(length: number, name?: PathStep): never {
    const { offset, remaining } = this;
    if (length > remaining) {
      this.fail("truncated", `needs ${length} bytes, but ${remaining} remain`, offset, name);
    }
    this.fail("invalid", `expected a length or count, found ${length}`, offset, name);
  }

  #record(offset: number, length: number, name?: PathStep, type?: SpanType): void {
    const span: Span = { offset, length, path: name === undefined ? "" : this.#pathTo(name) };
    if (type) span.type = type;
    if (type && this.#littleEndian && /16|32|64/.test(type)) span.littleEndian = true;
    if (name === undefined) this.#unnamed = span;
    else this.spans?.push(span);
  }

  /** A field that is one read and nothing else has the type of that read. */
  #close(span: Span): void {
    span.length = this.offset - span.offset;
    const last = this.#unnamed;
    this.#unnamed = undefined;
    if (last?.offset === span.offset && last.length === span.length)
      Object.assign(span, last, { path: span.path });
  }

  #pathTo(name?: PathStep): string {
    return formatPath(name === undefined ? this.path : [...this.path, name]);
  }
}
