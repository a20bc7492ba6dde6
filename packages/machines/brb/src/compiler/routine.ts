import { Access, emitControlFlow, Op, ValueType } from "@vm/wasm";
import type { Code, Jump, Label } from "@vm/wasm";
import { isCounted, NO_SLOT, Opcode, type Step } from "../machine/image.js";
import { kindsOf, Tag } from "../machine/values.js";
import { emitChoice, findChoice } from "./choices.js";
import { Extents } from "./extents.js";
import { entryBlocks, FUEL, LEAVING, ROOM, START, type Caller, type Linkage } from "./forms.js";
import type { Body } from "./inlining.js";
import { applyStep, assignedOf, returnKinds, type Plan } from "./plan.js";
import { emitStep } from "./steps.js";
import { FLOOR, FUEL_ADDRESS, partsOf, ROOT, WORD } from "./transfer.js";
import { pushZero, Variables } from "./variables.js";

const { I32 } = ValueType;

/**
 * Emits one form of a function. Compiled code never faults: at anything unusual, each open call
 * writes its record and returns, and the interpreter takes over just before that step.
 *
 * A call sets aside enough fuel to reach its next check, so a block pays only as it ends, and only
 * loop headers and calls test what is left.
 */
export class RoutineEmitter {
  readonly #plan: Plan;
  readonly #variables: Variables;
  readonly #extents: Extents;
  /** The local that has this call's `ROOM`. */
  readonly #room: number;
  readonly #scratch: number;
  /** The counted steps of the current block that have been emitted. */
  #spent = 0;

  constructor(
    private readonly code: Code,
    private readonly body: Body,
    private readonly linkage: Linkage,
    private readonly form: "direct" | "resume" | Caller,
  ) {
    this.#plan = body.plan;
    this.#variables = new Variables(code, body.plan.constants);
    this.#extents = new Extents(code, this.#variables, body.plan);
    this.#room = typeof form === "string" ? ROOM : code.local(I32);
    this.#scratch = code.local(I32);
  }

