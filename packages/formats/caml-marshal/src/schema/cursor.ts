import { Reader } from "@vm/binary";
import { Code, SIZE_UNIT } from "../codes.js";
import { isCustomCode, readCustom } from "../custom.js";
import type { CustomCodec } from "../model.js";
import { textAt } from "../strings.js";
import { NODE_SIZES } from "./layouts.js";
import { MISMATCH, plainLeaf } from "./plain-leaves.js";
import type { Type } from "./type.js";

/** Reads a value of one type. */
export type Read = (cursor: Cursor) => unknown;

/** Is thrown at whatever a compiled reader leaves to the general one, which includes every error. */
export const GIVEN_UP = /* @__PURE__ */ new Error("left to the general reader");
/** Is thrown at the first shared reference, if objects have not been kept. */
export const NEEDS_OBJECTS = /* @__PURE__ */ new Error("the data has shared references");

/** Making a view costs more than reading so few bytes, whose floats are put together in {@link FLOAT_BITS}. */
const SMALL_INPUT = 512;
const FLOAT_BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
const TAG_COUNT = 256;
const NO_BLOCK = -1;

/** A block's tag and size as one number, which is what {@link Cursor.block} gives. */
export function headOf(tag: number, size: number): number {
  return size * TAG_COUNT + tag;
}

function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

/**
 * What compiled readers call to go straight from bytes to plain values. It knows only the codes
 * that OCaml commonly writes. It may read past the value's end, so the caller checks where it stops.
 */
export class Cursor {
  offset = 0;
  /** How many objects have begun. */
  objects = 0;
  /** How many more fields may open, which bounds what is allocated. */
  room = 0;
  /** How many more items may be copied or compared, which sharing could make countless. */
  spare = 0;
  /**
   * The type and the plain value of each finished object, by turns, once the data needs that. A
   * list's later cell has its index in the list instead, and the number of the first cell.
   */
  kept: unknown[] | undefined = undefined;
  /** The numbers of the later cells of the lists that are being read, while objects are kept. */
  readonly cells: number[] = [];
  #reader: Reader | undefined = undefined;

  readonly #view: DataView | undefined;

  constructor(readonly bytes: Uint8Array) {
    const { length } = bytes;
    this.#view =
      length > SMALL_INPUT ? new DataView(bytes.buffer, bytes.byteOffset, length) : undefined;
  }

  /** The signed big-endian word at an offset. */
  wordAt(at: number): number {
    return this.#view ? this.#view.getInt32(at) : wordAt(this.bytes, at);
  }

  giveUp(): never {
    throw GIVEN_UP;
  }

  /** Passes over a 0, such as `[]` or `None`, if one is next. */
  isNil(): boolean {
    if (this.bytes[this.offset] !== Code.SmallInt) return false;
    this.offset++;
    return true;
  }

  /** Passes over `[||]`, if that is next. */
  isEmptyArray(): boolean {
    if (this.bytes[this.offset] !== Code.SmallBlock) return false;
    this.offset++;
    return true;
  }

  isInteger(): boolean {
    const code = this.bytes[this.offset];
    return code >= Code.SmallInt ? code < Code.SmallBlock : code <= Code.Int64;
  }

  /** Reads an integer that a number can hold. */
  int(): number {
    const { bytes } = this;
    const at = this.offset;
    const code: Code = bytes[at];
    if (code >= Code.SmallInt && code < Code.SmallBlock) {
      this.offset = at + 1;
      return code - Code.SmallInt;
    }
    if (code === Code.Int16) {
      this.offset = at + 3;
      return ((bytes[at + 1] << 24) >> 16) | bytes[at + 2];
    }
    if (code === Code.Int32) {
      this.offset = at + 5;
      return wordAt(bytes, at + 1);
    }
    return this.#rareInt(code, at);
  }

