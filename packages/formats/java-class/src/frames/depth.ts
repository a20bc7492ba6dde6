import type { Instruction, MemberConstant } from "../model/index.js";
import { Action, Exit } from "./effects.js";
import { placeAt, refuse } from "./fault.js";
import type { Frame, Subject } from "./interpreter.js";
import { sizeOf } from "./types.js";

/** The code that a `jsr` calls. */
interface Subroutine {
  /** The local in which it keeps its return address, if its first instruction tells. */
  local: number | undefined;
  /** Each `jsr` that calls it. */
  calls: number[];
  /** The depth with which it returns, once a `ret` has been reached. */
  depth?: number;
}

/** Finds how deep a method's stack gets, by counting slots and without regard to their types. */
export class DepthMeter {
  maxStack = 0;
  readonly #subject: Subject;
  /** The depth before each instruction that has been reached. */
  readonly #depths: (number | undefined)[];
  /** The subroutine in which each instruction was first reached. */
  readonly #owners: (Subroutine | undefined)[] = [];
  readonly #subroutines = new Map<number, Subroutine>();
  readonly #pending: number[] = [];

  /** The JVM also runs through dead code, from the frames that are stated for it. */
  constructor(subject: Subject, stated: ReadonlyMap<number, Frame>) {
    this.#subject = subject;
    this.#depths = new Array<number | undefined>(subject.flow.length);
    this.#follow(0, 0);
    for (const [index, { stack }] of stated) {
      if (this.#depths[index] === undefined) this.#follow(index, stack.length);
    }
  }

  #follow(start: number, depth: number): void {
    this.#reach(start, depth, undefined);
    for (let index = this.#pending.pop(); index !== undefined; index = this.#pending.pop()) {
      try {
        this.#step(index);
      } catch (error) {
        throw placeAt(error, index);
      }
    }
  }

  #step(index: number): void {
    const { flow } = this.#subject;
    const { exit, op } = flow.effects[index];
    const operand = flow.operands[index];
    const owner = this.#owners.at(index);
    flow.spend(flow.handlers.length);
    for (const { start, end, handler } of flow.handlers) {
      if (index >= start && index < end) this.#reach(handler, 1, this.#owners.at(start) ?? owner);
    }

    const depth = this.#depthAfter(index);
    this.maxStack = Math.max(this.maxStack, depth);
    if (exit === Exit.Call) return this.#call(index, depth);
    if (op === "ret") return this.#return(index, depth);
    if (exit === Exit.Branch || exit === Exit.Jump) this.#reach(operand, depth, owner);
    if (exit === Exit.Switch)
      for (const to of flow.switches[operand]) this.#reach(to, depth, owner);
    if (exit < Exit.Jump) this.#reach(index + 1, depth, owner);
  }

  #reach(index: number, depth: number, owner: Subroutine | undefined): void {
    if (index === this.#depths.length) refuse("the code runs past its end");
    const known = this.#depths[index];
    if (known === depth) return;
    if (known !== undefined) {
      refuse(`the stack's depth is ${known} by one path, but ${depth} by another`, "code", index);
    }
    this.#depths[index] = depth;
    if (owner) this.#owners[index] = owner;
    this.maxStack = Math.max(this.maxStack, depth);
    this.#pending.push(index);
  }

  #call(index: number, depth: number): void {
    const { effects, operands } = this.#subject.flow;
    const start = operands[index];
    const local = effects[start].action === Action.StoreReference ? operands[start] : undefined;
    const subroutine: Subroutine = this.#subroutines.get(start) ?? { local, calls: [] };
    this.#subroutines.set(start, subroutine);
    subroutine.calls.push(index);
    this.#reach(start, depth, subroutine);
    if (subroutine.depth !== undefined) this.#resume(index, subroutine.depth);
  }

  /** A `ret` may leave several subroutines at once, by the address of an outer one. */
  #return(index: number, depth: number): void {
    const local = this.#subject.flow.operands[index];
    let subroutine = this.#owners.at(index);
    while (subroutine && (subroutine.local ?? local) !== local) {
      this.#subject.flow.spend(1);
      subroutine = this.#owners.at(subroutine.calls[0]);
    }
    subroutine ??= this.#owners.at(index) ?? refuse("no jsr leads here");
    if (subroutine.depth !== undefined) return;
    subroutine.depth = depth;
    for (const call of subroutine.calls) this.#resume(call, depth);
  }

  #resume(call: number, depth: number): void {
    this.#reach(call + 1, depth, this.#owners.at(call));
  }

  #depthAfter(index: number): number {
    const { flow, types } = this.#subject;
    const instruction = flow.instructions[index] as Instruction & { constant: MemberConstant };
    const { action } = flow.effects[index];
    let { popped, pushed } = flow.effects[index];
    if (action === Action.GetField || action === Action.GetStatic) {
      pushed += sizeOf(types.names.ofField(instruction.constant.descriptor));
    } else if (action === Action.PutField || action === Action.PutStatic) {
      popped += sizeOf(types.names.ofField(instruction.constant.descriptor));
    } else if (action >= Action.Invoke && action <= Action.InvokeStatic) {
      const signature = types.names.ofMethod(instruction.constant.descriptor);
      popped += types.names.signatures.slotsOf(signature);
      pushed += sizeOf(types.names.signatures.resultOf(signature));
    } else if (instruction.op === "multianewarray") popped += instruction.dimensions;

    const depth = this.#depths[index] as number;
    if (depth < popped) refuse(`expected ${popped} slots on the stack, found ${depth}`);
    return depth - popped + pushed;
  }
}