  emit(): void {
    if (this.form === "resume") return this.#emitResuming();
    let local = ROOM + 1;
    this.#plan.routine.source.args.forEach(({ type }, slot) => {
      for (const part of partsOf(kindsOf(type))) this.#variables.bind(slot, part, local++);
      this.#variables.noteTag(slot, kindsOf(type));
    });
    this.#emitCalled(ROOM);
  }

  /** Takes an inlined function's arguments from the stack. */
  #takeArguments(): void {
    const { routine, kindsAtEntry } = this.#plan;
    const { args } = routine.source;
    for (let slot = args.length - 1; slot >= 0; slot--) {
      this.#variables.popValue(slot, kindsOf(args[slot].type));
    }
    // The locals still hold the last call's values, where a slot's tag may be looked at.
    for (let slot = args.length; slot < routine.names.length; slot++) {
      const kinds = kindsAtEntry.reduce((all, each) => all | (each?.[slot] ?? 0), 0);
      if (kinds !== 1 << Tag.Unset) this.#variables.clear(slot, kinds);
    }
  }

  /** The function from its start, once it has its arguments. */
  #emitCalled(callersRoom: number): void {
    const { code } = this;
    const pc = this.#begin(0);
    this.#addFuel(-this.#plan.reserve);
    code.get(callersRoom).i32(this.body.recordSize).op(Op.I32Sub).tee(this.#room);
    code.i32(FLOOR).op(Op.I32Sub).get(FUEL).op(Op.I32Or);
    this.#ifNegative(() => this.#leave(pc));
    this.#extents.prepare(0);
    const graph = { successors: this.#plan.successors, entries: [0] };
    emitControlFlow(code, graph, code.local(I32), (block, jump) => this.#emitBlock(block, jump));
  }

  #emitResuming(): void {
    const { code } = this;
    const plan = this.#plan;
    const { successors, blocks } = plan;
    this.#addFuel(-plan.reserve);
    // Each way in is a node of its own, which loads the variables that are live there.
    const starts = entryBlocks(plan);
    const graph = {
      successors: [...successors, ...starts.map((block) => [block])],
      entries: starts.map((_, index) => blocks.length + index),
    };
    code.get(START).i32(blocks.length).op(Op.I32Add).set(START);
    emitControlFlow(code, graph, START, (node, jump) => {
      if (node < blocks.length) return this.#emitBlock(node, jump);
      const block = starts[node - blocks.length];
      for (const slot of plan.kept.before(this.#begin(block))) this.#variables.load(slot, ROOT);
      this.#extents.prepare(block);
      jump(block);
    });
  }

  /** Returns the block's address. */
  #begin(block: number): number {
    const { kindsAtEntry, blocks, routine } = this.#plan;
    this.#variables.kinds = Uint8Array.from(kindsAtEntry[block] ?? []);
    this.#extents.begin();
    this.#spent = 0;
    return routine.start + blocks[block].start;
  }

  #emitBlock(block: number, jumpTo: Jump): void {
    const { code } = this;
    const plan = this.#plan;
    const { start, end, successors } = plan.blocks[block];
    const first = this.#begin(block);
    const jump = (target: number): void => {
      this.#extents.prepare(target);
      jumpTo(target);
    };
    this.#extents.begin(block);
    if (this.#hasBreakpoint(block)) return this.#leave(first);
    if (plan.headers.has(block)) {
      code.get(FUEL);
      this.#ifNegative(() => this.#leave(first));
    }
    for (let index = start; index < end; index++)
      this.#emitStep(first + index - start, plan.steps[index]);

    const last = plan.steps[end - 1];
    if (successors.length === 0) {
      code.op(Op.Unreachable);
      return;
    }
    this.#addFuel(-this.#spent);
    if (last.op === Opcode.Branch) this.#emitBranch(block, last.args[0], jump);
    else jump(successors[successors.length - 1]);
  }

  #emitBranch(block: number, condition: number, jump: Jump): void {
    const { code } = this;
    const { successors } = this.#plan.blocks[block];
    const choice = findChoice(this.#plan, block, this.#variables.kinds);
    this.#variables.push(condition, WORD);
    if (!choice || this.#hasBreakpoint(choice.block)) {
      code.if(() => jump(successors[0]));
      return jump(successors[successors.length - 1]);
    }
    if (!choice.when) code.op(Op.I32Eqz);
    code.set(this.#scratch);
    emitChoice(code, this.#variables, choice.steps, this.#scratch);
    code.get(FUEL).get(this.#scratch).i32(choice.count).op(Op.I32Mul).op(Op.I32Sub).set(FUEL);
    jump(choice.join);
  }

  #hasBreakpoint(block: number): boolean {
    const { blocks, routine } = this.#plan;
    for (let index = blocks[block].start; index < blocks[block].end; index++) {
      if (this.linkage.breakpoints.has(routine.start + index)) return true;
    }
    return false;
  }

  #emitStep(pc: number, step: Step): void {
    const { code, linkage } = this;
    const variables = this.#variables;
    const kindsBefore = step.args.map((slot) => variables.kinds[slot]);
    const done = code.open();
    const failed = code.open();
    const used = new Set<Label>();
    const exit = (): Label => (used.add(failed), failed);

    step.args.forEach((slot, index) => variables.require(slot, step.accepts[index], exit));
    if (step.op === Opcode.Call) this.#emitCall(pc, step, exit);
    else if (step.op === Opcode.End || step.op === Opcode.Return || step.op === Opcode.ReturnValue)
      this.#emitReturn(step, exit);
    else if (step.op !== Opcode.Jump && step.op !== Opcode.Branch) {
      emitStep(
        {
          code,
          variables,
          extents: this.#extents,
          imports: linkage.imports,
          pc,
          scratch: this.#scratch,
          exit,
        },
        step,
      );
    }

    if (used.size > 0) code.br(done);
    code.end();
    step.args.forEach((slot, index) => (variables.kinds[slot] = kindsBefore[index]));
    if (used.size > 0) this.#leave(pc);
    code.end();
    this.#extents.follow(step);
    applyStep(variables.kinds, step);
    if (isCounted(step.op)) this.#spent++;
  }

  #emitCall(pc: number, { callee, args, accepts, dest, result }: Step, exit: () => Label): void {
    const { code, linkage } = this;
    const direct = callee && linkage.callees.get(callee);
    if (!callee || !direct || returnKinds(callee) & ~result) {
      code.br(exit());
      return;
    }
    const pushArguments = (): void =>
      args.forEach((slot, at) => this.#variables.pushValue(slot, accepts[at]));
    const takeResult = (): void => {
      if (dest !== NO_SLOT) this.#variables.popValue(dest, returnKinds(callee));
    };
    const body = this.body.inlined.get(pc);
    if (body) return this.#emitInlined(pc, body, pushArguments, takeResult);
    code.get(FUEL).get(this.#room);
    pushArguments();
    code.call(direct.index);
    takeResult();
    code.tee(FUEL);
    this.#ifNegative(() => this.#leave(pc, direct.recordSize));
  }

  #emitInlined(pc: number, body: Body, pushArguments: () => void, takeResult: () => void): void {
    const { code } = this;
    code.block((returned) => {
      code.block((left) => {
        const inner = new RoutineEmitter(code, body, this.linkage, {
          resume() {
            takeResult();
            code.br(returned);
          },
          leave: () => code.br(left),
        });
        pushArguments();
        inner.#takeArguments();
        inner.#emitCalled(this.#room);
      });
      this.#leave(pc, body.recordSize);
    });
  }

  #emitReturn({ op, args }: Step, exit: () => Label): void {
    const { code } = this;
    const plan = this.#plan;
    const kinds = returnKinds(plan.routine);
    const hasResult = plan.routine.source.type !== undefined;
    if (this.form === "resume" || hasResult !== args.length > 0) {
      code.br(exit());
      return;
    }
    if (hasResult) this.#variables.require(args[0], kinds, exit);
    this.#addFuel(plan.reserve - this.#spent - Number(isCounted(op)));
    if (this.form === "direct") code.get(FUEL);
    if (hasResult) this.#variables.pushValue(args[0], kinds);
    if (this.form === "direct") code.op(Op.Return);
    else this.form.resume();
  }

  /** Writes this call's record and returns. With the size of a callee's, that one has left already. */
  #leave(pc: number, calleeSize?: number): void {
    const isCalling = calleeSize !== undefined;
    const { code } = this;
    const plan = this.#plan;
    const kept = isCalling ? plan.kept.across(pc) : plan.kept.before(pc);
    const slots = assignedOf(kept, this.#variables.kinds);
    const refund = plan.reserve - this.#spent - Number(isCalling);
    const site = this.linkage.sites.push({ pc, slots, refund, calleeSize }) - 1;
    const pushRecord = (): Code => (this.form === "resume" ? code.i32(ROOT) : code.get(this.#room));
    pushRecord().i32(site).access(Access.I32Store);
    for (const slot of slots) this.#variables.store(slot, pushRecord);
    if (!isCalling) code.i32(FUEL_ADDRESS).get(FUEL).access(Access.I32Store);
    if (typeof this.form !== "string") return this.form.leave();
    if (this.form === "direct") {
      code.i32(LEAVING);
      for (const part of partsOf(returnKinds(plan.routine))) pushZero(code, part);
    }
    code.op(Op.Return);
  }

  #addFuel(amount: number): void {
    if (amount !== 0) this.code.get(FUEL).i32(amount).op(Op.I32Add).set(FUEL);
  }

  #ifNegative(then: () => void): void {
    this.code.i32(0).op(Op.I32LtS).if(then);
  }
}
