import { paddingFor, Writer, type Bytes, type PathStep } from "@vm/binary";
import { USUAL_NAN } from "../constants.js";
import { BYTE_MASKS, isLittleEndian } from "../flags.js";
import { MAX_STRING_LENGTH } from "../limits.js";
import type { ByteOrder, Endianness, FileLayout, Real } from "../model/index.js";
import { spellingOf, typeCode, type Type } from "../types.js";
import { SpellingWriter } from "./spelling.js";

/** A place in the file. An offset to one that is never placed is null. */
export interface Label {
  at?: number;
}

interface Link {
  at: number;
  size: 2 | 4;
  label: Label;
  base: number;
}

/** A writer that aligns each number, and fills in offsets at the end. */
export class Output extends Writer {
  /** The start of the class area that is being written. */
  base = 0;
  readonly spelling: SpellingWriter;
  readonly #links: Link[] = [];
  readonly #scratch = new DataView(new ArrayBuffer(8));

  constructor(
    readonly byteOrder: ByteOrder,
    readonly layout: FileLayout,
  ) {
    super({ littleEndian: isLittleEndian(byteOrder) });
    this.spelling = new SpellingWriter(this, layout);
  }

  align(size: number): void {
    this.zeros(paddingFor(this.length, size));
  }

  /** Starts a structure, and gives the label its place. */
  place(label: Label, alignment: number): void {
    this.align(alignment);
    label.at = this.length;
  }

  override u16(value: number, name?: PathStep): void {
    this.align(2);
    super.u16(value, name);
  }

  override i16(value: number, name?: PathStep): void {
    this.align(2);
    super.i16(value, name);
  }

  override u32(value: number, name?: PathStep): void {
    this.align(4);
    super.u32(value, name);
  }

  override i32(value: number, name?: PathStep): void {
    this.align(4);
    super.i32(value, name);
  }

  long(value: bigint | number): void {
    const isInteger = typeof value === "bigint" || Number.isSafeInteger(value);
    if (!isInteger || BigInt.asIntN(64, BigInt(value)) !== BigInt(value)) {
      this.expected("a signed 64-bit integer", value);
    }
    this.#scratch.setBigInt64(0, BigInt(value));
    this.#writeScratch(8, this.byteOrder.integers);
  }

  real(kind: "float" | "double", value: Real): void {
    const scratch = this.#scratch;
    const size = kind === "float" ? 4 : 8;
    if (typeof value === "number" && !Number.isNaN(value)) {
      scratch[size === 4 ? "setFloat32" : "setFloat64"](0, value);
    } else {
      if (typeof value !== "number" && typeof value !== "object") this.expected("a number", value);
      const bits = typeof value === "number" ? USUAL_NAN[kind] : value.nanBits;
      scratch.setBigUint64(0, size === 4 ? bits << 32n : bits);
      const stored = size === 4 ? scratch.getFloat32(0) : scratch.getFloat64(0);
      if (!Number.isNaN(stored) || BigInt.asUintN(8 * size, bits) !== bits) {
        this.expected(`the bits of a ${kind} NaN`, bits, "nanBits");
      }
    }
    this.#writeScratch(size, this.byteOrder.floats);
  }

  string(text: string): void {
    const bytes = this.stringBytes(text);
    this.u16(bytes.length);
    this.bytes(bytes);
  }

  /** The bytes of a text that a VMString can hold. Nothing is written. */
  stringBytes(text: string, name?: PathStep): Uint8Array {
    const bytes = this.encodeText(text, "utf8", name);
    if (bytes.length <= MAX_STRING_LENGTH) return bytes;
    this.fail(
      `the text takes ${bytes.length} bytes, but a string holds ${MAX_STRING_LENGTH}`,
      name,
    );
  }

  /** Writes a VMTYPE. */
  typeCode(type: Type): void {
    const kind = spellingOf(type);
    this.u8(typeCode(type, kind !== undefined && this.spelling.isNextUnusual(kind)));
  }

  /** Writes a VMOFFSET, which counts from the class header. */
  classOffset(label: Label = {}, addend = 0): void {
    this.u16(0);
    this.#links.push({ at: this.length - 2, size: 2, label, base: this.base - addend });
  }

  /** Writes a VMDOFFSET, which counts from the start of the file. */
  fileOffset(label: Label = {}): void {
    this.u32(0);
    this.#links.push({ at: this.length - 4, size: 4, label, base: 0 });
  }

  /** Writes with the path of another part of the model. */
  within(path: readonly PathStep[], write: () => void): void {
    const outer = this.path.splice(0, Infinity, ...path);
    write();
    this.path.splice(0, Infinity, ...outer);
  }

  override finish(): Bytes {
    const bytes = super.finish();
    const view = new DataView(bytes.buffer);
    const littleEndian = isLittleEndian(this.byteOrder);
    for (const { at, size, label, base } of this.#links) {
      if (label.at === undefined) continue;
      if (size === 2) view.setUint16(at, label.at - base, littleEndian);
      else view.setUint32(at, label.at, littleEndian);
    }
    return bytes;
  }

  #writeScratch(size: number, order: Endianness): void {
    this.align(size);
    const mask = BYTE_MASKS[order] & (size - 1);
    for (let index = 0; index < size; index++) this.u8(this.#scratch.getUint8(index ^ mask));
  }
}
