import { haveSameMembers, Tiers, type Engine } from "@vm/machine";
import { tryCompiling } from "@vm/wasm";
import { CompiledEngine } from "../compiler/engine.js";
import type { Plans } from "../compiler/plan.js";
import { packSteps, withBreakpoints, type Bytecode } from "./bytecode.js";
import { isCounted } from "./image.js";
import { Exit, interpret } from "./interpret.js";
import type { State } from "./state.js";

/** Compiling takes about as long as interpreting this many steps, plus some for each instruction. */
const WARM_UP = 10_000;
const WARM_UP_PER_INSTRUCTION = 200;
/** Until V8 has optimised the interpreter, each of its steps takes at least this many times as long. */
const COLD_SLOWDOWN = 10;
const NO_ENTRIES = /* @__PURE__ */ new Uint8Array(0);

/** False until a program is compiled, which only the first of a process is in a hurry to be. */
let isWarm = false;

/** How a stretch of a run ended, and how many steps it took. */
export interface Stretch {
  exit: Exit;
  steps: number;
}

/** Shares a run between the interpreter and compiled code. It always rests before an instruction. */
export class Engines {
  /** How many steps have run as compiled code. */
  compiledSteps = 0;
  readonly #state: State;
  readonly #tiers: Tiers<CompiledEngine>;
  readonly #bytecode: Bytecode;
  /** The bytecode for the last breakpoints. */
  #patched: { breakpoints: ReadonlySet<number>; bytecode: Bytecode };

  constructor(state: State, plans: Plans, engine: Engine | undefined) {
    const { steps } = state.image;
    this.#state = state;
    const cost = WARM_UP + WARM_UP_PER_INSTRUCTION * steps.length;
    this.#tiers = new Tiers(engine, {
      cost: isWarm ? cost : Math.ceil(cost / COLD_SLOWDOWN),
      compile(breakpoints) {
        isWarm = true;
        return tryCompiling(() => new CompiledEngine(state, plans, breakpoints));
      },
    });
    this.#bytecode = packSteps(steps);
    this.#patched = { breakpoints: new Set(), bytecode: this.#bytecode };
  }

  /** Interprets at most `budget` steps, whatever breakpoints there are. */
  interpret(budget: number): Stretch {
    return this.#spend(budget, this.#bytecode, undefined);
  }

  /** Runs at most `budget` steps. The set of breakpoints must not change afterwards. */
  run(budget: number, breakpoints: ReadonlySet<number>): Stretch {
    if (!haveSameMembers(breakpoints, this.#patched.breakpoints)) {
      this.#patched = { breakpoints, bytecode: withBreakpoints(this.#bytecode, breakpoints) };
    }
    const compiled = this.#tiers.select(breakpoints);
    const fuel = Math.min(budget, this.#tiers.stepsUntilDue);
    return this.#spend(fuel, this.#patched.bytecode, compiled);
  }

  /** Runs until the fuel is gone, the output is full, a breakpoint is next or the guest stops. */
  #spend(fuel: number, bytecode: Bytecode, compiled: CompiledEngine | undefined): Stretch {
    const state = this.#state;
    state.fuel = fuel;
    let exit: Exit;
    do {
      if (compiled) this.compiledSteps += compiled.run();
      // After compiled code, only the interpreter can say whether the run is over.
      const floor = compiled ? Math.max(0, state.fuel - compiled.handover.coolDown) : 0;
      exit = interpret(state, bytecode, floor, compiled?.entries ?? NO_ENTRIES);
    } while (exit === Exit.Paused && state.fuel > 0 && !state.output.isFull);
    const steps = fuel - state.fuel;
    this.#tiers.count(steps);

    if (exit === Exit.Paused && !isCounted(state.step.op)) {
      state.fuel = 0;
      exit = interpret(state, bytecode, 0, NO_ENTRIES);
    }
    return { exit, steps };
  }
}
