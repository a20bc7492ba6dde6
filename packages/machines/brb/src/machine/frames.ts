import {
  cells,
  OptionError,
  type Call,
  type Cell,
  type RegisterCell,
  type Scalar,
} from "@vm/machine";
import { isCharacter } from "../bril/literals.js";
import type { Literal } from "../bril/program.js";
import type { Plans } from "../compiler/plan.js";
import type { Routine } from "./image.js";
import type { State } from "./state.js";
import { describeKinds, kindsOf, Tag, tagsIn, type Kinds } from "./values.js";
import { describeSlot } from "./views.js";

const COUNTER_BITS = 32;

/**
 * The open calls, as a debugger and a snapshot see them. The interpreter has values that compiled
 * code drops, and these are passed over, so that nothing depends on which engine ran when.
 */
export class Frames {
  constructor(
    private readonly state: State,
    private readonly plans: Plans,
  ) {}

  /** Innermost first. */
  calls(): Call[] {
    const { calls, pc, image } = this.state;
    const callAt = (at: number): Call => ({ pc: at, name: image.steps[at].routine.source.name });
    return [...calls, pc].reverse().map(callAt);
  }

  /** The variables of a frame that have values. Frame 0 is the innermost. */
  variables(frame: number): Cell[] {
    const { calls, image, slots } = this.state;
    let { pc, base } = this.state;
    for (let outward = 1; outward <= frame; outward++) {
      pc = calls[calls.length - outward];
      base -= image.steps[pc].routine.names.length;
    }
    const { routine } = image.steps[pc];
    const isKept = this.#keptAt(pc, frame === 0 ? "before" : "across");
    return [...routine.names.slice(0, routine.variableCount).keys()]
      .filter((slot) => isKept[slot] && slots.tag(base + slot) !== Tag.Unset)
      .map((slot) => this.#variable(routine, base, slot));
  }

  /** The names of all of a frame's variables. */
  names(frame: number): string[] {
    const { calls, pc, image } = this.state;
    const { routine } = image.steps[frame === 0 ? pc : calls[calls.length - frame]];
    return routine.names.slice(0, routine.variableCount);
  }

  /** The address of the next instruction, which can move to any other of the same function. */
  counter(): RegisterCell {
    const { pc, image, step } = this.state;
    const own = (address: number): boolean =>
      image.steps.at(address)?.routine === step.routine &&
      image.steps[address].source !== undefined;
    return cells.counter("pc", pc, COUNTER_BITS, (address) => this.#jump(address), own);
  }

  /** Visits every slot in use, in order, and says whether its value is kept. */
  forEachSlot(visit: (slot: number, isKept: boolean) => void): void {
    const { calls, pc, top } = this.state;
    // Deep recursion has few distinct calls.
    const known = new Map<number, boolean[]>();
    let slot = 0;
    for (const call of calls) {
      const kept = known.get(call) ?? this.#keptAt(call, "across");
      known.set(call, kept);
      for (const isKept of kept) visit(slot++, isKept);
    }
    for (const isKept of this.#keptAt(pc, "before")) visit(slot++, isKept);
    // These are the copies that speculation has made.
    while (slot < top) visit(slot++, true);
  }

  /** Whether each slot of a frame is kept. A function that is never compiled keeps them all. */
  #keptAt(pc: number, when: "before" | "across"): boolean[] {
    const { routine } = this.state.image.steps[pc];
    const plan = this.plans.of(routine);
    const isKept = routine.names.map(() => !plan);
    for (const slot of plan?.kept[when](pc) ?? []) isKept[slot] = true;
    return isKept;
  }

  /** The code at the new address may read any slot, so those that are not kept lose their values. */
  #jump(address: number): void {
    const { slots, base, pc } = this.state;
    this.#keptAt(pc, "before").forEach((isKept, slot) => {
      if (!isKept) slots.clear(base + slot);
    });
    this.state.pc = address;
  }

  #variable(routine: Routine, base: number, slot: number): Cell {
    const { slots } = this.state;
    const name = routine.names[slot];
    const value = describeSlot(this.state, base + slot);
    const tag = slots.tag(base + slot);
    if (tag === Tag.Pointer) return { name, value };
    const set = (given: Scalar): void => {
      const kinds = tag === Tag.Undef ? declaredKinds(routine, name) : 1 << tag;
      slots.write(base + slot, literalFor(name, kinds, given));
    };
    return { name, value, set };
  }
}

/** What the declarations of a variable allow. */
function declaredKinds({ source }: Routine, name: string): Kinds {
  let kinds = 0;
  for (const item of [...source.args, ...source.instrs]) {
    if ("label" in item) continue;
    if (("op" in item ? item.dest : item.name) === name) kinds |= kindsOf(item.type);
  }
  return kinds;
}

function literalFor(name: string, kinds: Kinds, given: Scalar): Literal {
  for (const tag of tagsIn(kinds)) {
    const literal = convert(given, tag);
    if (literal !== undefined) return literal;
  }
  const shown = typeof given === "string" ? JSON.stringify(given) : String(given);
  throw new OptionError(`${name} takes ${describeKinds(kinds)}, but not ${shown}`);
}

/** The same value with a tag, if it can have that one exactly. */
function convert(given: Scalar, tag: Tag): Literal | undefined {
  switch (tag) {
    case Tag.Int:
      if (typeof given === "bigint") return BigInt.asIntN(64, given) === given ? given : undefined;
      return Number.isSafeInteger(given) ? BigInt(given) : undefined;
    case Tag.Float:
      if (typeof given === "number") return given;
      return typeof given === "bigint" && Number.isSafeInteger(Number(given))
        ? Number(given)
        : undefined;
    case Tag.Bool:
      return typeof given === "boolean" ? given : undefined;
    case Tag.Char:
      return typeof given === "string" && isCharacter(given) ? given : undefined;
    default:
      return undefined;
  }
}
