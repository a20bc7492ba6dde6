import { bigintFromBytes, DecodeError, decodeLatin1, decodeUtf8, narrowInteger } from "@vm/binary";
import type { DecodeErrorCode } from "@vm/binary";
import { isTooLong } from "../atoms.js";
import { FLOAT_TEXT_SIZE, VERSION } from "../constants.js";
import { DEFAULT_LIMITS, MAX_INTEGER_SIZE, MAX_RECURSION } from "../limits.js";
import { isTerm } from "../mark.js";
import { decodeName } from "../names.js";
import { doubleAt, parseFloatText } from "../numbers.js";
import { PRINTABLE_LATIN1 } from "../printable.js";
import { Tag } from "../tags.js";
import { applyHooks, type UnpackOptions } from "./options.js";
import { ATOM_KEYS, atomValue, charlist, float, toTuple } from "./wrappers.js";

/** The bytes of an integer that a `number` always holds. */
const SAFE_SIZE = 6;
/** A list's sketch is cut short, or a deep key would be copied once for each of its levels. */
const LONGEST_SKETCH = 1000;

/** A value, and the offset of the byte after it. */
export interface Unpacked {
  value: unknown;
  end: number;
}

/**
 * Reads bytes straight into plain values. What only a tree of terms can hold or decide, such as an
 * improper list, it refuses as `unsupported`, and {@link Unpacker.other} reads any other tag.
 */
export class Unpacker {
  /** The next byte. */
  protected offset = 0;
  protected readonly source: Uint8Array;
  private readonly options: UnpackOptions;
  private readonly isExact: boolean;
  private readonly hasText: boolean;
  private readonly maxTerms: number;
  private readonly maxDepth: number;
  /** How many terms have been announced. */
  private terms = 1;

  constructor(source: Uint8Array, options: UnpackOptions) {
    this.source = source;
    this.options = options;
    this.isExact = options.exact === true;
    this.hasText = options.binaries !== "bytes";
    this.maxTerms = options.maxTerms ?? DEFAULT_LIMITS.maxTerms;
    this.maxDepth = options.maxDepth ?? DEFAULT_LIMITS.maxDepth;
  }

  /** Reads a term from its version byte on. */
  readWhole(): Unpacked {
    if (this.source[0] !== VERSION) {
      const code = this.source.length === 0 ? "truncated" : "bad-magic";
      this.fail(code, `expected a term, which starts with the byte ${VERSION}`, 0);
    }
    return this.read(1);
  }

  read(start: number): Unpacked {
    this.offset = start;
    this.announce(0, -1);
    return { value: this.value(0), end: this.offset };
  }

  /** Reads the term after a tag that has no plain value. */
  protected other(tag: Tag): unknown {
    return this.giveUp(tag === Tag.Compressed ? "a compressed term" : `the tag ${tag}`);
  }

  private value(depth: number): unknown {
    const tag: Tag = this.u8();
    switch (tag) {
      case Tag.Binary:
        return this.binary(this.i32() >>> 0);
      case Tag.SmallInteger:
        return this.u8();
      case Tag.Integer:
        return this.i32();
      case Tag.SmallAtomUtf8:
      case Tag.SmallAtom:
      case Tag.AtomUtf8:
      case Tag.Atom:
        return atomValue(this.name(tag), this.isExact);
      case Tag.Map:
        return applyHooks(this.options.hooks, "unpack", this.map(this.i32() >>> 0, depth));
      case Tag.Nil:
        return [];
      case Tag.List:
        return this.list(this.i32() >>> 0, depth);
      case Tag.SmallTuple:
        return this.tuple(this.u8(), depth);
      case Tag.LargeTuple:
        return this.tuple(this.i32() >>> 0, depth);
      case Tag.String:
        return this.byteList(this.u16());
      case Tag.NewFloat:
        return this.float(doubleAt(this.source, this.take(8)));
      case Tag.Float:
        return this.float(
          parseFloatText(decodeLatin1(this.source, this.take(FLOAT_TEXT_SIZE), this.offset)),
        );
      case Tag.SmallBig:
        return this.big(this.u8());
      case Tag.LargeBig:
        return this.big(this.i32() >>> 0);
      default:
        return this.other(tag);
    }
  }

