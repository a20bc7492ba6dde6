import { Opcode } from "../opcodes.js";
import { successorsOf, type Plan } from "./plan.js";
import { isSystem } from "./system.js";

/** The most instructions in all of a handler's paths. */
const LARGEST_HANDLER = 32;

/**
 * Whether the sprinter can have copies of the timer's handler at an address. Each of its paths must
 * soon come to IRET, before the next tick and by no other system instruction.
 */
export function isCopyableHandler(plan: Plan, address: number, timerPeriod: number): boolean {
  // The interpreter takes note of a vector that is zero, and waits for input before a tick.
  if (address === 0 || plan.get(address)?.opcode === Opcode.LOAD8_BO) return false;
  const largest = Math.min(LARGEST_HANDLER, timerPeriod);
  const found = [address];
  for (const next of found) {
    const step = plan.get(next);
    if (!step || (isSystem(step) && step.opcode !== Opcode.IRET)) return false;
    if (found.push(...successorsOf(step)) > largest) return false;
  }
  return true;
}
