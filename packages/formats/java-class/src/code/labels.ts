import type { PathStep, Writer } from "@vm/binary";

/** Turns the `pc` values that a method's tables hold into offsets. */
export interface Locator {
  /** Where an instruction is. */
  locate: (pc: number, name?: PathStep) => number;
  /** Where a range ends: at an instruction, or at the end of the code. */
  locateEnd: (end: number, name?: PathStep) => number;
}

/** For offsets that are to be written as they are. */
export const VERBATIM: Locator = { locate: (pc) => pc, locateEnd: (end) => end };

/** Where the instructions of one method went. */
export class Labels {
  /** The offset of each instruction that has a `pc`, by that `pc`. */
  readonly offsets = new Map<number, number>();
  #highest = -Infinity;
  #hasMoved = false;

  constructor(readonly writer: Writer) {}

  place(pc: number | undefined, offset: number): void {
    this.#hasMoved ||= pc !== offset;
    if (pc === undefined) return;
    if (typeof pc !== "number") this.writer.expected("a number", pc, "pc");
    if (this.offsets.has(pc)) this.writer.fail(`an earlier instruction has pc ${pc} too`, "pc");
    this.offsets.set(pc, offset);
    this.#highest = Math.max(this.#highest, pc);
  }

  offsetOf(pc: number, name?: PathStep): number {
    return this.offsets.get(pc) ?? this.writer.expected("the pc of an instruction", pc, name);
  }

  /** Handlers must name instructions, as branches must. `length` is that of the code. */
  forHandlers(length: number): Locator {
    return this.#withEnd(length, (pc, name) => this.offsetOf(pc, name));
  }

  /**
   * An attribute may also point inside an instruction, so long as nothing has moved. It may point
   * past the code only if it did so in a decoded file, as `decodedLength` tells.
   */
  forAttributes(length: number, decodedLength = Infinity): Locator {
    if (!this.#hasMoved && length === decodedLength) return VERBATIM;
    return this.#withEnd(length, (pc, name) => {
      if (!this.#hasMoved && pc < length) return pc;
      return pc >= decodedLength && pc > this.#highest ? length : this.offsetOf(pc, name);
    });
  }

  #withEnd(length: number, locate: Locator["locate"]): Locator {
    return { locate, locateEnd: (end, name) => (end > this.#highest ? length : locate(end, name)) };
  }
}
