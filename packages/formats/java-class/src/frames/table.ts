import type { StackMapFrame, VerificationType } from "../model/index.js";
import type { Frame } from "./interpreter.js";
import type { Lattice } from "./lattice.js";
import { isWide, Type } from "./types.js";

/** The most locals that a frame can chop or append. */
const MAX_CHANGE = 3;

const SIMPLE_TYPES: Partial<Record<Type, VerificationType>> = {
  [Type.Top]: { kind: "top" },
  [Type.Int]: { kind: "int" },
  [Type.Float]: { kind: "float" },
  [Type.Long]: { kind: "long" },
  [Type.Double]: { kind: "double" },
  [Type.UninitializedThis]: { kind: "uninitializedThis" },
};

/** Builds a `StackMapTable`, with each frame in its shortest form. */
export class TableBuilder {
  readonly frames: StackMapFrame[] = [];
  readonly #types: Lattice;
  readonly #labelOf: (index: number) => number;
  /** The locals of the frame before, one for each value. */
  #previous: Type[];

  constructor(types: Lattice, entry: Frame, labelOf: (index: number) => number) {
    this.#types = types;
    this.#labelOf = labelOf;
    this.#previous = valuesOf(entry.locals);
  }

  add(index: number, frame: Frame): void {
    const locals = valuesOf(frame.locals);
    this.frames.push(this.#shorten(this.#labelOf(index), locals, valuesOf(frame.stack)));
    this.#previous = locals;
  }

  #shorten(pc: number, locals: Type[], stack: Type[]): StackMapFrame {
    const previous = this.#previous;
    const change = locals.length - previous.length;
    if (Math.abs(change) <= MAX_CHANGE && startAlike(locals, previous)) {
      if (stack.length === 0) {
        if (change === 0) return { kind: "same", pc };
        if (change < 0) return { kind: "chop", pc, count: -change };
        return { kind: "append", pc, locals: this.#spell(locals.slice(-change)) };
      }
      if (stack.length === 1 && change === 0) {
        return { kind: "sameLocals", pc, stackItem: this.#spellOne(stack[0]) };
      }
    }
    return { kind: "full", pc, locals: this.#spell(locals), stack: this.#spell(stack) };
  }

  #spell(types: Type[]): VerificationType[] {
    return types.map((type) => this.#spellOne(type));
  }

  #spellOne(type: Type): VerificationType {
    if (type >= Type.Object) return { kind: "object", class: this.#types.names.nameOf(type) };
    if (type === Type.Null) return { kind: "null" };
    const simple = SIMPLE_TYPES[type];
    return simple ?? { kind: "uninitialized", pc: this.#labelOf(type - Type.Uninitialized) };
  }
}

/** Slots as a frame lists them: a long or a double once, and nothing after the last value. */
function valuesOf(slots: Type[]): Type[] {
  let end = slots.length;
  while (end > 0 && slots[end - 1] === Type.Top) end--;
  const values: Type[] = [];
  for (let slot = 0; slot < end; slot += isWide(slots[slot]) ? 2 : 1) values.push(slots[slot]);
  return values;
}

function startAlike(first: Type[], second: Type[]): boolean {
  const length = Math.min(first.length, second.length);
  for (let at = 0; at < length; at++) if (first[at] !== second[at]) return false;
  return true;
}
