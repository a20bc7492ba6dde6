import type { Scalar } from "@vm/machine";
import { findLiveness } from "../compiler/liveness.js";
import { Descriptor } from "./heap.js";
import type { State } from "./state.js";
import { Tag } from "./values.js";

/** How many of the innermost calls `state()` names. */
const CALLS_SHOWN = 32;

/** The running function's variables that may still be read. */
export function listVariables(state: State): Record<string, Scalar> {
  const { routine } = state.step;
  const live = findLiveness(state.image, routine)?.before(state.pc) ?? [...routine.names.keys()];
  const shown = live.filter(
    (slot) => slot < routine.variableCount && state.slots.tag(state.base + slot) !== Tag.Unset,
  );
  return Object.fromEntries(
    shown
      .sort((a, b) => a - b)
      .map((slot) => [routine.names[slot], describeSlot(state, state.base + slot)]),
  );
}

/** A value as a debugger shows it. */
export function describeSlot({ slots, heap }: State, slot: number): Scalar {
  if (slots.tag(slot) !== Tag.Pointer) return slots.read(slot) ?? "undef";
  const handle = slots.words[slot];
  if (heap.field(handle, Descriptor.Stamp) !== slots.metas[slot]) return "pointer to freed memory";
  return `pointer to cell ${slots.longs[slot]} of ${heap.field(handle, Descriptor.Length)}`;
}

export function describeState({
  image,
  calls,
  pc,
  heap,
  speculations,
}: State): Record<string, unknown> {
  const innermostFirst = [...calls.slice(1 - CALLS_SHOWN), pc].reverse();
  return {
    callDepth: calls.length,
    callStack: innermostFirst.map((address) => image.steps[address].routine.source.name),
    allocations: heap.liveHandles().length,
    heapBytes: heap.liveBytes,
    speculations,
  };
}
