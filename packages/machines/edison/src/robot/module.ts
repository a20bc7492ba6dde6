import type { Board } from "./board.js";

const MODULE_SIZE = 16;

/** A device behind sixteen bytes of registers. As it is, it only keeps what is written. */
export class Module {
  /** What its registers do not hold, as integers. A snapshot stores them in this order. */
  readonly hidden: Record<string, number> = {};
  /** Its part of the board's registers. */
  readonly registers: Uint8Array;

  constructor(
    protected readonly board: Board,
    readonly number: number,
  ) {
    this.registers = board.registers.subarray(number * MODULE_SIZE, (number + 1) * MODULE_SIZE);
  }

  /** Whether a register changes from tick to tick. */
  isCounting?(offset: number): boolean;
  /** Makes a register current before it is read or written. */
  refresh?(offset: number, isWrite: boolean): void;
  /** Acts on a register that has just been written. */
  written?(offset: number, previous: number): void;
  /** The ticks until it next changes a status bit or shows something, which may be infinite. */
  ticksLeft?(): number;
  /** Lets ticks pass, but never more than {@link ticksLeft}. */
  advance?(ticks: number): void;

  word(offset: number): number {
    return ((this.registers[offset] << 24) >> 16) | this.registers[offset + 1];
  }

  setWord(offset: number, value: number): void {
    this.registers[offset] = value >> 8;
    this.registers[offset + 1] = value;
  }

  /** Reads an action register, whose bits act once and do not stay set. */
  protected takeAction(offset: number): number {
    const bits = this.registers[offset];
    this.registers[offset] = 0;
    return bits;
  }

  /** Undoes a write to those bits of the status that only the device may change. */
  protected keepStatus(mask: number, previous: number): void {
    this.registers[0] = (this.registers[0] & ~mask) | (previous & mask);
  }
}
