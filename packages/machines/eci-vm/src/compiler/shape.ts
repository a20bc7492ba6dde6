// What the compiler needs to know of a function to inline it, or the start of it.

import type { Image } from "../machine/image.js";
import { Action, windowChange, type Step } from "../machine/step.js";
import * as limits from "./limits.js";

/** How many instructions a function has, and where its direct calls go. */
export interface Shape {
  size: number;
  callees: number[];
}

/**
 * The tests with which a function starts, and the short ways out to which they lead, such as the
 * base case of a recursion. With these inlined, only the rest takes a native call.
 */
export interface Guard {
  size: number;
  /** Where the rest starts, and how many windows above the call's it runs. */
  rest: { address: number; level: number };
}

export function findGuard(image: Image, start: number): Guard | undefined {
  /** Zero unless the code at an address returns soon, and makes no call. */
  const sizeOfExit = (address: number): number => {
    const shape = measureFunction(image, address);
    return shape?.callees.length === 0 ? shape.size : 0;
  };
  let guard: Guard | undefined;
  let [address, level] = [start, 0];
  for (let size = 1; size <= limits.MAX_GUARD_STEPS && image.isStart(address); size++) {
    const step = image.at(address);
    if (step.action === Action.Set || (step.action === Action.Enter && level === 0)) {
      level += windowChange(step);
      address = step.next;
      continue;
    }
    if (step.action !== Action.Branch || step.target < step.next) break;
    const [ifTaken, ifNot] = [step.target, step.next].map(sizeOfExit);
    const hasOneExit = (ifTaken === 0) !== (ifNot === 0);
    size += ifTaken + ifNot;
    if (!hasOneExit || size > limits.MAX_GUARD_STEPS) break;
    address = ifTaken > 0 ? step.next : step.target;
    guard = { size, rest: { address, level } };
  }
  return guard;
}

/** Undefined unless the code from an address on is short and plain enough to inline. */
export function measureFunction(image: Image, start: number): Shape | undefined {
  const reached = new Set([start]);
  for (const address of reached) {
    const successors = image.isStart(address) ? plainSuccessors(image.at(address)) : undefined;
    if (!successors || reached.size > limits.MAX_INLINE_STEPS) return undefined;
    for (const next of successors) reached.add(next);
  }
  const calls = Array.from(reached, (address) => image.at(address)).filter(
    ({ action }) => action === Action.Call,
  );
  return { size: reached.size, callees: calls.map(({ target }) => target) };
}

/** Undefined for an instruction that an inlined function may not have. */
function plainSuccessors({ action, next, target }: Step): number[] | undefined {
  switch (action) {
    case Action.Return:
    case Action.LeaveAndReturn:
      return [];
    case Action.Jump:
      return [target];
    case Action.Branch:
      return [next, target];
    case Action.Switch:
    case Action.JumpIndirect:
    case Action.Syscall:
    case Action.Illegal:
      return undefined;
    default:
      return [next];
  }
}
