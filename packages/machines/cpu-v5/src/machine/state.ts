import type { HostPort, Stop } from "@vm/machine";
import { LinearMemory } from "@vm/wasm";
import { MEMORY_SIZE, SLOT_COUNT, type Version } from "../architecture.js";
import type { Fields } from "../opcodes.js";
import { Console } from "./console.js";
import type { FaultDetail } from "./faults.js";
import { Cell, CELLS, COMPILED_MAP, SEEN_MAP, TOTAL_SIZE } from "./layout.js";
import { Profile } from "./profile.js";
import type { Trap } from "./traps.js";
import type { Derailment, UnhandledTrap } from "./unhandled.js";

/** What a part of a step returns in place of the next address once it has set `State.stop`. */
export const STOPPED = -1;

/** The stop of a run that returns early: before a breakpoint, or because the port asks it to. */
export const PAUSED: Stop = { status: "budget" };

/** Everything that a run changes. */
export class State {
  readonly memory = new LinearMemory(TOTAL_SIZE, (buffer) => this.#attach(buffer));
  readonly console: Console;
  readonly profile = new Profile();
  /** During a step, the address of its instruction. */
  pc = 0;
  /** During a step, its instruction. */
  readonly fields: Fields = { opcode: 0, rd: 0, ra: 0, rb: 0, imm32: 0 };
  /** ICOUNT: how many instructions have been completed. */
  count = 0;
  /** The count at which the timer is next due. */
  nextTick: number;
  stop: Stop | undefined = undefined;
  faultDetail: FaultDetail | undefined = undefined;
  /** The first trap that found its vector zero. */
  unhandledTrap: UnhandledTrap | undefined = undefined;
  /** The last such trap that took the program out of its own code. */
  derailment: Derailment | undefined = undefined;
  /** Where the interpreter lists the traps that it takes, while a tracer wants them. */
  trapLog: Trap[] | undefined = undefined;

  /** The whole buffer, of which the guest's memory is the start. */
  bytes!: Uint8Array;
  view!: DataView;
  cells!: BigUint64Array;
  /** The cells as pairs of words, the low one first. */
  words!: Int32Array;
  floats!: Float64Array;

  constructor(
    readonly version: Version,
    /** Zero if there is no timer. */
    readonly timerPeriod: number,
    port: HostPort,
  ) {
    this.nextTick = timerPeriod || Infinity;
    this.console = new Console(this, port);
    this.#attach(this.memory.buffer);
  }

  get ram(): Uint8Array {
    return this.bytes.subarray(0, MEMORY_SIZE);
  }

  get compiledMap(): Uint8Array {
    return this.bytes.subarray(COMPILED_MAP, COMPILED_MAP + SLOT_COUNT);
  }

  get seenMap(): Uint8Array {
    return this.bytes.subarray(SEEN_MAP, SEEN_MAP + SLOT_COUNT);
  }

  /** Before v5 the CPU is always in kernel mode. */
  get isUser(): boolean {
    return this.get(Cell.KernelMode) === 0;
  }

  get isZero(): boolean {
    return (this.words[2 * Cell.FlagResult] | this.words[2 * Cell.FlagResult + 1]) === 0;
  }

  /** A cell's low 32 bits, signed. */
  get(cell: number): number {
    return this.words[2 * cell];
  }

  /** Sets a cell to a signed 32-bit integer. */
  set(cell: number, value: number): void {
    this.words[2 * cell] = value;
    this.words[2 * cell + 1] = value >> 31;
  }

  /** A cell as a signed number. It is rounded if it is far beyond any address. */
  signed(cell: number): number {
    const low = this.words[2 * cell];
    const high = this.words[2 * cell + 1];
    return high === low >> 31 ? low : high * 2 ** 32 + (low >>> 0);
  }

  /** Stops the run before the instruction that needs input. */
  waitForInput(): typeof STOPPED {
    this.stop = { status: "waiting", reason: "input" };
    return STOPPED;
  }

  /** Sets ICOUNT, and with it the timer. `isTickDue` is whether it strikes before the next step. */
  setCount(count: number, isTickDue: boolean): void {
    const { timerPeriod } = this;
    this.count = count;
    if (timerPeriod === 0) return;
    this.nextTick = isTickDue ? count : count - (count % timerPeriod) + timerPeriod;
  }

  #attach(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.cells = new BigUint64Array(buffer, CELLS, Cell.Count);
    this.words = new Int32Array(buffer, CELLS, 2 * Cell.Count);
    this.floats = new Float64Array(buffer, CELLS, Cell.Count);
  }
}
