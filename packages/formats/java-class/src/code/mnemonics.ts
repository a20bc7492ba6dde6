import { BY_NAME, type Opcode } from "./opcodes.js";

const SLOT_BITS = 12;
const SHORTEST = 3;

/** The opcodes by a few characters of their mnemonics, which is quicker than a `Map`. */
const SLOTS = /* @__PURE__ */ fillSlots();

/** The opcode of a mnemonic, if it is one. */
export function findOpcode(op: string): Opcode | undefined {
  if (typeof op !== "string" || op.length < SHORTEST) return undefined;
  const guess = SLOTS[slotOf(op)];
  return guess !== undefined && guess.op === op ? guess : BY_NAME.get(op);
}

function slotOf(op: string): number {
  const { length } = op;
  const ends = (op.charCodeAt(0) << 8) | op.charCodeAt(length - 1);
  const key = (ends << 16) | (op.charCodeAt(length - 3) << 8) | length;
  return Math.imul(key, 0x9e3779b1) >>> (32 - SLOT_BITS);
}

/** Of those that share a slot, the last has it. */
function fillSlots(): (Opcode | undefined)[] {
  const slots = new Array<Opcode | undefined>(2 ** SLOT_BITS).fill(undefined);
  for (const [op, opcode] of BY_NAME) slots[slotOf(op)] = opcode;
  return slots;
}
