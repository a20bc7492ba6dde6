import type { Engine } from "./contract.js";
import { checkEngine } from "./options.js";

/** What a {@link Tiers} needs to know of a system's compiler. */
export interface Compiler<Compiled> {
  /** About how many steps the interpreter runs in the time that compiling takes. */
  cost: number;
  /** Makes code that returns before each of the breakpoints. Undefined if the runtime cannot. */
  compile(breakpoints: ReadonlySet<number>): Compiled | undefined;
}

/** A machine is long-lived once it has run this many times the cost of compiling. */
const LONG_LIFE = 4;
const MAX_EARLY_COMPILES = 8;
const NO_BREAKPOINTS: ReadonlySet<number> = /* @__PURE__ */ new Set();

/** How many machines have been compiled early, since any machine last turned out to be long-lived. */
let earlyCompiles = 0;

/**
 * Decides when a program moves from the interpreter to compiled code: once it has been interpreted
 * for as long as compiling takes, so that a short run never pays and a long one at most doubly.
 *
 * A machine that ends soon after that has lost time, and holds about 10 GB of address space. That is
 * nothing for one machine and much for a thousand, so after a few in a row, the default engine
 * compiles no other until it is long-lived.
 */
export class Tiers<Compiled> {
  readonly #compiler: Compiler<Compiled>;
  readonly #warmUp: number;
  /** How many more steps to interpret before compiling. */
  #wait: number;
  /** How many more steps make the machine long-lived. Zero if the user has chosen its engine. */
  #untilLongLived: number;
  #hasCompiled = false;
  #compiled: Compiled | undefined;
  #breakpoints = NO_BREAKPOINTS;

  /** `engine` is the user's option, if any. */
  constructor(engine: Engine | undefined, compiler: Compiler<Compiled>) {
    checkEngine(engine);
    this.#compiler = compiler;
    this.#warmUp = engine === "interpreter" ? Infinity : engine === "compiled" ? 0 : compiler.cost;
    this.#wait = this.#warmUp;
    this.#untilLongLived = engine === undefined ? LONG_LIFE * compiler.cost : 0;
  }

  /** How many steps the interpreter should run before {@link select} is asked again. */
  get stepsUntilDue(): number {
    return this.#wait;
  }

  /** The code to run with these breakpoints, compiled now if that is due. Undefined to interpret. */
  select(breakpoints: ReadonlySet<number> = NO_BREAKPOINTS): Compiled | undefined {
    if (this.#compiled && !haveSameMembers(breakpoints, this.#breakpoints)) this.discard();
    if (this.#wait === 0 && !this.#hasCompiled && this.#untilLongLived > 0) {
      if (earlyCompiles < MAX_EARLY_COMPILES) earlyCompiles++;
      else this.#wait = this.#untilLongLived;
    }
    if (this.#wait === 0) {
      this.#hasCompiled = true;
      this.#breakpoints = new Set(breakpoints);
      this.#compiled = this.#compiler.compile(this.#breakpoints);
      this.#wait = Infinity;
    }
    return this.#compiled;
  }

  /** Is told how many steps have run, on either engine. */
  count(steps: number): void {
    this.#wait = Math.max(0, this.#wait - steps);
    if (this.#untilLongLived === 0) return;
    this.#untilLongLived = Math.max(0, this.#untilLongLived - steps);
    if (this.#untilLongLived === 0) earlyCompiles = 0;
  }

  /** Drops compiled code that no longer fits the machine. New code has to earn its cost again. */
  discard(): void {
    if (!this.#compiled) return;
    this.#compiled = undefined;
    this.#wait = this.#warmUp;
  }
}

/** Whether two sets of breakpoints are the same. */
export function haveSameMembers(a: ReadonlySet<number>, b: ReadonlySet<number>): boolean {
  if (a.size !== b.size) return false;
  for (const member of a) if (!b.has(member)) return false;
  return true;
}

/** V8 swaps in optimised code only between calls, so the first runs are short. */
const FIRST_RUN = 2 ** 17;
const RUN_GROWTH = 1 / 4;

/** Decides how long compiled code runs at a time, and how soon it gets its next turn. */
export class Handover {
  /** How many steps have run as compiled code. */
  steps = 0;
  /** How many steps the interpreter should run before it hands over again. At least 1. */
  coolDown = 1;
  readonly #shortRun: number;
  readonly #maxCoolDown: number;

  /** Handing over and back costs about as much as interpreting `shortRun` steps. */
  constructor(shortRun: number, maxCoolDown: number) {
    this.#shortRun = shortRun;
    this.#maxCoolDown = maxCoolDown;
  }

  /** How many of `budget` steps the next run of compiled code may take. */
  allow(budget: number): number {
    return Math.min(budget, FIRST_RUN + Math.floor(this.steps * RUN_GROWTH));
  }

  /** Is told how many it took. Code that keeps giving up at once is tried less and less often. */
  count(steps: number): void {
    this.steps += steps;
    this.coolDown = steps < this.#shortRun ? Math.min(this.#maxCoolDown, 2 * this.coolDown) : 1;
  }
}
