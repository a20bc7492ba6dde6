import type { Scalar } from "@vm/machine";
import { findLiveness } from "../compiler/liveness.js";
import { Descriptor } from "./heap.js";
import type { Image } from "./image.js";
import type { State } from "./state.js";
import { Tag } from "./values.js";

/** How many of the innermost calls `state()` names. */
const CALLS_SHOWN = 32;

/**
 * The running function's variables that may still be read. Compiled code drops the others, so
 * leaving them out makes the answer the same on both engines.
 */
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

function describeSlot({ slots, heap }: State, slot: number): Scalar {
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

/** The first instruction of each function, as `main`, and after each label, as `main.loop`. */
export function listLabels({ steps, routines }: Image): Map<string, number> {
  const labels = new Map<string, number>();
  for (const { source, start } of routines) {
    let pc = start;
    let waiting = [source.name];
    for (const item of source.instrs) {
      if ("label" in item) {
        waiting.push(`${source.name}.${item.label}`);
        continue;
      }
      while (!steps[pc].source) pc++;
      for (const name of waiting) labels.set(name, pc);
      waiting = [];
      pc++;
    }
  }
  return labels;
}
