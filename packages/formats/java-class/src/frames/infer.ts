import { STEPS_TO_KEEP_SLOT } from "../limits.js";
import { refuse } from "./fault.js";
import { Mark } from "./flow.js";
import type { Frame, Subject } from "./interpreter.js";
import { Liveness } from "./liveness.js";
import { NO_SLOTS, Type } from "./types.js";
import { Walker } from "./walker.js";

/** A frame and the code that runs from it. */
export interface Block extends Frame {
  /** The index after that code. */
  end: number;
}

/** Works out the types wherever paths join. */
export class Inference extends Walker {
  /** The frame of each target that is reached. */
  readonly frames: (Block | undefined)[];
  /** The index after the code that runs from the method's entry before any frame. */
  readonly entryEnd: number = 0;
  /** Whether the frames are to be written, so that each type in them must be known. */
  readonly #isExact: boolean;
  #liveness: Liveness | undefined;
  /** The first instruction that the latest walk has made pending. */
  #firstPending: number;

  constructor(subject: Subject, entry: Frame, isExact: boolean) {
    super(subject, Math.max(subject.flow.maxLocals, entry.locals.length), Mark.Target);
    this.#isExact = isExact;
    const { length, marks, jumps, handlers } = this.flow;
    this.frames = new Array<Block | undefined>(jumps.length + handlers.length > 0 ? length : 0);
    this.#firstPending = length;

    if (marks[0] & Mark.Target) {
      this.state.enter(entry);
      this.reach(0, NO_SLOTS, 0, entry.isThisUninitialized);
    } else this.entryEnd = this.walk(0, entry);
    for (let index = this.#firstPending; index < length;) {
      if ((marks[index] & Mark.Pending) === 0) {
        index++;
        continue;
      }
      marks[index] &= ~Mark.Pending;
      this.#firstPending = length;
      const block = this.frames[index] as Block;
      block.end = this.walk(index, block);
      index = Math.min(this.#firstPending, block.end);
    }
  }

  get maxStack(): number {
    return this.state.maxDepth;
  }

  protected reach(target: number, stack: Type[], depth: number, isEarly: boolean): void {
    const frame = this.frames[target];
    if (frame) {
      const hasStackChanged = this.#mergeStack(target, frame, stack, depth);
      const haveLocalsChanged = this.#mergeLocals(target, frame);
      const becomesEarly = isEarly && !frame.isThisUninitialized;
      if (becomesEarly) frame.isThisUninitialized = true;
      if (!hasStackChanged && !haveLocalsChanged && !becomesEarly) return;
    } else {
      this.flow.spend(STEPS_TO_KEEP_SLOT * (this.state.locals.length + depth));
      this.frames[target] = {
        locals: copyOf(this.state.locals, this.state.locals.length),
        stack: depth === 0 ? NO_SLOTS : copyOf(stack, depth),
        isThisUninitialized: isEarly,
        end: target,
      };
    }
    this.flow.marks[target] |= Mark.Pending;
    if (target < this.#firstPending) this.#firstPending = target;
  }

  #mergeStack(target: number, frame: Frame, stack: Type[], depth: number): boolean {
    let hasChanged = false;
    if (depth !== frame.stack.length) this.#refuseStack(target, frame, stack, depth);
    for (let slot = 0; slot < depth; slot++) {
      const known = frame.stack[slot];
      if (stack[slot] === known) continue;
      if (stack[slot] < Type.Null || known < Type.Null) {
        this.#refuseStack(target, frame, stack, depth);
      }
      frame.stack[slot] = this.#mergeReferences(target, known, stack[slot]);
      hasChanged ||= frame.stack[slot] !== known;
    }
    return hasChanged;
  }

  #mergeLocals(target: number, frame: Frame): boolean {
    const { locals } = this.state;
    let hasChanged = false;
    for (let local = 0; local < locals.length; local++) {
      const known = frame.locals[local];
      const type = locals[local];
      if (type === known || known === Type.Top) continue;
      const isKept = type >= Type.Null && known >= Type.Null && this.#isWorthMerging(target, local);
      frame.locals[local] = isKept ? this.#mergeReferences(target, known, type) : Type.Top;
      hasChanged ||= frame.locals[local] !== known;
    }
    return hasChanged;
  }

  /** A local that is never read again needs no type, so neither we nor the JVM need its classes. */
  #isWorthMerging(target: number, local: number): boolean {
    return (this.#liveness ??= new Liveness(this.flow)).isLive(local, target);
  }

  #mergeReferences(target: number, known: Type, type: Type): Type {
    const { types } = this;
    const merged = types.merge(known, type);
    if (typeof merged === "number") return merged;
    if (!this.#isExact) return Type.Unknown;
    const pair = `${types.describe(known)} and ${types.describe(type)}`;
    refuse(`${pair} meet here, but ${merged.reason}`, "code", target);
  }

  #refuseStack(target: number, frame: Frame, stack: Type[], depth: number): never {
    const [known, found] = [this.describeStack(frame.stack), this.describeStack(stack, depth)];
    const reason = `the stack is ${found} from ${this.nameOf(this.state.index)}, but ${known} by another path`;
    refuse(reason, "code", target);
  }
}

/** For a few slots, a loop is quicker than a call of `slice`. */
function copyOf(slots: Type[], length: number): Type[] {
  const copy = new Array<Type>(length);
  for (let slot = 0; slot < length; slot++) copy[slot] = slots[slot];
  return copy;
}
