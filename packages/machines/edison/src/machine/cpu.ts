import type { EventEntry } from "../header.js";
import type { Board } from "../robot/board.js";
import { raise } from "../robot/faults.js";
import { checkAccess, sizeOfRegister, type Robot } from "../robot/robot.js";
import { ACCUMULATOR, Kind, type Size } from "../tokens.js";
import { callsBelow, chainCalls, listCalls, type CallChain } from "./calls.js";

/** The bits of the register `flags`. */
export enum Flag {
  Word = 0x80,
  Equal = 0x40,
  Greater = 0x20,
  Less = 0x10,
  Handler = 0x08,
  Events = 0x04,
}

enum Register {
  Flags = 0xf2,
  Counter = 0xf3,
  Pc = 0xf4,
  Sp = 0xf6,
}

/** The flags that a return brings back. */
const RESULT_FLAGS = Flag.Word | Flag.Equal | Flag.Greater | Flag.Less;
const INDEX_MODULE = 0xc;
const FRAME_SIZE = 3;

/** Is told of each write to a register outside the processor. */
export type WriteListener = (register: number, value: number) => void;

/** The processor's registers, its stack, and its way to operands and handlers. */
export class Cpu {
  /** From 0 to 255, or with {@link Flag.Word} from -32768 to 32767. */
  acc = 0;
  flags: number = Flag.Events;
  counter = 0;
  sp = 0;
  /** The address of the token that runs, which a fault is blamed on. */
  current = 0;
  /** The open calls of the handler while one runs, and otherwise those of main. */
  calls: CallChain;
  /** The address at which the handler that runs was entered, or 0. */
  handlerEntry = 0;
  /** Main's open calls while a handler runs. */
  savedCalls: CallChain;
  /** Main's frame while a handler runs. */
  readonly savedFrame = new Int16Array(FRAME_SIZE);
  readonly savedIndex = new Uint8Array(16);
  /** Cleared once no event's condition holds, until something may have changed that. */
  mayInterrupt = true;
  /** Whether a condition looks at something other than a status register. */
  readonly #isVolatile: boolean;

