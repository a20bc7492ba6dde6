import { findCycles } from "@vm/wasm";
import { MAX_INLINE_DEPTH, MAX_INLINE_STEPS, MAX_INLINED_STEPS, MAX_SLOTS } from "./limits.js";
import type { Plan, Plans } from "./plan.js";
import { ENTRY_SIZE, sizeOfRecord } from "./transfer.js";

/** A function, with the calls whose callees are compiled into it. */
export interface Body {
  plan: Plan;
  /** By the address of the call. */
  inlined: Map<number, Body>;
  /**
   * The room that a call of it takes. That covers the variables of all that is inlined, which lie
   * in the same native frame, so that the room still bounds the native stack.
   */
  recordSize: number;
}

/** Inlines the short callees of calls that are in a loop, or of all calls if `isHot`. */
export function chooseInlining(plans: Plans, plan: Plan, isHot: boolean): Body {
  let steps = 0;
  let slots = plan.routine.names.length;

  function choose(caller: Plan, isHot: boolean, depth: number): Body {
    const { routine, blockOf } = caller;
    const inlined = new Map<number, Body>();
    const looping = isHot ? undefined : findCycles(caller.successors);
    for (const [index, { callee }] of caller.steps.entries()) {
      if (!callee || depth === MAX_INLINE_DEPTH || looping?.has(blockOf[index]) === false) continue;
      const inner = plans.of(callee);
      if (!inner || inner.steps.length > Math.min(MAX_INLINE_STEPS, MAX_INLINED_STEPS - steps))
        continue;
      // A callee with a loop spends its time there, and runs best with all the registers.
      if (inner.headers.size > 0 || slots + callee.names.length >= MAX_SLOTS) continue;
      steps += inner.steps.length;
      slots += 1 + callee.names.length;
      inlined.set(routine.start + index, choose(inner, true, depth + 1));
    }
    return { plan: caller, inlined, recordSize: sizeOfRecord(routine) };
  }

  const body = choose(plan, isHot, 0);
  return { ...body, recordSize: (1 + slots) * ENTRY_SIZE };
}
