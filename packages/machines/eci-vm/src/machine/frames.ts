import { SYSTEM_CALLS } from "../system-numbers.js";
import type { Image } from "./image.js";
import { WINDOW_STEP } from "./resources.js";
import type { State } from "./state.js";
import { Action, switchTargets, windowChange, type Step } from "./step.js";

/** The address of the next instruction, and then that of each open call, innermost first. */
export function frameAddresses({ image, pc, controlStack }: State): number[] {
  return [pc, ...controlStack.map((address) => image.startBefore(address)).reverse()];
}

/**
 * The index in the register file of a frame's R0. The control stack holds only return addresses, so
 * an outer frame's window is worked out from the ENTERs and LEAVEs on the way to each open call.
 * Undefined unless those add up to the current window.
 */
export function windowOf(state: State, frame: number): number | undefined {
  if (frame === 0) return state.window;
  const { image, entry } = state;
  const addresses = frameAddresses(state);
  /** The levels in a function, by the address of a call to it. The outermost frame has no call. */
  const levelsByCall = new Map<number | undefined, Map<number, number>>();
  let window = 0;
  let found: number | undefined;
  for (let index = addresses.length - 1; index >= 0; index--) {
    const call = addresses.at(index + 1);
    const levels =
      levelsByCall.get(call) ??
      findLevels(image, call === undefined ? [entry] : calleesOf(image, image.at(call)));
    levelsByCall.set(call, levels);
    const level = levels.get(addresses[index]);
    if (level === undefined) return undefined;
    window += WINDOW_STEP * level;
    if (window < 0 || window > state.lastWindow) return undefined;
    if (index === frame) found = window;
  }
  return window === state.window ? found : undefined;
}

function calleesOf(image: Image, { action, target }: Step): number[] {
  return action === Action.Call ? [target] : [...image.references];
}

/** How many windows a function has entered, at each address that it reaches from its starts. */
function findLevels(image: Image, starts: number[]): Map<number, number> {
  const levels = new Map(starts.map((address) => [address, 0]));
  for (const [address, level] of levels) {
    if (!image.isStart(address)) continue;
    const step = image.at(address);
    for (const next of successorsOf(image, step)) {
      if (!levels.has(next)) levels.set(next, level + windowChange(step));
    }
  }
  return levels;
}

/** Where a function goes on after an instruction. A call is taken to return. */
function successorsOf(image: Image, step: Step): Iterable<number> {
  switch (step.action) {
    case Action.Return:
    case Action.LeaveAndReturn:
    case Action.Illegal:
      return [];
    case Action.Syscall:
      return step.terms[0].operand === SYSTEM_CALLS.SYS_EXIT ? [] : [step.next];
    case Action.Jump:
      return [step.target];
    case Action.Branch:
      return [step.next, step.target];
    case Action.Switch:
      return switchTargets(step);
    case Action.JumpIndirect:
      return image.references;
    default:
      return [step.next];
  }
}