  #rareInt(code: Code, at: number): number {
    const { bytes } = this;
    if (code === Code.Int8) {
      this.offset = at + 2;
      return (bytes[at + 1] << 24) >> 24;
    }
    const value = wordAt(bytes, at + 1) * 2 ** 32 + (wordAt(bytes, at + 5) >>> 0);
    this.offset = at + 9;
    return code === Code.Int64 && Number.isSafeInteger(value) ? value : this.giveUp();
  }

  int63(): number | bigint {
    return this.bytes[this.offset] === Code.Int64 ? this.#wideInt() : this.int();
  }

  #wideInt(): number | bigint {
    const { bytes, offset } = this;
    const [high, low] = [wordAt(bytes, offset + 1), wordAt(bytes, offset + 5) >>> 0];
    if (Number.isSafeInteger(high * 2 ** 32 + low)) return this.int();
    this.offset += 9;
    return (high << 1) >> 1 === high ? (BigInt(high) << 32n) + BigInt(low) : this.giveUp();
  }

  /** Reads an integer from 0 up to, but not including, `count`. */
  below(count: number): number {
    const value = this.int();
    return value >= 0 && value < count ? value : this.giveUp();
  }

  float(type: Type): unknown {
    if (this.bytes[this.offset] !== Code.FloatLittle) return this.shared(type);
    this.offset++;
    return this.keep(this.objects++, type, this.flatFloat());
  }

  /** Reads the eight bytes of a little-endian float. */
  flatFloat(): number {
    const { bytes, offset } = this;
    this.offset = offset + 8;
    if (this.#view) return this.#view.getFloat64(offset, true);
    FLOAT_BITS.setInt32(0, wordAt(bytes, offset));
    FLOAT_BITS.setInt32(4, wordAt(bytes, offset + 4));
    return FLOAT_BITS.getFloat64(0, true);
  }

  /** Begins a flat array or record, and gives its count of floats. Negative if none is next. */
  floats(): number {
    const count = this.#length(Code.Floats8Little, Code.Floats32Little);
    if (count < 0) return count;
    this.objects++;
    return 8 * count <= this.bytes.length - this.offset ? count : this.giveUp();
  }

  string(type: Type, isTotal: boolean): unknown {
    const start = this.#text();
    if (start < 0) return this.shared(type);
    const text =
      textAt(this.bytes, start, this.offset - start) ??
      (isTotal ? this.#copy(start) : this.giveUp());
    return this.keep(this.objects++, type, text);
  }

  rawBytes(type: Type): unknown {
    const start = this.#text();
    return start < 0 ? this.shared(type) : this.keep(this.objects++, type, this.#copy(start));
  }

  /** A Buffer's own `slice` would share its memory. */
  #copy(start: number): Uint8Array {
    return new Uint8Array(this.bytes.subarray(start, this.offset));
  }

  /** Passes over a string, and gives the offset of its first byte. Negative if none is next. */
  #text(): number {
    const code = this.bytes[this.offset];
    const isSmall = code >= Code.SmallString && code < Code.SmallInt;
    if (isSmall) this.offset++;
    const length = isSmall ? code - Code.SmallString : this.#length(Code.String8, Code.String32);
    if (length < 0) return length;
    const start = this.offset;
    this.offset = start + length;
    return this.offset <= this.bytes.length ? start : this.giveUp();
  }

  /** Reads either of two codes and the unsigned number after it. Negative if neither is next. */
  #length(short: Code, long: Code): number {
    const { bytes, offset } = this;
    if (offset + 1 >= bytes.length || (bytes[offset] !== short && bytes[offset] !== long))
      return -1;
    this.offset += bytes[offset] === short ? 2 : 5;
    return bytes[offset] === short ? bytes[offset + 1] : wordAt(bytes, offset + 1) >>> 0;
  }

  custom(type: Type, codecs: readonly CustomCodec[]): unknown {
    const code = this.bytes[this.offset];
    if (!isCustomCode(code)) return this.shared(type);
    const reader = (this.#reader ??= new Reader(this.bytes));
    reader.offset = this.offset + 1;
    const plain = plainLeaf(readCustom(reader, code, codecs), type.shape);
    this.offset = reader.offset;
    return plain === MISMATCH ? this.giveUp() : this.keep(this.objects++, type, plain);
  }

  /** Begins a block, and gives its {@link headOf}. Negative if none is next. */
  block(): number {
    const code = this.bytes[this.offset];
    if (!(code >= Code.SmallBlock)) return code === Code.Block32 ? this.#longBlock() : NO_BLOCK;
    this.offset++;
    return this.#begin(code & 15, (code >> 4) & 7);
  }

  #longBlock(): number {
    const word = wordAt(this.bytes, this.offset + 1) >>> 0;
    this.offset += 5;
    return this.#begin(word % TAG_COUNT, Math.floor(word / SIZE_UNIT));
  }

  #begin(tag: number, size: number): number {
    if (size > 0) this.objects++;
    this.room -= size;
    return this.room >= 0 ? headOf(tag, size) : this.giveUp();
  }

  /** Begins a block with the tag 0 and so many fields. False if no block is next. */
  open(size: number): boolean {
    const head = this.block();
    return head === headOf(0, size) || (head !== NO_BLOCK && this.giveUp());
  }

  /** Begins an array that is not empty, and gives its size. Negative if no block is next. */
  array(): number {
    const head = this.block();
    if (head === NO_BLOCK) return head;
    return head > 0 && head % TAG_COUNT === 0 ? head / TAG_COUNT : this.giveUp();
  }

  keep(number: number, type: Type, value: unknown): unknown {
    const { kept } = this;
    if (kept !== undefined) {
      kept[2 * number] = type;
      kept[2 * number + 1] = value;
    }
    return value;
  }

  /** Reads a reference to a finished object of the same type. */
  shared(type: Type): unknown {
    const number = this.reference();
    const { kept } = this;
    if (kept === undefined) throw NEEDS_OBJECTS;
    return kept[2 * number] === type ? kept[2 * number + 1] : this.#tailAt(kept, number, type);
  }

  /** Reads a reference, and gives the number of its object. */
  reference(): number {
    const { bytes, offset } = this;
    const isMiddling = bytes[offset] === Code.Shared16;
    if (isMiddling) this.offset += 3;
    const distance = isMiddling
      ? (bytes[offset + 1] << 8) | bytes[offset + 2]
      : this.#length(Code.Shared8, Code.Shared32);
    return distance > 0 && distance <= this.objects ? this.objects - distance : this.giveUp();
  }

  /** Begins a list's cell that is not its first. False if no block is next. */
  nextCell(): boolean {
    if (!this.open(NODE_SIZES.cell)) return false;
    if (this.kept !== undefined) this.cells.push(this.objects - 1);
    return true;
  }

  /** `count` of the items have cells of their own. */
  keepList(number: number, type: Type, items: unknown[], count = items.length): unknown {
    if (this.kept !== undefined) this.#keepCells(this.kept, number, count);
    return this.keep(number, type, items);
  }

  #keepCells(kept: unknown[], first: number, count: number): void {
    for (let index = count - 1; index > 0; index--) {
      const cell = this.cells.pop() as number;
      kept[2 * cell] = index;
      kept[2 * cell + 1] = first;
    }
  }

  /** Ends a list whose rest is an earlier list. */
  withSharedTail(number: number, type: Type, items: unknown[]): unknown {
    const rest = this.shared(type) as unknown[];
    this.spend(rest.length);
    return this.keepList(number, type, items.concat(rest), items.length);
  }

  /** The rest of a finished list, from one of its later cells. */
  #tailAt(kept: unknown[], cell: number, type: Type): unknown {
    const [index, first] = [kept[2 * cell], kept[2 * cell + 1] as number];
    if (typeof index !== "number" || kept[2 * first] !== type) return this.giveUp();
    const items = kept[2 * first + 1] as unknown[];
    this.spend(items.length - index);
    return this.keep(cell, type, items.slice(index));
  }

  spend(count: number): void {
    this.spare -= count;
    if (this.spare < 0) this.giveUp();
  }
}
