import { countOf } from "@vm/asm";
import type { Fault } from "@vm/machine";
import { INSTRUCTION_SIZE, isFetchable, Since, USER_START } from "../architecture.js";
import { directTargetOf, INDIRECT, NEVER_GOES_ON } from "../flow.js";
import { formatInstruction } from "../format.js";
import { readFields } from "../opcodes.js";
import { formatFault } from "./faults.js";
import { Cell } from "./layout.js";
import type { State } from "./state.js";
import { CAUSES, originOf, Vector, type Cause } from "./traps.js";

/** A trap whose vector was zero. It goes to address 0, which is seldom what was meant. */
export interface UnhandledTrap {
  /** The number of the vector. */
  vector: number;
  /** How many instructions had run. */
  icount: number;
}

/** An unhandled trap, with what is needed to blame it for the end of a run. */
export interface Derailment extends UnhandledTrap {
  cause: Cause;
  /** The instruction that trapped, or that was about to run. */
  pc: number;
}

/** Says in a sentence when a trap went to address 0, and why. */
export function explainUnhandledTrap({ vector, icount }: UnhandledTrap): string {
  const what = vector === Vector.Timer ? "the timer interrupt" : "a trap";
  const when = `after ${countOf(icount, "instruction")}`;
  return `${when}, ${what} went to address 0, since vector ${vector} is zero`;
}

/** The trap that a run has ended because of, if any. `lines` are those of the source map. */
export function blameTrap(state: State, lines: ReadonlyMap<number, number>): Fault | undefined {
  const { derailment, view, version } = state;
  if (!derailment || !isRunningTheTable(state)) return undefined;
  const { cause, pc } = derailment;
  const text = isFetchable(pc) && formatInstruction(readFields(view, pc), version);
  const reason = `${explainUnhandledTrap(derailment)}${text ? ` (in \`${text}\`)` : ""}`;
  const line = lines.get(pc);
  const message = formatFault(cause, pc, reason);
  return { code: cause, pc, ...(line !== undefined && { line }), message };
}

/** The derailment of a state that was stored without one, as far as the trap registers show it. */
export function inferDerailment(state: State): Derailment | undefined {
  const { unhandledTrap, version } = state;
  const epc = state.get(Cell.Epc);
  // An EPC in the vector table is that of a later tick.
  if (!unhandledTrap || epc < USER_START) return undefined;
  const byVector = unhandledTrap.vector === Vector.Timer ? "TIMER" : "SYSCALL";
  const cause = version >= Since.Protection ? CAUSES[state.get(Cell.Cause)] : byVector;
  return { ...unhandledTrap, cause, pc: originOf(cause, epc, state.cells[Cell.BadAddress]) };
}

/**
 * Whether PC is in the vector table, in a straight line from address 0. A jump or a return on the
 * way there is code that the program has put at address 0 on purpose.
 */
function isRunningTheTable({ pc, view }: State): boolean {
  if (pc >= USER_START) return false;
  for (let address = 0; address < pc; address += INSTRUCTION_SIZE) {
    const fields = readFields(view, address);
    const isJump =
      directTargetOf(fields, address) !== undefined || INDIRECT.includes(fields.opcode);
    if (isJump || NEVER_GOES_ON.includes(fields.opcode)) return false;
  }
  return true;
}
