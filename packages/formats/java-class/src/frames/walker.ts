import { Action, Exit } from "./effects.js";
import { placeAt, refuse } from "./fault.js";
import { Mark, type Flow } from "./flow.js";
import { Interpreter, type Frame, type Subject } from "./interpreter.js";
import type { Lattice } from "./lattice.js";
import { Type } from "./types.js";

/** Follows the types from one frame to those that it leads to. Working out and checking share it. */
export abstract class Walker {
  protected readonly flow: Flow;
  protected readonly types: Lattice;
  protected readonly state: Interpreter;
  /** For each handler, the stack with which it starts. */
  readonly #caught: Type[][];
  /** The mark of the instructions that have frames. */
  readonly #frameMark: Mark;

  constructor(subject: Subject, maxLocals: number, frameMark: Mark) {
    const { flow, types } = subject;
    this.flow = flow;
    this.types = types;
    this.#frameMark = frameMark;
    this.state = new Interpreter(subject, maxLocals);
    this.#caught = flow.handlers.map(({ catchType }, row) => {
      const type = catchType === null ? Type.Throwable : types.names.named(catchType);
      if (types.mayAssign(type, Type.Throwable)) return [type];
      const reason = `expected java/lang/Throwable, found ${types.describe(type)}`;
      refuse(reason, "exceptionTable", row, "catchType");
    });
  }

  /** Is told that the current locals, and so much of a stack, reach an instruction. */
  protected abstract reach(target: number, stack: Type[], depth: number, isEarly: boolean): void;

  /** Runs from a frame up to the next, or to a jump. Returns the index after the last that ran. */
  protected walk(start: number, frame: Frame): number {
    const { flow, state } = this;
    const { effects, operands, marks } = flow;
    const hasHandlers = flow.handlers.length > 0;
    state.index = start;
    try {
      flow.spend(state.locals.length + frame.stack.length);
      state.enter(frame);
      for (; ; state.index++) {
        if (hasHandlers) this.#runInRanges();
        else state.run(false);

        const { index } = state;
        const { exit } = effects[index];
        if (exit === Exit.Branch || exit === Exit.Jump) this.#goTo(operands[index]);
        else if (exit === Exit.Switch) {
          for (const target of flow.switches[operands[index]]) this.#goTo(target);
        }
        if (exit >= Exit.Jump) break;
        if (marks[index + 1] & Mark.End) refuse("the code runs past its end");
        if (marks[index + 1] & this.#frameMark) {
          this.#goTo(index + 1);
          break;
        }
      }
      flow.spend(state.index - start);
    } catch (error) {
      throw placeAt(error, state.index);
    }
    return state.index + 1;
  }

  #goTo(target: number): void {
    const { locals, stack, depth, isThisUninitialized } = this.state;
    this.flow.spend(locals.length + depth);
    this.reach(target, stack, depth, isThisUninitialized);
  }

  /** A handler gets the locals from before an instruction, and from after a constructor too. */
  #runInRanges(): void {
    const { flow, state } = this;
    const isEarly = state.isThisUninitialized;
    if (state.haveLocalsChanged || flow.marks[state.index] & Mark.RangeStart) {
      this.#throwFrom(state.index, isEarly);
    }
    state.run(true);
    if (state.haveLocalsChanged && flow.effects[state.index].action === Action.InvokeSpecial) {
      this.#throwFrom(state.index, isEarly);
    }
  }

  #throwFrom(index: number, isEarly: boolean): void {
    const { flow, state } = this;
    state.haveLocalsChanged = false;
    flow.spend(flow.handlers.length);
    for (let row = 0; row < flow.handlers.length; row++) {
      const { start, end, handler } = flow.handlers[row];
      if (index < start || index >= end) continue;
      flow.spend(state.locals.length);
      this.reach(handler, this.#caught[row], 1, isEarly);
    }
  }

  /** An instruction as a message names it. */
  protected nameOf(index: number): string {
    const { pc = -1 } = this.flow.instructions[index];
    return pc >= 0 ? `pc ${pc}` : `code[${index}]`;
  }

  /** A stack as a message shows it. */
  protected describeStack(stack: Type[], depth = stack.length): string {
    const values = stack.slice(0, depth).filter((type) => type !== Type.Half);
    return `[${values.map((type) => this.types.describe(type)).join(", ")}]`;
  }
}
