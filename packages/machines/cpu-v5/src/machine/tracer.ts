import type { Host, Machine, Scalar, Stop, TraceEvent } from "@vm/machine";
import { hex } from "../architecture.js";
import { readFlags } from "./flags.js";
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

/** The same host, whose trace has the notes that `notesNow` gives after each instruction's text. */
export function annotateTrace(host: Host, notesNow: () => string[]): Host {
  if (!host.trace) return host;
  return {
    write: (bytes) => host.write?.(bytes),
    read: (maxLength) => (host.read ? host.read(maxLength) : new Uint8Array()),
    trace: (event) => host.trace?.({ ...event, text: [event.text, ...notesNow()].join("  ; ") }),
  };
}

/** Watches single steps, for a trace and for those who want each step's record. */
export class Tracer {
  readonly #state: State;
  readonly #report: ((record: StepRecord) => void) | undefined;
  /** The trap that the last instruction raised, and the count just after it. */
  #raised: { trap: Trap; count: number } | undefined;

  constructor(state: State, report: ((record: StepRecord) => void) | undefined) {
    this.#state = state;
    this.#report = report;
  }

  /** How the next instruction was reached, if that was by a trap. */
  notes(): string[] {
    const raised = this.#raised?.count === this.#state.count ? this.#raised.trap : undefined;
    return [raised, dueTrap(this.#state)].flatMap((trap) => (trap ? explain(trap) : []));
  }

  /** Watches `runStep`, which runs at most one of the machine's instructions. */
  watch(
    machine: Pick<Machine, "pc" | "steps" | "locate">,
    runStep: () => Stop | undefined,
  ): Stop | undefined {
    const state = this.#state;
    const { pc, steps } = machine;
    const location = this.#report && machine.locate(pc);
    const before = location && valuesOf(state);
    const early = dueTrap(state) ? 1 : 0;
    const traps: Trap[] = [];
    let stop: Stop | undefined;
    try {
      state.trapLog = traps;
      stop = runStep();
    } finally {
      state.trapLog = undefined;
    }
    if (machine.steps === steps) return stop;

    this.#raised = traps.length > early ? { trap: traps[early], count: state.count } : undefined;
    if (!before) return stop;
    const changed = Object.entries(valuesOf(state)).filter(
      ([name, value]) => name !== "PC" && value !== before[name],
    );
    this.#report({ step: steps, pc, ...location, changes: Object.fromEntries(changed), traps });
    return stop;
  }
}

function valuesOf(state: State): Record<string, Scalar> {
  return { ...listRegisters(state), ...readFlags(state) };
}

function explain({ cause, vector, epc, badAddress }: Trap): string {
  const blame = badAddress === 0n ? "" : `, BADADDR ${hex(badAddress)}`;
  return `after ${cause}: vector ${vector}, EPC ${hex(epc)}${blame}`;
}
