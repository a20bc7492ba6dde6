import { isWasmAvailable } from "@vm/wasm";
import { INSTRUCTION_SIZE } from "../architecture.js";
import { interpret } from "../machine/interpret.js";
import type { State } from "../machine/state.js";
import { compile, type Compiled } from "./compile.js";
import { findConstants, type Constants } from "./constants.js";
import { codeEndOf, makePlan, type Plan } from "./plan.js";

/** Compiling takes about as long as interpreting this many steps, plus some for each instruction. */
const COST = 10_000;
const COST_PER_INSTRUCTION = 1000;
/** The steps before the first compiling. An interpreter that has just started is slow itself. */
const WARM_UP = 4000;
const WARM_UP_PER_INSTRUCTION = 100;
/** The wait before an eager engine compiles a second time. Each later one is longer. */
const FIRST_WAIT = 16;
const WAIT_GROWTH = 4;
/** V8 swaps in optimised code only between calls, so the first runs are short. */
const FIRST_RUN = 2 ** 17;
/** Handing over and back costs about as much as interpreting this many steps. */
const SHORT_RUN = 8;
const MAX_COOL_DOWN = 256;

/** Runs a state as WebAssembly where it can, and has the interpreter do the rest. */
export class CompiledEngine {
  /** How many steps have run as compiled code. */
  steps = 0;
  readonly #state: State;
  #plan: Plan = new Map();
  #constants: Constants = new Map();
  #compiled: Compiled | undefined;
  /** Code that the guest rewrites too often to be worth compiling. */
  readonly #volatile = new Set<number>();
  /** Registers that were taken for constants, and were not. */
  readonly #variable = new Set<number>();
  /** How many steps to interpret before compiling again. */
  #wait: number;
  /** The steps of each kind since the last compiling. */
  #interpretedSince = 0;
  #compiledSince = 0;
  /** How many steps the interpreter runs before it hands over again. */
  #coolDown = 1;

  constructor(state: State, isEager: boolean) {
    this.#state = state;
    this.#wait = isEager ? 0 : WARM_UP;
  }

  /** Runs until `state.count` is `end`, which is less than 2^30 away, or until the guest stops. */
  run(end: number): void {
    const state = this.#state;
    while (state.count < end && !state.stop) {
      if (this.#interpretedSince >= this.#wait) this.#review();
      if (this.#compiled && this.#runCompiled(this.#compiled, end)) continue;
      const { count } = state;
      const length = this.#compiled ? this.#coolDown : this.#wait - this.#interpretedSince;
      interpret(state, Math.min(end, count + length));
      this.#interpretedSince += state.count - count;
    }
  }

  /** Takes note that any of the memory may have changed. */
  distrust(): void {
    for (const address of this.#plan.keys()) this.#state.profile.overwritten.add(address);
  }

  /** Returns whether compiled code ran all that it was asked to. */
  #runCompiled(compiled: Compiled, end: number): boolean {
    const state = this.#state;
    const { count, timerPeriod } = state;
    const budget = Math.min(end - count, FIRST_RUN + Math.floor(this.#compiledSince / 4));
    if (this.#plan.has(state.pc) && this.#isCurrent()) {
      const [pc, left, tick] = compiled(state.pc, budget, count + budget - state.nextTick);
      state.pc = pc;
      state.count += budget - left;
      if (timerPeriod > 0) {
        // Compiled code does not stop for a tick that is masked.
        const missed = Math.max(0, Math.ceil((tick - left) / timerPeriod));
        state.nextTick = count + budget - tick + missed * timerPeriod;
      }
    }
    const done = state.count - count;
    this.steps += done;
    this.#compiledSince += done;
    this.#coolDown = done < SHORT_RUN ? Math.min(MAX_COOL_DOWN, 2 * this.#coolDown) : 1;
    return done === budget;
  }

  /** Whether the state is what was compiled for. A guest that patches its code often puts it back. */
  #isCurrent(): boolean {
    const { cells, profile } = this.#state;
    for (const [register, value] of this.#constants) if (cells[register] !== value) return false;
    const { overwritten } = profile;
    if (overwritten.size === 0) return true;
    for (const address of overwritten) {
      if (this.#hasChanged(address)) return false;
      overwritten.delete(address);
    }
    return true;
  }

  #hasChanged(address: number): boolean {
    const step = this.#plan.get(address);
    if (!step) return false;
    const { view } = this.#state;
    const head = step.opcode | (step.rd << 8) | (step.ra << 16) | (step.rb << 24);
    return view.getInt32(address, true) !== head || view.getInt32(address + 4, true) !== step.imm32;
  }

  /** Compiles, if the interpreter has run code that a new compiling would cover. */
  #review(): void {
    const { profile } = this.#state;
    const hasPaid = this.#compiledSince >= this.#interpretedSince;
    this.#interpretedSince = 0;
    if (!profile.hasGrown && this.#isCurrent()) return;
    for (const address of hasPaid ? [] : profile.overwritten) {
      if (this.#hasChanged(address)) this.#volatile.add(address);
    }
    for (const [register, value] of this.#constants) {
      if (this.#state.cells[register] !== value) this.#variable.add(register);
    }

    const plan = makePlan(this.#state, this.#volatile);
    const warmUp = WARM_UP_PER_INSTRUCTION * plan.size;
    if (!this.#compiled && this.#wait > 0 && this.#wait < warmUp) {
      this.#wait = warmUp;
      return;
    }
    this.#plan = plan;
    this.#constants = findConstants(this.#state, this.#plan, this.#variable);
    this.#compiled = tryCompiling(this.#state, this.#plan, this.#constants);
    this.#compiledSince = 0;
    const cost = COST + COST_PER_INSTRUCTION * this.#plan.size;
    const wait = Math.min(cost, Math.max(FIRST_WAIT, WAIT_GROWTH * this.#wait));
    this.#wait = this.#compiled ? wait : Infinity;

    profile.hasGrown = false;
    profile.codeEnd = codeEndOf(this.#plan);
    profile.overwritten.clear();
    const { compiledMap } = this.#state;
    compiledMap.fill(0);
    for (const address of this.#plan.keys()) compiledMap[address / INSTRUCTION_SIZE] = 1;
  }
}

/** Undefined if the runtime has no WebAssembly, or no memory to give it. */
function tryCompiling(state: State, plan: Plan, constants: Constants): Compiled | undefined {
  try {
    return isWasmAvailable() ? compile(state, plan, constants) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
