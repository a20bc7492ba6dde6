import type { StackMapFrame, VerificationType } from "../model/index.js";
import type { Draft } from "./draft.js";
import type { Frame } from "./interpreter.js";
import type { Lattice } from "./lattice.js";
import { sizeOf, Type } from "./types.js";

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
  readonly #draft: Draft;
  /** The locals of the frame before, and how many of their slots it lists. */
  #previous: Type[];
  #previousEnd: number;

  constructor(types: Lattice, entry: Frame, draft: Draft) {
    this.#types = types;
    this.#draft = draft;
    this.#previous = entry.locals;
    this.#previousEnd = endOf(entry.locals);
  }

  add(index: number, frame: Frame): void {
    const end = endOf(frame.locals);
    this.frames.push(this.#shorten(this.#draft.labelOf(index), frame, end));
    this.#previous = frame.locals;
    this.#previousEnd = end;
  }

  #shorten(pc: number, { locals, stack }: Frame, end: number): StackMapFrame {
    const previousEnd = this.#previousEnd;
    if (startAlike(locals, this.#previous, Math.min(end, previousEnd))) {
      if (end === previousEnd) {
        if (stack.length === 0) return { kind: "same", pc };
        if (stack.length === sizeOf(stack[0])) {
          return { kind: "sameLocals", pc, stackItem: this.#spellOne(stack[0]) };
        }
      } else if (stack.length === 0 && end < previousEnd) {
        const count = countValues(this.#previous, end, previousEnd);
        if (count <= MAX_CHANGE) return { kind: "chop", pc, count };
      } else if (stack.length === 0 && countValues(locals, previousEnd, end) <= MAX_CHANGE) {
        return { kind: "append", pc, locals: this.#spell(locals, previousEnd, end) };
      }
    }
    const listed = this.#spell(locals, 0, end);
    return { kind: "full", pc, locals: listed, stack: this.#spell(stack, 0, stack.length) };
  }

  /** Slots as a frame lists them: a long or a double once. */
  #spell(slots: Type[], start: number, end: number): VerificationType[] {
    const values = new Array<VerificationType>(countValues(slots, start, end));
    for (let slot = start, at = 0; slot < end; slot += sizeOf(slots[slot])) {
      values[at++] = this.#spellOne(slots[slot]);
    }
    return values;
  }

  #spellOne(type: Type): VerificationType {
    if (type >= Type.Object) return { kind: "object", class: this.#types.names.nameOf(type) };
    if (type === Type.Null) return { kind: "null" };
    const simple = SIMPLE_TYPES[type];
    return simple ?? { kind: "uninitialized", pc: this.#draft.labelOf(type - Type.Uninitialized) };
  }
}

/** The slot after the last value. A frame lists nothing from there on. */
function endOf(locals: Type[]): number {
  let last = locals.length - 1;
  while (last >= 0 && locals[last] === Type.Top) last--;
  return last < 0 ? 0 : last + sizeOf(locals[last]);
}

function countValues(slots: Type[], start: number, end: number): number {
  let count = 0;
  for (let slot = start; slot < end; slot += sizeOf(slots[slot])) count++;
  return count;
}

function startAlike(first: Type[], second: Type[], length: number): boolean {
  for (let slot = 0; slot < length; slot++) if (first[slot] !== second[slot]) return false;
  return true;
}
