import { findLoopHeaders, reversePostorder } from "@vm/wasm";
import {
  isCounted,
  NO_SLOT,
  Opcode,
  type Image,
  type Routine,
  type Step,
} from "../machine/image.js";
import { kindsOf, Tag, type Kinds } from "../machine/values.js";
import { findKept, findRecursive, type Kept } from "./kept.js";
import {
  MAX_KEPT_ENTRIES,
  MAX_KEPT_PER_STEP,
  MAX_KIND_ENTRIES,
  MAX_PARAMETERS,
  MAX_VALUES_HANDLED,
} from "./limits.js";
import { findLiveness, type Liveness } from "./liveness.js";

/** What is known about a function before it is compiled. */
export interface Plan extends Liveness {
  routine: Routine;
  /** The slots that pass between the engines. They include the live ones. */
  kept: Kept;
  successors: number[][];
  /** The blocks that check the fuel. Every cycle has one. */
  headers: Set<number>;
  /** What each slot can hold when a block starts. Absent for a block that cannot be reached. */
  kindsAtEntry: (Uint8Array | undefined)[];
  /** The one step that assigns each slot, where there is only one and it is a constant. */
  constants: Map<number, Step>;
  /** The fuel that a call sets aside: enough to get from any check to the next. */
  reserve: number;
}

/** The steps that can leave compiled code even when their arguments are of the right kinds. */
const FALLIBLE = [
  Opcode.Div,
  Opcode.IntToChar,
  Opcode.Alloc,
  Opcode.Free,
  Opcode.Load,
  Opcode.Store,
  Opcode.Call,
  Opcode.Print,
  Opcode.Invalid,
];

/** The plans of a program's functions, each made when it is first needed. */
export class Plans {
  readonly #plans = new Map<Routine, Plan | undefined>();
  #recursive: Set<Routine> | undefined;

  constructor(private readonly image: Image) {}

  isRecursive(routine: Routine): boolean {
    this.#recursive ??= findRecursive(this.image);
    return this.#recursive.has(routine);
  }

  /** How to compile a function. Undefined if it is to stay interpreted. */
  of(routine: Routine): Plan | undefined {
    if (!this.#plans.has(routine)) {
      const plan = planRoutine(this.image, routine);
      this.#plans.set(routine, plan && keepMore(plan, this.isRecursive(routine)));
    }
    return this.#plans.get(routine);
  }
}

function planRoutine(image: Image, routine: Routine): Plan | undefined {
  const liveness = findLiveness(image, routine);
  if (!liveness || routine.source.args.length > MAX_PARAMETERS) return undefined;
  const { steps, blocks } = liveness;
  if (blocks.length * routine.names.length > MAX_KIND_ENTRIES) return undefined;
  const successors = blocks.map((block) => block.successors);
  const graph = { successors, entries: [0] };
  const headers = findLoopHeaders(graph);
  const plan = {
    ...liveness,
    routine,
    kept: liveness,
    successors,
    headers,
    kindsAtEntry: inferKinds(routine, liveness, reversePostorder(graph), headers),
    constants: findConstants(routine, steps),
    reserve: steps.filter(({ op }) => isCounted(op)).length,
  };
  return countValuesHandled(plan) <= MAX_VALUES_HANDLED ? plan : undefined;
}

/** The plan with variables kept for a debugger, unless they would make the code much larger. */
function keepMore(plan: Plan, isRecursive: boolean): Plan {
  const { routine, steps } = plan;
  if (steps.length * routine.names.length > MAX_KEPT_ENTRIES) return plan;
  const generous = { ...plan, kept: findKept(routine, plan, isRecursive) };
  const allowed = countValuesHandled(plan) + MAX_KEPT_PER_STEP * steps.length;
  return countValuesHandled(generous) <= Math.min(allowed, MAX_VALUES_HANDLED) ? generous : plan;
}

