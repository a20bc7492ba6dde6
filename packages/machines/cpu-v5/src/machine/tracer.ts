import type { Host, Machine, Scalar, TraceEvent } from "@vm/machine";
import { hex } from "../architecture.js";
import { readFlags } from "./flags.js";
import { interpret } from "./interpret.js";
import type { State } from "./state.js";
import { dueTrap, type Trap } from "./traps.js";
import { listRegisters } from "./views.js";

/** An instruction that has run. */
export interface StepRecord extends TraceEvent {
  /** The new value of each register and flag that the step changed, apart from PC. */
  changes: Record<string, Scalar>;
  /** The traps of the step: one before the fetch, one from the instruction, or both. */
  traps: Trap[];
}

/** Runs a state one step at a time, for those who watch it. */
export class Tracer {
  readonly #state: State;
  readonly #onStep: ((record: StepRecord) => void) | undefined;
  /** The trap that the last instruction raised, and the count just after it. */
  #raised: { trap: Trap; count: number } | undefined;

  constructor(state: State, onStep: ((record: StepRecord) => void) | undefined) {
    this.#state = state;
    this.#onStep = onStep;
  }

  /** The same host, whose trace also says how each handler was entered. */
  annotate(host: Host): Host {
    if (!host.trace) return host;
    const trace = (event: TraceEvent): void => {
      const raised = this.#raised?.count === this.#state.count ? this.#raised.trap : undefined;
      const notes = [raised, dueTrap(this.#state)].flatMap((trap) => (trap ? explain(trap) : []));
      host.trace?.({ ...event, text: [event.text, ...notes].join("  ; ") });
    };
    return { trace };
  }

  step(machine: Pick<Machine, "pc" | "locate">): void {
    const state = this.#state;
    const { count } = state;
    const { pc } = machine;
    const location = this.#onStep && machine.locate(pc);
    const before = location && valuesOf(state);
    const early = dueTrap(state) ? 1 : 0;
    const traps: Trap[] = [];
    state.trapLog = traps;
    interpret(state, count + 1);
    state.trapLog = undefined;
    if (traps.length > early) this.#raised = { trap: traps[early], count: state.count };
    if (!before || state.stop?.status === "waiting") return;

    const changed = Object.entries(valuesOf(state)).filter(
      ([name, value]) => name !== "PC" && value !== before[name],
    );
    this.#onStep({ step: count, pc, ...location, changes: Object.fromEntries(changed), traps });
  }
}

function valuesOf(state: State): Record<string, Scalar> {
  return { ...listRegisters(state), ...readFlags(state) };
}

function explain({ cause, vector, epc, badAddress }: Trap): string {
  const blame = badAddress === 0n ? "" : `, BADADDR ${hex(badAddress)}`;
  return `after ${cause}: vector ${vector}, EPC ${hex(epc)}${blame}`;
}
