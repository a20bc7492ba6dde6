import type { Engine } from "./contract.js";
import { checkEngine } from "./options.js";

/** What a {@link Tiers} needs to know of a system's compiler. */
export interface Compiler<Compiled> {
  /** About how many steps the interpreter runs in the time that compiling takes. */
  cost: number;
  /** Makes code that returns before each of the breakpoints. Undefined if the runtime cannot. */
  compile(breakpoints: ReadonlySet<number>): Compiled | undefined;
}

/**
 * Decides when a program moves from the interpreter to compiled code: once it has been interpreted
 * for as long as compiling takes, so that a short run never pays and a long one at most doubly.
 */
export class Tiers<Compiled> {
  readonly #compiler: Compiler<Compiled>;
  readonly #warmUp: number;
  /** How many more steps to interpret before compiling. */
  #wait: number;
  #compiled: Compiled | undefined;
  #breakpoints: ReadonlySet<number> = new Set();

  /** `engine` is the user's option, if any. */
  constructor(engine: Engine | undefined, compiler: Compiler<Compiled>) {
    checkEngine(engine);
    this.#compiler = compiler;
    this.#warmUp = engine === "interpreter" ? Infinity : engine === "compiled" ? 0 : compiler.cost;
    this.#wait = this.#warmUp;
  }

  /** How many steps the interpreter should run before {@link select} is asked again. */
  get stepsUntilDue(): number {
    return this.#wait;
  }

  /** The code to run with these breakpoints, compiled now if that is due. Undefined to interpret. */
  select(breakpoints: ReadonlySet<number>): Compiled | undefined {
    if (this.#compiled && !haveSameMembers(breakpoints, this.#breakpoints)) this.discard();
    if (this.#wait === 0) {
      this.#breakpoints = new Set(breakpoints);
      this.#compiled = this.#compiler.compile(this.#breakpoints);
      this.#wait = Infinity;
    }
    return this.#compiled;
  }

  /** Is told how many steps have run, on either engine. */
  count(steps: number): void {
    this.#wait = Math.max(0, this.#wait - steps);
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
