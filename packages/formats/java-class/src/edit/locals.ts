import { parameterSlots, parseFieldDescriptor, parseMethodDescriptor } from "../descriptors.js";
import { formatNameAndType } from "../format.js";
import { EFFECTS } from "../frames/effects.js";
import { hasReceiver, slotsOfVariables } from "../frames/locals.js";
import { MAX_SLOTS } from "../limits.js";
import type { Member } from "../model/index.js";
import { findAttribute } from "../queries.js";
import { instructionsOf } from "./labels.js";

/**
 * Reserves a local that nothing in a method uses, for a type such as `J` or `Ljava/lang/String;`.
 * Returns its number, and raises `maxLocals` past it.
 */
export function addLocal(method: Member, descriptor: string): number {
  const { kind } = parseFieldDescriptor(descriptor);
  const code = findAttribute(method, "Code");
  if (!code) throw new TypeError(`the method ${formatNameAndType(method)} has no code`);

  // The stated limit may be stale, or 0 in a method that was built for `encode` to work it out.
  let local = Math.max(
    code.maxLocals,
    parameterSlots(parseMethodDescriptor(method.descriptor)) + (hasReceiver(method) ? 1 : 0),
    slotsOfVariables(code.attributes),
  );
  for (const instruction of instructionsOf(code)) {
    const effect = EFFECTS[instruction.op];
    if (!effect?.localSize) continue;
    const used = "local" in instruction ? instruction.local : effect.local;
    local = Math.max(local, used + effect.localSize);
  }

  const maxLocals = local + (kind === "long" || kind === "double" ? 2 : 1);
  if (maxLocals > MAX_SLOTS) {
    throw new RangeError(`the method ${formatNameAndType(method)} has no room for another local`);
  }
  code.maxLocals = maxLocals;
  return local;
}