  constructor(
    readonly board: Board,
    readonly robot: Robot,
    public pc: number,
    readonly events: EventEntry[],
    private readonly onWrite?: WriteListener,
  ) {
    this.#isVolatile = events.some(
      ({ register }) => (register & 0xf) !== 0 || register === ACCUMULATOR,
    );
  }

  get size(): Size {
    return this.flags & Flag.Word ? 2 : 1;
  }

  /** The register `flags`. */
  get allFlags(): number {
    return this.flags | (this.board.isInHandler ? Flag.Handler : 0);
  }

  /** Where main goes on after the handler that runs. */
  get savedPc(): number {
    return this.savedFrame[2] & 0xffff;
  }

  /** Cuts a value to a size, and puts it in the accumulator. */
  setAcc(value: number, size: Size): void {
    this.acc = size === 1 ? value & 0xff : (value << 16) >> 16;
    this.flags = size === 1 ? this.flags & ~Flag.Word : this.flags | Flag.Word;
  }

  setEqual(isEqual: boolean): void {
    this.flags = isEqual ? this.flags | Flag.Equal : this.flags & ~Flag.Equal;
  }

  /** The accumulator, which must have this size. */
  sizedAcc(size: Size): number {
    if (size === this.size) return this.acc;
    raise("SizeMismatch", `the accumulator has ${8 * this.size} bits, not ${8 * size}`);
  }

  load(kind: Kind, operand: number, size: Size): number {
    const { board } = this;
    switch (kind) {
      case Kind.WordVariable:
        return board.words[board.wordAt(operand)];
      case Kind.ByteVariable:
        return board.bytes[board.byteAt(operand)];
      case Kind.Accumulator:
      case Kind.Register:
        return this.#read(operand, size);
      default:
        return operand;
    }
  }

  store(kind: Kind, operand: number, size: Size, value: number): void {
    const { board } = this;
    if (kind === Kind.WordVariable) board.words[board.wordAt(operand)] = value;
    else if (kind === Kind.ByteVariable) board.bytes[board.byteAt(operand)] = value;
    else if (operand === ACCUMULATOR) this.setAcc(value, size);
    else this.#write(operand, size, size === 1 ? value & 0xff : (value << 16) >> 16);
  }

  /** Changes a bit of a register's low byte. */
  changeBit(address: number, bit: number, isSet: boolean): void {
    const size = address === ACCUMULATOR ? this.size : sizeOfRegister(address);
    // A read of a one-byte register may draw a random number, and this is no read.
    const isPlain = size === 1 && address < ACCUMULATOR;
    const value = isPlain ? this.board.registers[address] : this.#read(address, size);
    this.store(Kind.Register, address, size, isSet ? value | (1 << bit) : value & ~(1 << bit));
  }

  moveSp(cells: number): void {
    const { length } = this.board.stack;
    const sp = this.sp + cells;
    if (sp > length) raise("StackBlown", `the stack has only ${length} cells`);
    if (sp < 0) raise("StackBlown", `${-cells} cannot be taken from a stack of ${this.sp}`);
    this.sp = sp;
    if (cells < 0) this.calls = callsBelow(this.calls, sp);
  }

  /** Offset 0 is the top element, not the free cell above it as the specification has it. */
  stackIndex(offset: number): number {
    if (offset < this.sp) return this.sp - 1 - offset;
    raise("StackBlown", `offset ${offset} is below a stack of ${this.sp}`);
  }

  call(entry: number): void {
    const base = this.sp;
    this.moveSp(FRAME_SIZE);
    this.#writeFrame(this.board.stack, base);
    this.calls = { site: this.current, entry, base, caller: this.calls };
    this.pc = entry;
  }

  returnFromCall(): void {
    this.moveSp(-FRAME_SIZE);
    this.#readFrame(this.board.stack, this.sp);
  }

  /** Enters the first handler whose condition holds, if events are allowed. */
  checkEvents(): void {
    const { board, robot } = this;
    this.mayInterrupt = this.#isVolatile;
    if (board.isInHandler || !(this.flags & Flag.Events)) return;
    for (const { address, register, mask, value } of this.events) {
      const byte = register < ACCUMULATOR ? robot.peek(register) : this.#peek(register);
      if ((byte & mask) === value) return this.#enterHandler(address);
    }
  }

  leaveHandler(): void {
    this.#readFrame(this.savedFrame, 0);
    this.robot.indexer.registers.set(this.savedIndex);
    this.calls = callsBelow(this.savedCalls, this.sp);
    this.#forgetHandler();
  }

  /** Sets the flag H from outside. The code that runs goes on, as a handler or as main. */
  setInHandler(isInHandler: boolean): void {
    if (isInHandler === this.board.isInHandler) return;
    if (isInHandler) return this.#enterHandler(this.pc);
    this.calls = chainCalls(listCalls(this.calls), this.savedCalls);
    this.#forgetHandler();
  }

  #enterHandler(address: number): void {
    this.#writeFrame(this.savedFrame, 0);
    this.savedIndex.set(this.robot.indexer.registers);
    this.savedCalls = this.calls;
    this.calls = undefined;
    this.pc = this.handlerEntry = address;
    this.board.isInHandler = true;
  }

  #forgetHandler(): void {
    this.handlerEntry = 0;
    this.savedCalls = undefined;
    this.savedFrame.fill(0);
    this.savedIndex.fill(0);
    this.board.isInHandler = false;
    this.mayInterrupt = true;
    // Main may still be in a pause.
    if (this.robot.timers.isPaused) this.board.isDisturbed = true;
  }

  #writeFrame(cells: Int16Array, at: number): void {
    cells[at] = this.acc;
    cells[at + 1] = (this.allFlags << 8) | this.counter;
    cells[at + 2] = this.pc;
  }

  #readFrame(cells: Int16Array, at: number): void {
    this.flags = (this.flags & ~RESULT_FLAGS) | ((cells[at + 1] >> 8) & RESULT_FLAGS);
    this.setAcc(cells[at], this.size);
    this.counter = cells[at + 1] & 0xff;
    this.pc = cells[at + 2] & 0xffff;
  }

  #peek(address: number): number {
    const words = [this.acc, (this.allFlags << 8) | this.counter, this.pc, this.sp];
    return ((words.at((address & 0xf) >> 1) ?? 0) >> (address & 1 ? 0 : 8)) & 0xff;
  }

  #read(address: number, size: Size): number {
    if (address === ACCUMULATOR) return size === 1 ? this.acc & 0xff : this.acc;
    checkAccess(address, size, false);
    if (address < ACCUMULATOR) return this.robot.read(address, size);
    if (address === Register.Flags) return this.allFlags;
    if (address === Register.Counter) return this.counter;
    return address === Register.Sp ? this.sp : (this.current << 16) >> 16;
  }

  #write(address: number, size: Size, value: number): void {
    checkAccess(address, size, true);
    if (address === Register.Counter) {
      this.counter = value;
    } else if (address === Register.Pc) {
      this.pc = value & 0xffff;
    } else {
      if (this.onWrite && address >> 4 !== INDEX_MODULE) {
        this.board.isDisturbed = true;
        this.onWrite(address, value);
      }
      this.robot.write(address, size, value);
      this.mayInterrupt = true;
    }
  }
}
