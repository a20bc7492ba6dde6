import { OptionError } from "@vm/machine";
import { DATA_BASE_ADDRESS, heapStartOf, type Program } from "../program.js";
import { Image } from "./image.js";
import { Memory } from "./memory.js";
import { FRAME_POINTER, STACK_POINTER, WINDOW_SIZE, WINDOW_STEP } from "./resources.js";
import type { Resources } from "./resources.js";

/** Everything that a run changes, and that both engines work on. */
export class State {
  readonly image: Image;
  readonly memory: Memory;
  /** The address at which the run starts. */
  readonly entry: number;
  pc: number;
  /** The index in the register file of R0. */
  window = 0;
  readonly lastWindow: number;
  /** The return addresses. They are kept outside the buffer that a client's accesses go to. */
  controlStack: number[] = [];
  readonly controlStackSize: number;
  sentCount = 0;
  receivedCount = 0;
  /** How many more instructions may run. */
  fuel = 0;

  constructor(program: Required<Program>, resources: Resources) {
    const { code, entry, data } = program;
    const { codeSize, minRam, defaultStackSize, registerFileSize } = resources;
    if (code.length > codeSize) {
      throw new OptionError(`the code has ${code.length} bytes, but codeSize is ${codeSize}`);
    }
    const heapStart = heapStartOf(program);
    if (heapStart + defaultStackSize > minRam) {
      const needs = `${heapStart} bytes of data and ${defaultStackSize} of stack`;
      throw new OptionError(`${needs} do not fit in the ${minRam} that the resources give`);
    }

    this.image = new Image(code);
    this.pc = this.entry = entry;
    this.lastWindow = registerFileSize - WINDOW_SIZE;
    this.controlStackSize = registerFileSize / WINDOW_STEP;
    const memory = (this.memory = new Memory(resources, heapStart));
    memory.bytes.set(data, memory.dataAt);
    memory.registers[FRAME_POINTER] = DATA_BASE_ADDRESS + memory.stackBase;
    memory.registers[STACK_POINTER] = DATA_BASE_ADDRESS + memory.stackBase;
  }

  /** A register of the current window, unsigned, as a system call takes it. */
  argument(register: number): number {
    return this.memory.registers[this.window + register] >>> 0;
  }
}
