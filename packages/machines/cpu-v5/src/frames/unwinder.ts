import type { Call } from "@vm/machine";
import { INSTRUCTION_SIZE, isFetchable, MEMORY_SIZE } from "../architecture.js";
import { RETURN_ADDRESS_SIZE, Since } from "../architecture.js";
import { directTargetOf } from "../flow.js";
import { Cell } from "../machine/layout.js";
import type { State } from "../machine/state.js";
import { CAUSES, originOf, type Cause, type Trap } from "../machine/traps.js";
import { Opcode, readFields } from "../opcodes.js";
import { Outline, Part } from "./outline.js";

/** A call whose return address lies on the stack. */
interface CallSite {
  pc: number;
  /** The address that is called. Undefined for CALL_R, which takes it from a register. */
  target: number | undefined;
}

const HANDLERS = Part.SyscallHandler | Part.OtherHandler;

/**
 * Works out the frames from the stack, the trap registers and the code. It keeps no record of the
 * run, so the engines do nothing for it, and any snapshot has all that it needs.
 */
export class Unwinder {
  readonly #state: State;
  readonly #entry: number;
  #outline: Outline | undefined;

  /** The state has just been reset. */
  constructor(state: State) {
    this.#state = state;
    this.#entry = state.pc;
  }

  /** The frames, innermost first. `due` is the trap into whose handler the next step goes. */
  unwind(due: Trap | undefined): Call[] {
    const { pc } = this.#state;
    if (!this.#outline?.isCurrent) this.#outline = new Outline(this.#state, this.#entry);
    const outline = this.#outline;
    const calls: Call[] = due ? [{ pc: due.handler }, { pc }] : [{ pc }];
    let address = pc;
    // There is one EPC, so there is at most one trap to return from.
    let hasTrap = due !== undefined;
    const leaveHandler = (): void => {
      const interrupted = hasTrap ? undefined : this.#interruptedBy(outline, address);
      if (!interrupted) return;
      calls.push(interrupted);
      address = interrupted.pc;
      hasTrap = true;
    };

    leaveHandler();
    for (const site of withCallers(outline, this.#readStack())) {
      if (!outline.mayLeadTo(site.target, address)) continue;
      calls.push({ pc: site.pc });
      address = site.pc;
      leaveHandler();
    }
    return calls;
  }

  /** The calls that the words above SP would return from, innermost first. */
  #readStack(): CallSite[] {
    const { view, version } = this.#state;
    if (version < Since.Stack) return [];
    const size = RETURN_ADDRESS_SIZE;
    const top = Math.ceil((this.#state.get(Cell.Sp) + 1) / size) * size;
    const sites: CallSite[] = [];
    for (let place = top; place < MEMORY_SIZE; place += size) {
      const pc = view.getInt32(place + size / 2) - INSTRUCTION_SIZE;
      if (!isFetchable(pc) || view.getInt32(place) !== 0) continue;
      const opcode = view.getUint8(pc);
      if (opcode !== Opcode.CALL_ABS && opcode !== Opcode.CALL_R) continue;
      sites.push({ pc, target: directTargetOf(readFields(view, pc), pc) });
    }
    return sites;
  }

  /** The frame that the last trap came from, if the address is in a handler. */
  #interruptedBy(outline: Outline, address: number): Call | undefined {
    const state = this.#state;
    const epc = state.get(Cell.Epc);
    const parts = outline.partsOf(address);
    if (epc === 0 || (parts & (Part.Main | Part.Function)) !== 0) return undefined;
    // A handler may come to code through a register, and may leave for user code without IRET.
    const isReached = (parts & HANDLERS) !== 0;
    const isHandler = state.isUser
      ? isReached && outline.leadsToIret(address)
      : isReached || outline.leadsToIret(address);
    if (!isHandler) return undefined;
    const pc = originOf(this.#causeIn(parts, epc), epc, state.cells[Cell.BadAddress]);
    return isFetchable(pc) ? { pc } : undefined;
  }

  /** Before v5 there is no CAUSE, but then there are only two traps. */
  #causeIn(parts: Part, epc: number): Cause {
    const state = this.#state;
    if (state.version >= Since.Protection) return CAUSES[state.get(Cell.Cause)];
    const isAfterSyscall = state.bytes[epc - INSTRUCTION_SIZE] === Opcode.SYSCALL;
    return isAfterSyscall && (parts & Part.SyscallHandler) !== 0 ? "SYSCALL" : "TIMER";
  }
}

/**
 * Drops the calls from a function that no call further out leads to. Their return addresses are left
 * over from earlier, in room that a function has taken on the stack and not yet written to.
 */
function withCallers(outline: Outline, sites: CallSite[]): CallSite[] {
  const targets: CallSite["target"][] = [];
  const kept: CallSite[] = [];
  for (const site of sites.toReversed()) {
    const needsCaller = outline.partsOf(site.pc) === Part.Function;
    if (needsCaller && !targets.some((target) => outline.mayLeadTo(target, site.pc))) continue;
    kept.push(site);
    if (!targets.includes(site.target)) targets.push(site.target);
  }
  return kept.reverse();
}
