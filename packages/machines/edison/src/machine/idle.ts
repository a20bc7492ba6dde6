import { areSameCalls, type CallChain } from "./calls.js";
import type { Cpu } from "./cpu.js";

/**
 * Notices that a program has come back to a state that it was in. If nothing was disturbed in
 * between, it will go round in the same way until the world changes, and the laps can be skipped.
 */
export class LoopWatch {
  #pc = 0;
  #acc = 0;
  #rest = 0;
  #handlerEntry = 0;
  #calls: CallChain;
  #savedCalls: CallChain;
  readonly #memory: Int32Array;
  readonly #frame: Int16Array;
  readonly #index: Uint8Array;

  constructor(private readonly cpu: Cpu) {
    this.#memory = cpu.board.memory.slice();
    this.#frame = cpu.savedFrame.slice();
    this.#index = cpu.savedIndex.slice();
  }

  mark(): void {
    const { cpu } = this;
    this.#pc = cpu.pc;
    this.#acc = cpu.acc;
    this.#rest = packRest(cpu);
    this.#handlerEntry = cpu.handlerEntry;
    this.#calls = cpu.calls;
    this.#savedCalls = cpu.savedCalls;
    this.#memory.set(cpu.board.memory);
    this.#frame.set(cpu.savedFrame);
    this.#index.set(cpu.savedIndex);
  }

  isAtMark(): boolean {
    const { cpu } = this;
    if (cpu.pc !== this.#pc || cpu.acc !== this.#acc || packRest(cpu) !== this.#rest) return false;
    const { memory, isInHandler } = cpu.board;
    const marked = this.#memory;
    for (let at = 0; at < memory.length; at++) if (memory[at] !== marked[at]) return false;
    if (!areSameCalls(cpu.calls, this.#calls)) return false;
    if (!isInHandler) return true;
    return (
      cpu.handlerEntry === this.#handlerEntry &&
      areSameCalls(cpu.savedCalls, this.#savedCalls) &&
      cpu.savedFrame.every((cell, at) => cell === this.#frame[at]) &&
      cpu.savedIndex.every((byte, at) => byte === this.#index[at])
    );
  }
}

function packRest({ sp, counter, allFlags }: Cpu): number {
  return (sp << 16) | (counter << 8) | allFlags;
}
