import { INSTRUCTION_SIZE, isFetchable, Since, SLOT_COUNT } from "../architecture.js";
import { USER_START, VECTOR_COUNT } from "../architecture.js";
import { directTargetOf, INDIRECT } from "../flow.js";
import type { State } from "../machine/state.js";
import { handlerOf, Vector } from "../machine/traps.js";
import { Opcode, operationOf, readFields } from "../opcodes.js";

/** The code that can run from an address on, without entering a call or returning from one. */
interface Routine {
  /** A byte for each slot, which is 1 if the routine has it. */
  slots: Uint8Array;
  /** The targets of its direct calls. */
  callees: number[];
  /** Whether it jumps through a register, and so may have any other code too. */
  isOpen: boolean;
  hasIret: boolean;
}

/** The parts of a program that an instruction belongs to, as bits. */
export enum Part {
  None = 0,
  /** The routine at the entry point. */
  Main = 1,
  /** A routine that is the target of a direct call. */
  Function = 2,
  SyscallHandler = 4,
  OtherHandler = 8,
}

/** A routine does not go on after these. It does after a call or a trap, which comes back. */
const ENDS: readonly Opcode[] = [
  Opcode.HALT,
  Opcode.JMP_ABS,
  Opcode.JMP_REL,
  Opcode.JMP_R,
  Opcode.RET,
  Opcode.IRET,
];

const HALF_SLOT = INSTRUCTION_SIZE / 2;

/** Which code belongs to which function or handler, found by following the direct jumps in memory. */
export class Outline {
  readonly #state: State;
  /** Whether address 0 counts as a handler, which it does once a trap has gone there. */
  readonly #isDerailed: boolean;
  readonly #handlers: ReadonlySet<number>;
  readonly #parts = new Uint8Array(SLOT_COUNT);
  readonly #routines = new Map<number, Routine>();
  readonly #leadsToIret = new Map<number, boolean>();
  /** The slots that the outline rests on, and what each held. */
  readonly #sources: { address: number; low: number; high: number }[] = [];
  readonly #isSource = new Uint8Array(SLOT_COUNT);

  constructor(state: State, entry: number) {
    this.#state = state;
    this.#isDerailed = state.derailment !== undefined;
    const vectors = this.#readVectors();
    const handlers = vectors.filter(([, handler]) => handler !== 0 || this.#isDerailed);
    this.#handlers = new Set(handlers.map(([, handler]) => handler));

    const functions = new Set<number>();
    const mark = (start: number, part: Part): void => {
      const { slots, callees } = this.#routineAt(start);
      for (let slot = slots.indexOf(1); slot >= 0; slot = slots.indexOf(1, slot + 1)) {
        this.#parts[slot] |= part;
      }
      for (const callee of callees) functions.add(callee);
    };
    mark(entry, Part.Main);
    for (const [vector, handler] of handlers) {
      mark(handler, vector === Vector.Syscall ? Part.SyscallHandler : Part.OtherHandler);
    }
    for (const start of functions) mark(start, Part.Function);
  }

  /** Whether memory still holds the code that was outlined. */
  get isCurrent(): boolean {
    const { view, derailment } = this.#state;
    if (this.#isDerailed !== (derailment !== undefined)) return false;
    return this.#sources.every(
      ({ address, low, high }) =>
        view.getInt32(address) === low && view.getInt32(address + HALF_SLOT) === high,
    );
  }

  /** None, for code that is reached only through a register. */
  partsOf(address: number): Part {
    return isFetchable(address) ? this.#parts[address / INSTRUCTION_SIZE] : Part.None;
  }

  /** Whether a call of `target`, which is undefined for CALL_R, may have led to an address. */
  mayLeadTo(target: number | undefined, address: number): boolean {
    const isOutsideMain = (this.partsOf(address) & Part.Main) === 0;
    if (target === undefined) return isOutsideMain;
    const { slots, isOpen } = this.#routineAt(target);
    return slots[address / INSTRUCTION_SIZE] === 1 || (isOpen && isOutsideMain);
  }

  /** Whether direct jumps lead from an address to an IRET. */
  leadsToIret(address: number): boolean {
    const leads = this.#leadsToIret.get(address) ?? this.#follow(address).hasIret;
    this.#leadsToIret.set(address, leads);
    return leads;
  }

  #readVectors(): [vector: number, handler: number][] {
    if (this.#state.version < Since.Traps) return [];
    for (let address = 0; address < USER_START; address += INSTRUCTION_SIZE) this.#restOn(address);
    return Array.from({ length: VECTOR_COUNT }, (_, vector) => [
      vector,
      handlerOf(this.#state, vector),
    ]);
  }

  #routineAt(start: number): Routine {
    const routine = this.#routines.get(start) ?? this.#follow(start);
    this.#routines.set(start, routine);
    return routine;
  }

  #follow(start: number): Routine {
    const { view, version } = this.#state;
    const slots = new Uint8Array(SLOT_COUNT);
    const routine: Routine = { slots, callees: [], isOpen: false, hasIret: false };
    const found = new Set([start]);
    for (const address of found) {
      if (!isFetchable(address)) continue;
      slots[address / INSTRUCTION_SIZE] = 1;
      this.#restOn(address);
      const fields = readFields(view, address);
      const opcode = operationOf(fields, version)?.opcode;
      if (opcode === undefined) continue;

      const target = directTargetOf(fields, address);
      if (target !== undefined && opcode === Opcode.CALL_ABS) routine.callees.push(target);
      else if (target !== undefined) found.add(target);
      const isCallOrReturn = opcode === Opcode.CALL_R || opcode === Opcode.RET;
      routine.isOpen ||= INDIRECT.includes(opcode) && !isCallOrReturn;
      routine.hasIret ||= opcode === Opcode.IRET;
      // What stands before a handler does not come back, such as the system call that exits.
      const next = address + INSTRUCTION_SIZE;
      if (!ENDS.includes(opcode) && !this.#handlers.has(next)) found.add(next);
    }
    return routine;
  }

  #restOn(address: number): void {
    const slot = address / INSTRUCTION_SIZE;
    if (this.#isSource[slot] === 1) return;
    this.#isSource[slot] = 1;
    const { view } = this.#state;
    const [low, high] = [view.getInt32(address), view.getInt32(address + HALF_SLOT)];
    this.#sources.push({ address, low, high });
  }
}
