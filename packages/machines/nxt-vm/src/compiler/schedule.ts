import { Handover, Tiers, type Engine } from "@vm/machine";
import { POOL_SIZE } from "@vm/nxt-rxe";
import { tryCompiling } from "@vm/wasm";
import type { Action, Context } from "../code/context.js";
import type { Loaded } from "../code/load.js";
import { CompiledEngine } from "./engine.js";
import { hasPlainIntegers } from "./loans.js";
import { Flow, flowsOf } from "./survey.js";

/** Compiling takes about as long as interpreting this many steps, plus some for each instruction. */
const COST = 50_000;
const COST_PER_INSTRUCTION = 200;
/** More than fit in a brick's flash memory. A longer program is interpreted. */
const MAX_INSTRUCTIONS = 2 ** 15;
/** Keeps the pause a small integer. */
const MAX_PAUSE = 2 ** 28;
/** Handing over and back costs about as much as interpreting so many steps. */
const SHORT_RUN = 40;
const MAX_COOL_DOWN = 4096;

/** Shares out the steps of a clump that runs alone between the interpreter and compiled code. */
export class Schedule {
  /** How many more steps to interpret before {@link run} is tried. */
  pause = 0;
  /** If the last run ended in a fault, this raises it. The clump is still at that instruction. */
  failure: Action | undefined;
  readonly #context: Context;
  readonly #tiers: Tiers<CompiledEngine>;
  readonly #handover = new Handover(SHORT_RUN, MAX_COOL_DOWN);
  readonly #flows: Flow[];
  #engine: CompiledEngine | undefined;
  /** The whole pause before compiling, while that lasts. */
  #warmUp = 0;

  constructor(loaded: Loaded, context: Context, engine: Engine | undefined) {
    this.#context = context;
    this.#flows = flowsOf(loaded, context);
    this.#tiers = new Tiers(engine, {
      cost: COST + COST_PER_INSTRUCTION * loaded.code.length,
      compile: () => compile(loaded, context),
    });
  }

  get compiledSteps(): number {
    return this.#handover.steps;
  }

  /** Runs compiled code from an instruction if it can, and returns the steps that it took. */
  run(index: number, budget: number): number {
    // The steps of a warm-up are counted here, since nothing calls this until they have run.
    this.#tiers.count(this.#warmUp);
    // A brick goes step by step while it has breakpoints, so compiled code never meets one.
    const engine = (this.#engine ??= this.#tiers.select());
    this.failure = undefined;
    if (!engine) {
      this.pause = this.#warmUp = Math.min(this.#tiers.stepsUntilDue, MAX_PAUSE) | 0;
      return 0;
    }
    this.#warmUp = 0;
    // With too much in the pool, as a snapshot may have, even storing a float is a fault.
    if (!engine.canStartAt(index) || this.#context.memory.used > POOL_SIZE) {
      this.pause = engine.stepsToNextBlock(index);
      return 0;
    }
    const steps = engine.run(this.#handover.allow(budget) | 0);
    this.#handover.count(steps);
    this.#tiers.count(steps);
    this.pause = this.#handover.coolDown;
    this.failure = engine.failure;
    return steps;
  }

  /** Is told how many steps the interpreter has run. */
  count(steps: number): void {
    this.pause = Math.max(0, this.pause - steps);
  }

  /**
   * Is told of an instruction that the interpreter ran as an action. Compiled code would lose time
   * by stopping for some, so a program that mostly polls the clock or a sensor is never compiled.
   */
  noteAction(index: number): void {
    if (this.pause >= this.#warmUp || this.#flows[index] !== Flow.Interpreted) return;
    this.pause += SHORT_RUN;
  }
}

function compile(loaded: Loaded, context: Context): CompiledEngine | undefined {
  const { roots, values } = context.program;
  if (loaded.code.length > MAX_INSTRUCTIONS) return undefined;
  if (!roots.every((root, at) => hasPlainIntegers(root, values[at]))) return undefined;
  return tryCompiling(() => new CompiledEngine(loaded, context));
}