  private binary(size: number): string | Uint8Array {
    const start = this.take(size);
    const text = this.hasText ? decodeUtf8(this.source, start, start + size) : undefined;
    return text ?? this.copy(start);
  }

  /** The bytes from `start` up to the offset. A Buffer's own `slice` would share its memory. */
  private copy(start: number): Uint8Array {
    return new Uint8Array(this.source.subarray(start, this.offset));
  }

  private name(tag: Tag): string {
    const isSmall = tag === Tag.SmallAtomUtf8 || tag === Tag.SmallAtom;
    const start = this.take(isSmall ? this.u8() : this.u16());
    const name = decodeName(this.source, start, this.offset, tag >= Tag.AtomUtf8);
    if (name === undefined || isTooLong(name)) {
      this.fail("invalid", "an atom is at most 255 well-formed characters", start);
    }
    return name;
  }

  private float(value: number): unknown {
    if (!Number.isFinite(value)) this.fail("invalid", "a float must be a finite number");
    return this.isExact ? float(value) : value;
  }

  private big(size: number): number | bigint {
    const { source } = this;
    const isNegative = this.u8() !== 0;
    const start = this.take(size);
    if (size > MAX_INTEGER_SIZE) this.fail("limit", "an integer is past Erlang's limit", start);
    if (size > SAFE_SIZE) {
      const magnitude = bigintFromBytes(this.copy(start).reverse());
      return narrowInteger(isNegative ? -magnitude : magnitude);
    }
    let magnitude = 0;
    for (let at = start + size - 1; at >= start; at--) magnitude = magnitude * 256 + source[at];
    return isNegative ? 0 - magnitude : magnitude;
  }

  private values(count: number, depth: number): unknown[] {
    this.announce(count, depth);
    const values = new Array<unknown>(count);
    for (let index = 0; index < count; index++) values[index] = this.value(depth + 1);
    return values;
  }

  private tuple(arity: number, depth: number): unknown {
    const values = this.values(arity, depth);
    return applyHooks(this.options.hooks, "unpack", this.isExact ? toTuple(values) : values);
  }

  private list(length: number, depth: number): unknown {
    const start = this.offset;
    this.terms++;
    const values = this.values(length, depth);
    const tail: Tag = this.u8();
    if (tail !== Tag.Nil) this.giveUp("a list with a tail");
    if (this.options.charlists !== "string") return values;
    // Erlang writes a list of bytes in this form only when it is too long for the other.
    const areIntegers = values.every((value) => typeof value === "number");
    const text = areIntegers ? this.textOf(values) : undefined;
    if (text && this.offset - start !== 2 * length + 1) this.giveUp("this list of characters");
    return text ?? values;
  }

  private byteList(length: number): unknown {
    const start = this.take(length);
    const codes = new Array<number>(length);
    for (let index = 0; index < length; index++) codes[index] = this.source[start + index];
    return (this.options.charlists === "string" && this.textOf(codes)) || codes;
  }

  private textOf(codes: number[]): unknown {
    const text = codes
      .map((code) => String.fromCharCode(code === (code & 0xff) ? code : 0))
      .join("");
    if (!PRINTABLE_LATIN1.test(text)) return undefined;
    return this.isExact ? charlist(text) : text;
  }

  /** Reads a map as an object for as long as its keys allow. */
  private map(size: number, depth: number): object {
    this.announce(2 * size, depth);
    const object: Record<string | symbol, unknown> = {};
    const hasAtoms = this.isExact && size > 0 && isAtomTag(this.source[this.offset]);
    for (let index = 0; index < size; index++) {
      const start = this.offset;
      const key = hasAtoms ? this.atomKey() : this.key(depth);
      if (typeof key !== "string") {
        if (hasAtoms) this.offset = start;
        const entries = Object.entries(object).map(([name, value]): [unknown, unknown] => [
          hasAtoms ? atomValue(name, true) : name,
          value,
        ]);
        entries.push([hasAtoms ? this.value(depth + 1) : key, this.value(depth + 1)]);
        return this.finishMap(entries, size, depth);
      }
      if (object[key] === undefined) object[key] = this.value(depth + 1);
      else this.shadow(object, key, depth);
    }
    if (hasAtoms) object[ATOM_KEYS] = true;
    return object;
  }