/** The slots, among those given, that may have been assigned. */
export function assignedOf(slots: number[], kinds: Uint8Array): number[] {
  return slots.filter((slot) => kinds[slot] !== 1 << Tag.Unset);
}

/**
 * Updates what each slot can hold once a step has run as compiled code. Compiled code assumes that
 * a load or a call gives its declared type, and leaves the step to the interpreter if it does not.
 */
export function applyStep(kinds: Uint8Array, { op, dest, args, accepts, result }: Step): void {
  args.forEach((slot, index) => (kinds[slot] &= accepts[index]));
  if (op === Opcode.Copy || op === Opcode.Remember) kinds[dest] = kinds[args[0]];
  else if (op === Opcode.Phi) for (const slot of args.slice(0, -1)) kinds[dest] |= kinds[slot];
  else if (dest !== NO_SLOT) kinds[dest] = result;
}

/** What a compiled function returns. `Unset` stands for nothing. */
export function returnKinds({ source }: Routine): Kinds {
  return source.type ? kindsOf(source.type) : 1 << Tag.Unset;
}

function inferKinds(
  routine: Routine,
  liveness: Liveness,
  order: number[],
  headers: Set<number>,
): Plan["kindsAtEntry"] {
  const { steps, blocks } = liveness;
  const initial = new Uint8Array(routine.names.length).fill(1 << Tag.Unset);
  initial.set(routine.source.args.map(({ type }) => kindsOf(type)));
  const atEntry: Plan["kindsAtEntry"] = blocks.map((_, block) =>
    block === 0 ? initial : undefined,
  );
  const changed = new Set([0]);
  while (changed.size > 0) {
    for (const block of order) {
      const initialKinds = changed.delete(block) && atEntry[block];
      if (!initialKinds) continue;
      const { start, end, successors } = blocks[block];
      if (headers.has(block)) allowUnset(initialKinds, liveness.before(routine.start + start));
      const kinds = initialKinds.slice();
      for (let index = start; index < end; index++) applyStep(kinds, steps[index]);
      for (const next of successors) {
        const known = atEntry[next];
        if (!known) atEntry[next] = kinds.slice();
        if (!known || merge(known, kinds)) changed.add(next);
      }
    }
  }
  return atEntry;
}

/** A restored frame may lack any slot that is not live, and should still be able to enter a loop. */
function allowUnset(kinds: Uint8Array, live: number[]): void {
  const needed = new Set(live);
  for (const slot of kinds.keys()) if (!needed.has(slot)) kinds[slot] |= 1 << Tag.Unset;
}

/** Says whether anything was added. */
function merge(into: Uint8Array, kinds: Uint8Array): boolean {
  let added = 0;
  for (let slot = 0; slot < into.length; slot++) {
    added |= kinds[slot] & ~into[slot];
    into[slot] |= kinds[slot];
  }
  return added !== 0;
}

function findConstants(routine: Routine, steps: Step[]): Map<number, Step> {
  const constants = new Map<number, Step>();
  const assigned = new Set(routine.source.args.keys());
  for (const step of steps) {
    if (step.value !== undefined && !assigned.has(step.dest)) constants.set(step.dest, step);
    else constants.delete(step.dest);
    assigned.add(step.dest);
  }
  return constants;
}

function countValuesHandled(plan: Plan): number {
  let count = 0;
  plan.blocks.forEach(({ start, end }, block) => {
    const kinds = plan.kindsAtEntry[block]?.slice();
    for (let index = start; kinds && index < end; index++) {
      const step = plan.steps[index];
      const isChecked = step.args.some((slot, at) => kinds[slot] & ~step.accepts[at]);
      const exits =
        Number(isChecked || FALLIBLE.includes(step.op)) +
        Number(index === start && plan.headers.has(block));
      const kept = exits > 0 ? plan.kept.across(plan.routine.start + index) : [];
      count += step.args.length + exits * assignedOf(kept, kinds).length;
      applyStep(kinds, step);
    }
  });
  return count;
}
