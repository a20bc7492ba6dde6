import {
  ADDRESS_MASK,
  GENERAL_REGISTER_COUNT,
  INSTRUCTION_SIZE,
  isFetchable,
  isUserAddress,
  LAST_INSTRUCTION,
  MMIO_START,
  Port,
  Since,
  USER_START,
} from "../architecture.js";
import { directTargetOf, INDIRECT, NEVER_GOES_ON } from "../flow.js";
import type { State } from "../machine/state.js";
import { handlerOf, Vector } from "../machine/traps.js";
import { Opcode, operationOf, readFields, type Fields, type Operation } from "../opcodes.js";

/** An instruction that is to be compiled. */
export interface Step extends Fields {
  opcode: Opcode;
  address: number;
  operation: Operation;
  /** Where it can jump to: the one target of a direct jump, or those that were seen of another. */
  targets: number[];
  /** The address after it, if it can go on there. */
  next: number | undefined;
  /** The lowest address that it has been seen to write to. */
  storesAbove: number;
}

/** The instructions to compile, in the order of their addresses. */
export type Plan = ReadonlyMap<number, Step>;

/**
 * Finds the code that has run, the timer's handler, and all that they lead to by direct jumps, which
 * it marks as seen. What is left out is interpreted: the `excluded` addresses, and whatever is rare
 * or must fault.
 */
export function makePlan(state: State, excluded: ReadonlySet<number>): Plan {
  const { seenMap } = state;
  const found = new Set(isFetchable(state.pc) ? [state.pc] : []);
  const handler = handlerOf(state, Vector.Timer);
  if (state.timerPeriod > 0 && handler !== 0 && isFetchable(handler)) found.add(handler);
  for (let slot = seenMap.indexOf(1); slot >= 0; slot = seenMap.indexOf(1, slot + 1)) {
    found.add(slot * INSTRUCTION_SIZE);
  }

  const steps: Step[] = [];
  for (const address of found) {
    seenMap[address / INSTRUCTION_SIZE] = 1;
    const step = excluded.has(address) ? undefined : readStep(state, address);
    if (!step || !isCompilable(state, step)) continue;
    steps.push(step);
    for (const next of successorsOf(step)) found.add(next);
  }
  return new Map(steps.sort((a, b) => a.address - b.address).map((step) => [step.address, step]));
}

/** The end of the highest instruction in user memory. */
export function codeEndOf(plan: Plan): number {
  const highest = [...plan.keys()].findLast(isUserAddress);
  return highest === undefined ? USER_START : highest + INSTRUCTION_SIZE;
}

export function successorsOf({ targets, next }: Step): number[] {
  return next === undefined ? targets : [next, ...targets];
}

function readStep(state: State, address: number): Step | undefined {
  const fields = readFields(state.view, address);
  const operation = operationOf(fields, state.version);
  if (!operation) return undefined;
  const { opcode } = operation;
  const next = NEVER_GOES_ON.includes(opcode) ? undefined : address + INSTRUCTION_SIZE;
  const storesAbove = state.profile.lowestStores.get(address) ?? ADDRESS_MASK;
  const step = { ...fields, opcode, address, operation, next, storesAbove };
  const target = directTargetOf(fields, address);
  if (target !== undefined) return { ...step, targets: [target] };
  const isIndirect = INDIRECT.includes(opcode);
  return { ...step, targets: isIndirect ? [...(state.profile.targets.get(address) ?? [])] : [] };
}

function isCompilable({ version }: State, step: Step): boolean {
  const { opcode, address, rd, imm32, operation } = step;
  if (opcode === Opcode.HALT || address === LAST_INSTRUCTION) return false;
  // Compiled code does not ask for the mode at a fetch, so it holds only what both modes may run.
  if (version >= Since.Protection && !isUserAddress(address)) return false;
  if (opcode === Opcode.MOV_RI && rd >= GENERAL_REGISTER_COUNT) return imm32 >>> 0 <= ADDRESS_MASK;

  const { transfer } = operation;
  if (!transfer || transfer.isIndexed) return step.targets.every(isFetchable);
  const place = imm32 & ADDRESS_MASK;
  if (place < MMIO_START || version < Since.Traps) return place % transfer.width === 0;
  return opcode === Opcode.STORE8_ABS && place === Port.ConsoleOut;
}
