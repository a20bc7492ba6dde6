import { Handover, haveSameMembers } from "@vm/machine";
import { tryCompiling } from "@vm/wasm";
import { INSTRUCTION_SIZE } from "../architecture.js";
import { interpretTo } from "../machine/interpret.js";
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
  /** The steps that have been interpreted since the last compiling. */
  #interpretedSince = 0;
  /** Paces the present compiled code, and counts its steps. */
  #handover = new Handover(SHORT_RUN, MAX_COOL_DOWN);
  /** The breakpoints that were left out of the plan, so that compiled code returns before them. */
  #leftOut: ReadonlySet<number> = new Set();
  /** Whether compiled code would pass over a breakpoint of this run. */
  #missesBreakpoint = false;

  constructor(state: State, isEager: boolean) {
    this.#state = state;
    this.#wait = isEager ? 0 : WARM_UP;
  }

  /**
   * Runs until `state.count` is `end`, which is less than 2^30 away, until the guest stops, or up to
   * a breakpoint.
   */
  run(end: number, breakpoints: ReadonlySet<number>): void {
    const state = this.#state;
    this.#missesBreakpoint = [...breakpoints].some((address) => this.#plan.has(address));
    while (state.count < end && !state.stop) {
      if (this.#interpretedSince >= this.#wait) this.#review(breakpoints);
      if (this.#compiled && this.#runCompiled(this.#compiled, end)) continue;
      const { count } = state;
      const length = this.#compiled ? this.#handover.coolDown : this.#wait - this.#interpretedSince;
      interpretTo(state, Math.min(end, count + length), breakpoints);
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
    const budget = this.#handover.allow(end - count);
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
    this.#handover.count(done);
    return done === budget;
  }

  /** Whether the state is what was compiled for. A guest that patches its code often puts it back. */
  #isCurrent(): boolean {
    if (this.#missesBreakpoint) return false;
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
  #review(breakpoints: ReadonlySet<number>): void {
    const { profile } = this.#state;
    const hasPaid = this.#handover.steps >= this.#interpretedSince;
    this.#interpretedSince = 0;
    if (!profile.hasGrown && this.#isCurrent() && haveSameMembers(breakpoints, this.#leftOut))
      return;
    for (const address of hasPaid ? [] : profile.overwritten) {
      if (this.#hasChanged(address)) this.#volatile.add(address);
    }
    for (const [register, value] of this.#constants) {
      if (this.#state.cells[register] !== value) this.#variable.add(register);
    }

    const plan = makePlan(this.#state, new Set([...this.#volatile, ...breakpoints]));
    const warmUp = WARM_UP_PER_INSTRUCTION * plan.size;
    if (!this.#compiled && this.#wait > 0 && this.#wait < warmUp) {
      this.#wait = warmUp;
      return;
    }
    this.#plan = plan;
    this.#constants = findConstants(this.#state, this.#plan, this.#variable);
    this.#compiled = tryCompiling(() => compile(this.#state, plan, this.#constants));
    this.#handover = new Handover(SHORT_RUN, MAX_COOL_DOWN);
    this.#leftOut = new Set(breakpoints);
    this.#missesBreakpoint = false;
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
