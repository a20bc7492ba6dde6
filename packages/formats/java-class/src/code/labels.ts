import type { PathStep, Writer } from "@vm/binary";

/** Turns the `pc` values that a method's tables hold into offsets. */
export interface Locator {
  /** Where an instruction is. */
  locate(pc: number, name?: PathStep): number;
  /** Where a range ends: at an instruction, or at the end of the code. */
  locateEnd(end: number, name?: PathStep): number;
}

/** For offsets that are to be written as they are. */
export const VERBATIM: Locator = { locate: (pc) => pc, locateEnd: (end) => end };

const SHORT_METHOD = 64;

/** Where the instructions of one method went. At first it locates as branches and handlers need. */
export class Labels implements Locator {
  /** The length of the code, once that is known. */
  length = 0;
  /** The offset of each `pc` that is no index of the table. */
  #others: Map<number, number> | undefined;
  #highest = -Infinity;
  #hasMoved = false;
  /** Set while attributes are written: the length that the code had when it was decoded. */
  #decodedLength: number | undefined;

  /** The table must be all zeros, as {@link clear} leaves it. It gets each offset plus one. */
  constructor(
    private readonly writer: Writer,
    private readonly table: Int32Array,
  ) {}

  /** Whether a `pc` is absent, or is a free index of the table, so that placing it cannot fail. */
  isFree(pc: number | undefined): boolean {
    return pc === undefined || (this.#isIndex(pc) && this.table[pc] === 0);
  }

  placeFree(pc: number | undefined, offset: number): void {
    if (pc !== undefined) this.table[pc] = offset + 1;
    this.#notePlace(pc, offset);
  }

  place(pc: number | undefined, offset: number): void {
    if (pc === undefined || this.isFree(pc)) return this.placeFree(pc, offset);
    if (typeof pc !== "number") this.writer.expected("a number", pc, "pc");
    if (this.find(pc) >= 0) this.writer.fail(`an earlier instruction has pc ${pc} too`, "pc");
    (this.#others ??= new Map()).set(pc, offset);
    this.#notePlace(pc, offset);
  }

  /** The offset of the instruction that has a `pc`, or -1. */
  find(pc: number): number {
    return this.#isIndex(pc) ? this.table[pc] - 1 : (this.#others?.get(pc) ?? -1);
  }

  /**
   * From now on it locates as attributes need. One may also point inside an instruction, so long as
   * nothing has moved. It may point past the code only if it did so in a decoded file, as
   * `decodedLength` tells.
   */
  forAttributes(decodedLength = Infinity): Locator {
    this.#decodedLength = decodedLength;
    return !this.#hasMoved && this.length === decodedLength ? VERBATIM : this;
  }

  locate(pc: number, name?: PathStep): number {
    if (this.#decodedLength !== undefined) {
      if (!this.#hasMoved && pc < this.length) return pc;
      if (pc >= this.#decodedLength && pc > this.#highest) return this.length;
    }
    const offset = this.find(pc);
    return offset >= 0 ? offset : this.writer.expected("the pc of an instruction", pc, name);
  }

  locateEnd(end: number, name?: PathStep): number {
    return end > this.#highest ? this.length : this.locate(end, name);
  }

  /** Makes the table ready for the next method. */
  clear(): void {
    const { table } = this;
    const end = Math.min(this.#highest + 1, table.length);
    // Most methods are so short that a loop is quicker than a call of `fill`.
    if (end > SHORT_METHOD) table.fill(0, 0, end);
    else for (let pc = 0; pc < end; pc++) table[pc] = 0;
  }

  #notePlace(pc: number | undefined, offset: number): void {
    if (pc !== offset) this.#hasMoved = true;
    if (pc !== undefined && pc > this.#highest) this.#highest = pc;
  }

  #isIndex(pc: number): boolean {
    return typeof pc === "number" && pc >>> 0 === pc && pc < this.table.length;
  }
}
