import { Tiers, type Engine } from "@vm/machine";
import { tryCompiling } from "@vm/wasm";
import { interpret, type Progress } from "../machine/interpret.js";
import type { Image } from "../machine/link.js";
import { addressOfNext } from "../machine/registers.js";
import { advance, endCode } from "../machine/scheduler.js";
import { IDLE, type State } from "../machine/state.js";
import { CompiledEngine } from "./engine.js";
import { MAX_RULE_BODIES, MAX_RULES } from "./limits.js";

// All costs are in steps of the interpreter that take about as long.
const COMPILE_COST = 20_000;
/** What it costs to move the state to compiled code and back. */
const TRANSFER_COST = 500;
const TRANSFER_COST_PER_FACT = 6;
const TRANSFER_COST_PER_CELL = 2;
const TRANSFER_COST_PER_NODE = 20;
/** Code that keeps giving up early waits longer and longer, up to this many times that cost. */
const MAX_COOL_DOWN = 64;

/** Shares the steps of a machine between the interpreter and compiled code. */
export class Schedule {
  compiledSteps = 0;
  readonly #tiers: Tiers<CompiledEngine>;
  /** Whether the user has asked for compiled code, which then gets small budgets too. */
  readonly #isEager: boolean;
  /** The state that is running. */
  #state: State;
  /** The steps that have run since the state was last moved, which pay for moving it again. */
  #credit: number;
  /** How many times the cost of that they must be. */
  #coolDown = 1;

  constructor(state: State, engine: Engine | undefined) {
    const { image } = state;
    this.#state = state;
    this.#isEager = engine === "compiled";
    this.#credit = this.#isEager ? Infinity : 0;
    this.#tiers = new Tiers(engine, {
      cost: COMPILE_COST,
      compile: (breakpoints) =>
        canCompile(image)
          ? tryCompiling(() => new CompiledEngine(this.#state, breakpoints))
          : undefined,
    });
  }

  /** Does as {@link interpret} does, but also returns before each of the breakpoints. */
  run(state: State, budget: number, breakpoints: ReadonlySet<number>, progress: Progress): void {
    const tiers = this.#tiers;
    const mayGoOn = (): boolean =>
      progress.steps < budget && state.time <= state.timeLimit && !state.mustYield;
    this.#state = state;

    interpret(state, 0, progress);
    while (state.next !== IDLE && mayGoOn() && !breakpoints.has(addressOfNext(state))) {
      const before = progress.steps;
      const left = budget - before;
      const cost = transferCost(state);
      const wait = Math.max(0, this.#coolDown * cost - this.#credit);
      const isWorthIt = wait === 0 && (this.#isEager || left > 2 * cost);
      const engine = isWorthIt ? tiers.select(breakpoints) : undefined;
      // With an engine, the interpreter has only to finish its piece of code.
      const due = engine ? left : wait || tiers.stepsUntilDue || left;
      const stride = breakpoints.size > 0 ? 1 : Math.min(left, due);
      const hasPaused = interpret(state, stride, progress, engine !== undefined);
      tiers.count(progress.steps - before);
      this.#credit += progress.steps - before;
      if (!engine || !hasPaused) continue;
      endCode(state);
      if (mayGoOn()) this.#runCompiled(engine, budget, progress);
      if (state.next === IDLE) advance(state);
    }
  }

  #runCompiled(engine: CompiledEngine, budget: number, progress: Progress): void {
    const before = progress.steps;
    const cost = transferCost(this.#state);
    engine.run(this.#state, budget - before, progress);
    const steps = progress.steps - before;
    this.compiledSteps += steps;
    this.#tiers.count(steps);
    this.#credit = steps;
    this.#coolDown = steps < cost ? Math.min(MAX_COOL_DOWN, 2 * this.#coolDown) : 1;
  }
}

function transferCost({ factCount, cellCount, nodes }: State): number {
  return (
    TRANSFER_COST +
    TRANSFER_COST_PER_FACT * factCount +
    TRANSFER_COST_PER_CELL * cellCount +
    TRANSFER_COST_PER_NODE * nodes.size
  );
}

/** A rule without instructions would let a run end where there is none. */
function canCompile({ rules, program }: Image): boolean {
  const hasEmptyRule = program.rules.some(
    ({ code, persistent }) => !persistent && code.length === 0,
  );
  const bodies = rules.reduce((sum, { body }) => sum + body.length, 0);
  return rules.length <= MAX_RULES && bodies <= MAX_RULE_BODIES && !hasEmptyRule;
}
