import { paddingFor, Reader, type PathStep, type Span } from "@vm/binary";
import { USUAL_NAN } from "../constants.js";
import { BYTE_MASKS, isLittleEndian } from "../flags.js";
import type { ByteOrder, Endianness, Real } from "../model/index.js";
import { descriptorOf, MULTI, parseTypeCode, spellingOf, typeCode, type Type } from "../types.js";
import type { SpellingReader } from "./spelling.js";

/** What the readers of one file share. */
export interface Context {
  byteOrder: ByteOrder;
  maxItems: number;
  /** The characters and elements that have been built so far. */
  items: number;
  scratch: DataView;
}

/** An offset that was read, and where it was read. */
export interface Pointer {
  /** From the start of the file. 0 is null. */
  target: number;
  at: number;
  name: PathStep;
}

/** A reader that aligns each number, and checks offsets against where things are. */
export class Input extends Reader {
  /** The start of the class area that is being read. */
  base = 0;
  /** Only the cursor that reads the whole file, each part once, has this. */
  spelling: SpellingReader | undefined;

  constructor(
    source: Uint8Array,
    readonly context: Context,
    spans?: Span[],
  ) {
    super(source, { spans, littleEndian: isLittleEndian(context.byteOrder) });
  }

  /** Another cursor, which records no spans. */
  fork(offset: number, ...path: PathStep[]): Input {
    const input = new Input(this.source, this.context);
    input.path.push(...path);
    input.offset = Math.min(offset, input.end);
    return input;
  }

  /** Moves to where a pointer leads. */
  follow({ target, at, name }: Pointer): this {
    if (target === 0 || target > this.end) {
      this.fail(
        "invalid",
        `expected an offset up to ${hex(this.end)}, found ${hex(target)}`,
        at,
        name,
      );
    }
    this.offset = target;
    return this;
  }

  /** Structures follow one another without gaps, so a pointer must lead to the cursor. */
  arrive({ target, at, name }: Pointer, alignment: number): void {
    this.align(alignment);
    if (target === this.offset) return;
    const problem = target < this.offset ? "overlaps what precedes it" : "leaves a gap";
    const reason = `the structure belongs at ${hex(this.offset)}; at ${hex(target)} it ${problem}`;
    this.fail("invalid", reason, at, name);
  }

  /** Counts characters and elements before they are built. */
  charge(items: number): void {
    const { context } = this;
    context.items += items;
    if (context.items <= context.maxItems) return;
    this.fail(
      "limit",
      `names, arrays and attributes expand to more than ${context.maxItems} items`,
    );
  }

  align(size: number): void {
    const length = paddingFor(this.offset, size);
    if (length === 0) return;
    for (let at = this.take(length, "padding"); at < this.offset; at++) {
      if (this.source[at] !== 0) this.fail("invalid", "padding must be zero", at, "padding");
    }
  }

  override u16(name?: PathStep): number {
    this.align(2);
    return super.u16(name);
  }

  override i16(name?: PathStep): number {
    this.align(2);
    return super.i16(name);
  }

  override u32(name?: PathStep): number {
    this.align(4);
    return super.u32(name);
  }

  override i32(name?: PathStep): number {
    this.align(4);
    return super.i32(name);
  }

  long(): bigint {
    return this.#readScratch(8, this.context.byteOrder.integers).getBigInt64(0);
  }

  real(kind: "float" | "double"): Real {
    const view = this.#readScratch(kind === "float" ? 4 : 8, this.context.byteOrder.floats);
    const value = kind === "float" ? view.getFloat32(0) : view.getFloat64(0);
    if (!Number.isNaN(value)) return value;
    const nanBits = kind === "float" ? BigInt(view.getUint32(0)) : view.getBigUint64(0);
    return nanBits === USUAL_NAN[kind] ? NaN : { nanBits };
  }

  string(): string {
    return this.utf8(this.u16());
  }

  /** Reads a VMOFFSET. */
  classOffset(name: PathStep): Pointer {
    const offset = this.u16(name);
    return { target: offset && this.base + offset, at: this.offset - 2, name };
  }

  /** Reads a VMDOFFSET. */
  fileOffset(name: PathStep): Pointer {
    return { target: this.u32(name), at: this.offset - 4, name };
  }

  /** What a pointer leads to, among entries that are known by their offsets. */
  resolve<Entry>(entries: Map<number, Entry>, { target, at, name }: Pointer, what: string): Entry {
    const entry = entries.get(target);
    if (entry !== undefined) return entry;
    this.fail("invalid", `expected the offset of ${what}, found ${hex(target)}`, at, name);
  }

  /** Reads an index of 2 or 4 bytes, which must be below `count`. */
  index(size: 2 | 4, count: number, name?: PathStep): number {
    const index = size === 2 ? this.u16(name) : this.u32(name);
    if (index < count) return index;
    this.fail(
      "invalid",
      `expected an index below ${count}, found ${index}`,
      this.offset - size,
      name,
    );
  }

  /** Reads a VMTYPE. */
  typeCode(allowsVoid = false): Type {
    const code = this.u8("type");
    const type = parseTypeCode(code);
    if (!type || (type.letter === "V" && !allowsVoid)) {
      this.fail("invalid", `expected a type, found ${hex(code)}`, this.offset - 1, "type");
    }
    const kind = spellingOf(type);
    if (kind) this.spelling?.note(kind, code !== typeCode(type, false));
    return type;
  }

  /** Reads a type, with its dimension and its class where it has them. */
  descriptor(readClass: () => string, allowsVoid = false): string {
    const type = this.typeCode(allowsVoid);
    if (this.source[this.offset - 1] & MULTI) {
      type.dimensions = this.u8("dimension");
      if (type.dimensions < 2) {
        const reason = `expected 2 or more dimensions, found ${type.dimensions}`;
        this.fail("invalid", reason, this.offset - 1, "dimension");
      }
    }
    if (type.letter === "L") type.className = readClass();
    this.charge(type.dimensions + (type.className?.length ?? 1));
    return descriptorOf(type);
  }

  #readScratch(size: number, order: Endianness): DataView {
    this.align(size);
    const { scratch } = this.context;
    const start = this.take(size);
    const mask = BYTE_MASKS[order] & (size - 1);
    for (let index = 0; index < size; index++) {
      scratch.setUint8(index ^ mask, this.source[start + index]);
    }
    return scratch;
  }
}

export function hex(value: number): string {
  return `0x${value.toString(16)}`;
}