  private atomKey(): string | undefined {
    const tag: Tag = this.u8();
    return isAtomTag(tag) ? this.name(tag) : undefined;
  }

  /** The same keys come again and again, and a string that V8 knows as a key is far quicker. */
  private key(depth: number): unknown {
    const { source, offset } = this;
    const tag: Tag = source[offset];
    const size = source[offset + 4];
    const isShort = (source[offset + 1] | source[offset + 2] | source[offset + 3]) === 0;
    if (tag !== Tag.Binary || !isShort || !this.hasText) {
      return this.value(depth + 1);
    }
    const start = this.take(5 + size) + 5;
    return decodeName(source, start, start + size, true) ?? this.copy(start);
  }

  /** Sets a key that the object has already, or inherits as it does `__proto__`. */
  private shadow(object: object, key: string, depth: number): void {
    if (Object.hasOwn(object, key)) this.giveUp("a map whose keys look alike");
    const value = this.value(depth + 1);
    Object.defineProperty(object, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }

  private finishMap(entries: [unknown, unknown][], size: number, depth: number): object {
    while (entries.length < size) entries.push([this.value(depth + 1), this.value(depth + 1)]);
    const sketches = new Set(entries.map(([key]) => this.sketch(key)));
    if (sketches.size < size) this.giveUp("a map whose keys look alike");
    return new Map(entries);
  }

  /** A text that equal keys share. Keys that differ may share it too. */
  private sketch(key: unknown): string {
    if (Array.isArray(key))
      return `[${key.map((each) => this.sketch(each)).join()}]`.slice(0, LONGEST_SKETCH);
    if (typeof key === "bigint") return key.toString(16);
    if (typeof key !== "object" || key === null || key instanceof Uint8Array) {
      return `${typeof key} ${String(key)}`;
    }
    if (!isTerm(key)) return "map";
    if (key.type === "bitstring") this.giveUp("a bitstring as a key");
    return `${key.type} ${String("value" in key ? key.value : "id" in key && key.id)}`;
  }

  private announce(count: number, depth: number): void {
    this.terms += count;
    // Each term takes a byte at least, which bounds what the input can make this allocate.
    if (this.terms > this.source.length) this.take(Infinity);
    if (!(this.terms <= this.maxTerms)) {
      this.fail("limit", `there are more terms than the limit of ${this.maxTerms}`);
    }
    if (!(depth < this.maxDepth)) {
      this.fail("limit", `terms nest deeper than the limit of ${this.maxDepth}`);
    }
    if (depth === MAX_RECURSION) this.giveUp("a term so deep");
  }

  private u8(): number {
    return this.source[this.take(1)];
  }

  private u16(): number {
    const at = this.take(2);
    return (this.source[at] << 8) | this.source[at + 1];
  }

  private i32(): number {
    const { source } = this;
    const at = this.take(4);
    return (source[at] << 24) | (source[at + 1] << 16) | (source[at + 2] << 8) | source[at + 3];
  }

  private take(size: number): number {
    const { offset } = this;
    if (size > this.source.length - offset) this.fail("truncated", "the term is cut short");
    this.offset = offset + size;
    return offset;
  }

  private giveUp(what: string): never {
    this.fail("unsupported", `${what} needs the main entry of @vm/erlang-term`, this.offset - 1);
  }

  private fail(code: DecodeErrorCode, reason: string, offset = this.offset): never {
    throw new DecodeError(code, offset, "", reason);
  }
}

function isAtomTag(tag: Tag): boolean {
  return (
    tag === Tag.SmallAtomUtf8 || tag === Tag.Atom || tag === Tag.SmallAtom || tag === Tag.AtomUtf8
  );
}
