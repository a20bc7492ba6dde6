import { Exit } from "./effects.js";
import { refuse } from "./fault.js";
import { Mark } from "./flow.js";
import type { Frame, Subject } from "./interpreter.js";
import { Type } from "./types.js";
import { Walker } from "./walker.js";

/** Holds code to the frames that are stated for it, as the JVM's verifier does. */
export class Check extends Walker {
  readonly #frames: ReadonlyMap<number, Frame>;

  constructor(subject: Subject, maxLocals: number, frames: ReadonlyMap<number, Frame>) {
    super(subject, maxLocals, Mark.Stated);
    this.#frames = frames;
    for (const index of frames.keys()) this.flow.marks[index] |= Mark.Stated;
  }

  /** Returns the most slots that the stack takes. */
  run(entry: Frame): number {
    const { effects, length } = this.flow;
    if (this.#frames.has(0)) {
      this.state.enter(entry);
      this.reach(0, [], 0, entry.isThisUninitialized);
    }
    for (let index = 0; index < length;) {
      const frame = this.#frames.get(index);
      if (!frame && index > 0 && effects[index - 1].exit >= Exit.Jump) {
        refuse("expected a frame after a jump, found none", "code", index);
      }
      index = this.walk(index, frame ?? entry);
    }
    return this.state.maxDepth;
  }

  protected reach(target: number, stack: Type[], depth: number, isEarly: boolean): void {
    const { types } = this;
    const frame = this.#frames.get(target) ?? this.#refuse(target, "no frame");
    let fits = depth === frame.stack.length;
    for (let slot = 0; fits && slot < depth; slot++) {
      fits = types.mayAssign(stack[slot], frame.stack[slot]);
    }
    if (!fits) {
      const [stated, found] = [this.describeStack(frame.stack), this.describeStack(stack, depth)];
      this.#refuse(target, `the stack ${stated} in its frame, but gets ${found}`);
    }

    const { locals } = this.state;
    for (let local = 0; local < frame.locals.length; local++) {
      if (types.mayAssign(locals[local], frame.locals[local])) continue;
      const [stated, found] = [types.describe(frame.locals[local]), types.describe(locals[local])];
      this.#refuse(target, `${stated} in local ${local} of its frame, but gets ${found}`);
    }
    if (isEarly && !frame.isThisUninitialized) {
      this.#refuse(
        target,
        `no ${types.describe(Type.UninitializedThis)} in its frame, but gets it`,
      );
    }
  }

  #refuse(target: number, what: string): never {
    refuse(`this leads to ${this.nameOf(target)}, which has ${what}`, "code", this.state.index);
  }
}
