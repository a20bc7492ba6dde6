import { Tiers, type Engine } from "@vm/machine";
import { tryCompiling } from "@vm/wasm";
import type { State } from "../machine/state.js";
import { CompiledEngine } from "./engine.js";

/** Compiling takes about as long as interpreting this many steps, plus some for each instruction. */
const COST = 50_000;
const COST_PER_INSTRUCTION = 200;
/** A machine is long-lived once it has run this many times the cost of compiling. */
const LONG_LIFE = 4;
const MAX_EARLY_COMPILES = 8;

/** How many machines have been compiled early, since any machine last turned out to be long-lived. */
let earlyCompiles = 0;

/**
 * Decides when a machine is compiled. One that ends soon afterwards has lost time by it, and holds
 * about 10 GB of address space. That is nothing for one machine and much for a thousand, so after a
 * few in a row, the default engine compiles no other until it is long-lived.
 */
export class Schedule {
  readonly #tiers: Tiers<CompiledEngine>;
  /** How many more steps make the machine long-lived. Zero if the user has chosen its engine. */
  #untilLongLived: number;
  #hasCompiled = false;

  constructor(state: State, engine: Engine | undefined) {
    const cost = COST + COST_PER_INSTRUCTION * state.image.count;
    this.#untilLongLived = engine === undefined ? LONG_LIFE * cost : 0;
    this.#tiers = new Tiers(engine, {
      cost,
      compile: (breakpoints) => {
        if (this.#isEarly) earlyCompiles++;
        this.#hasCompiled = true;
        return tryCompiling(() => new CompiledEngine(state, breakpoints));
      },
    });
  }

  /** How many steps may run before {@link select} is asked again. */
  get stepsUntilDue(): number {
    return this.#mustWait ? this.#untilLongLived : this.#tiers.stepsUntilDue;
  }

  /** The code to run with these breakpoints, compiled now if that is due. Undefined to interpret. */
  select(breakpoints: ReadonlySet<number>): CompiledEngine | undefined {
    return this.#mustWait ? undefined : this.#tiers.select(breakpoints);
  }

  /** Is told how many steps have run, on either engine. */
  count(steps: number): void {
    this.#tiers.count(steps);
    if (this.#untilLongLived === 0) return;
    this.#untilLongLived = Math.max(0, this.#untilLongLived - steps);
    if (this.#untilLongLived === 0) earlyCompiles = 0;
  }

  get #isEarly(): boolean {
    return !this.#hasCompiled && this.#untilLongLived > 0;
  }

  get #mustWait(): boolean {
    return this.#isEarly && earlyCompiles >= MAX_EARLY_COMPILES;
  }
}
