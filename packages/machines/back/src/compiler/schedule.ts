import { bisect } from "@vm/binary";
import { Tiers, type Engine } from "@vm/machine";
import { tryCompiling } from "@vm/wasm";
import type { Scheduler } from "../machine/scheduler.js";
import type { Shared } from "../machine/shared.js";
import type { Thread } from "../machine/thread.js";
import { CompiledEngine, SHORT_RUN, type CompiledLoop } from "./engine.js";
import { describeLoop, findLoops, type Range } from "./loops.js";

/** The interpreter runs about this many steps while a module is made, and for each instruction. */
const MODULE_COST = 50_000;
const INSTRUCTION_COST = 500;
/** The instructions of one loop, and of all, that are compiled. The rest are interpreted. */
const MAX_LOOP_SIZE = 5000;
const MAX_TOTAL_SIZE = 50_000;

/** Decides which engine runs the next part of a thread's turn. */
export class Schedule {
  /** After {@link runCompiled} has run nothing: how many steps until it is worth trying again. */
  stepsToInterpret = Infinity;
  readonly #tiers: Tiers<CompiledEngine>;
  #engine: CompiledEngine | undefined;
  /** The loop that is being interpreted while it waits. */
  #waiting: CompiledLoop | undefined;

  constructor(
    private readonly shared: Shared,
    private readonly scheduler: Scheduler,
    engine: Engine | undefined,
  ) {
    const size = Math.min(shared.code.ops.length, MAX_TOTAL_SIZE);
    this.#tiers = new Tiers(engine, {
      cost: MODULE_COST + INSTRUCTION_COST * size,
      compile: () => tryCompiling(() => this.#compile()),
    });
  }

  /** Runs as much of the budget as it can as compiled code, and returns how many steps that was. */
  runCompiled(thread: Thread, budget: number): number {
    const { scheduler } = this;
    this.stepsToInterpret = Infinity;
    this.#waiting = undefined;
    if (budget < SHORT_RUN || thread.rounds === 0) return 0;
    if (scheduler.turnLeft < SHORT_RUN && !scheduler.isAlone) return 0;
    // A run with breakpoints goes one step at a time, so compiled code never meets one.
    const engine = (this.#engine ??= this.#tiers.select());
    const loop = engine?.loops.get(thread.loopStart);
    if (!engine || !loop || thread.pc < loop.start || thread.pc >= loop.end) return 0;
    if (loop.wait > 0) {
      this.#waiting = loop;
      this.stepsToInterpret = loop.wait;
      return 0;
    }

    const index = bisect(loop.blocks.length, (at) => loop.blocks[at].start <= thread.pc);
    const { start, end, isCompiled } = loop.blocks[index];
    const mayPassTurns = scheduler.isAlone && !loop.sends;
    const allowed = mayPassTurns ? budget : Math.min(budget, scheduler.turnLeft);
    this.stepsToInterpret = end - thread.pc;
    if (!isCompiled || thread.pc !== start || allowed < SHORT_RUN) return 0;
    return engine.run(thread, loop, index, allowed);
  }

  /** Is told how many steps have run, on either engine. */
  count(steps: number): void {
    if (this.#waiting) this.#waiting.wait -= steps;
    this.#tiers.count(steps);
  }

  /** The limits may leave out part of a large program, so the loops that are running come first. */
  #compile(): CompiledEngine {
    const { code } = this.shared;
    const { threads } = this.scheduler;
    const running = new Set(threads.flatMap(({ rounds, loopStart }) => (rounds ? loopStart : [])));
    const rank = ({ start }: Range): number => Number(!running.has(start));
    let total = 0;
    const loops = findLoops(code)
      .filter(({ start, end }) => end - start <= MAX_LOOP_SIZE)
      .sort((a, b) => rank(a) - rank(b))
      .filter(({ start, end }) => (total += end - start) <= MAX_TOTAL_SIZE)
      .map((range) => describeLoop(code, range));
    return new CompiledEngine(this.shared, loops, threads[0]);
  }
}
