import {
  Access,
  emitControlFlow,
  Op,
  ValueType,
  type Code,
  type Jump,
  type Label,
  type Signature,
} from "@vm/wasm";
import { isCounted, NO_SLOT, Opcode, type Routine, type Step } from "../machine/image.js";
import { kindsOf } from "../machine/values.js";
import type { Imports } from "./context.js";
import { applyStep, assignedOf, returnKinds, type Plan } from "./plan.js";
import { emitStep } from "./steps.js";
import {
  FLOAT,
  FLOOR,
  FUEL_ADDRESS,
  LONG,
  partsOf,
  ROOT,
  sizeOfRecord,
  WORD,
  type Site,
} from "./transfer.js";
import { pushLiteral, Variables } from "./variables.js";

/** What the functions of one module share. */
export interface Linkage {
  imports: Imports;
  /** The index of each compiled function's direct form. */
  callees: Map<Routine, number>;
  sites: Site[];
  /** A block that holds one of these addresses is left to the interpreter. */
  breakpoints: ReadonlySet<number>;
}

// The first parameters of both forms.
/** The steps left, beyond those that the open calls have set aside. */
const FUEL = 0;
/** The address below which the records of further calls go. */
const ROOM = 1;
/** Only in the resuming form: which of its entry blocks to start at. */
const START = 2;

/** Returned in place of the fuel when the run is leaving compiled code. */
const LEAVING = -1;

const { I32 } = ValueType;

/** The form that compiled code calls: `(fuel, room, …arguments) → (fuel, …result)`. */
export function directSignature(routine: Routine): Signature {
  const parameters = routine.source.args.flatMap(({ type }) => partsOf(kindsOf(type)));
  return {
    parameters: [I32, I32, ...parameters.map(({ type }) => type)],
    results: [I32, ...partsOf(returnKinds(routine)).map(({ type }) => type)],
  };
}

/** The form that the interpreter calls. It takes its variables from a record, and never returns one. */
export const RESUME_SIGNATURE: Signature = { parameters: [I32, I32, I32], results: [] };

/** The blocks at which the resuming form can start. */
export function entryBlocks(plan: Plan): number[] {
  return [...new Set([0, ...plan.headers])];
}

/**
 * Emits one form of a function. Compiled code never faults: at anything unusual, each open call
 * writes its record and returns, and the interpreter takes over just before that step.
 *
 * A call sets aside enough fuel to reach its next check, so a block pays only as it ends, and only
 * loop headers and calls test what is left.
 */
export class RoutineEmitter {
  readonly #variables: Variables;
  readonly #scratch: number;
  /** The counted steps of the current block that have been emitted. */
  #spent = 0;

  constructor(
    private readonly code: Code,
    private readonly plan: Plan,
    private readonly linkage: Linkage,
    private readonly form: "direct" | "resume",
  ) {
    this.#variables = new Variables(code, plan.constants);
    this.#scratch = code.local(I32);
  }

  emit(): void {
    const { code, plan } = this;
    this.#addFuel(-plan.reserve);
    if (this.form === "direct") this.#takeArguments();
    const { successors, blocks } = plan;
    if (this.form === "direct") {
      const graph = { successors, entries: [0] };
      return emitControlFlow(code, graph, code.local(I32), (block, jump) =>
        this.#emitBlock(block, jump),
      );
    }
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
      jump(block);
    });
  }

  #takeArguments(): void {
    const { code, plan } = this;
    const pc = this.#begin(0);
    let local = ROOM + 1;
    plan.routine.source.args.forEach(({ type }, slot) => {
      for (const part of partsOf(kindsOf(type))) this.#variables.bind(slot, part, local++);
      this.#variables.noteTag(slot, kindsOf(type));
    });
    code.get(ROOM).i32(sizeOfRecord(plan.routine)).op(Op.I32Sub).tee(ROOM);
    code.i32(FLOOR).op(Op.I32Sub).get(FUEL).op(Op.I32Or);
    this.#ifNegative(() => this.#leave(pc));
  }

  /** Returns the block's address. */
  #begin(block: number): number {
    const { kindsAtEntry, blocks, routine } = this.plan;
    this.#variables.kinds = Uint8Array.from(kindsAtEntry[block] ?? []);
    this.#spent = 0;
    return routine.start + blocks[block].start;
  }

  #emitBlock(block: number, jump: Jump): void {
    const { code, plan } = this;
    const { start, end, successors } = plan.blocks[block];
    const first = this.#begin(block);
    for (let pc = first; pc < first + end - start; pc++) {
      if (this.linkage.breakpoints.has(pc)) return this.#leave(first);
    }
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
    if (last.op === Opcode.Branch)
      this.#variables.push(last.args[0], WORD).if(() => jump(successors[0]));
    jump(successors[successors.length - 1]);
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
        { code, variables, imports: linkage.imports, pc, scratch: this.#scratch, exit },
        step,
      );
    }

    if (used.size > 0) code.br(done);
    code.end();
    step.args.forEach((slot, index) => (variables.kinds[slot] = kindsBefore[index]));
    if (used.size > 0) this.#leave(pc);
    code.end();
    applyStep(variables.kinds, step);
    if (isCounted(step.op)) this.#spent++;
  }

  #emitCall(pc: number, { callee, args, accepts, dest, result }: Step, exit: () => Label): void {
    const { code } = this;
    const index = callee && this.linkage.callees.get(callee);
    if (!callee || index === undefined || returnKinds(callee) & ~result) {
      code.br(exit());
      return;
    }
    code.get(FUEL).get(ROOM);
    args.forEach((slot, at) => this.#variables.pushValue(slot, accepts[at]));
    code.call(index);
    if (dest !== NO_SLOT) this.#variables.popValue(dest, returnKinds(callee));
    code.tee(FUEL);
    this.#ifNegative(() => this.#leave(pc, callee));
  }

  #emitReturn({ op, args }: Step, exit: () => Label): void {
    const { code, plan } = this;
    const kinds = returnKinds(plan.routine);
    const hasResult = plan.routine.source.type !== undefined;
    if (this.form === "resume" || hasResult !== args.length > 0) {
      code.br(exit());
      return;
    }
    if (hasResult) this.#variables.require(args[0], kinds, exit);
    code
      .get(FUEL)
      .i32(plan.reserve - this.#spent - Number(isCounted(op)))
      .op(Op.I32Add);
    if (hasResult) this.#variables.pushValue(args[0], kinds);
    code.op(Op.Return);
  }

  /** Writes this call's record and returns. With a callee, that one has left already. */
  #leave(pc: number, callee?: Routine): void {
    const { code, plan } = this;
    const kept = callee ? plan.kept.across(pc) : plan.kept.before(pc);
    const slots = assignedOf(kept, this.#variables.kinds);
    const refund = plan.reserve - this.#spent - (callee ? 1 : 0);
    const site = this.linkage.sites.push({ pc, slots, refund, callee }) - 1;
    const pushRecord = (): Code => (this.form === "direct" ? code.get(ROOM) : code.i32(ROOT));
    pushRecord().i32(site).access(Access.I32Store);
    for (const slot of slots) this.#variables.store(slot, pushRecord);
    if (!callee) code.i32(FUEL_ADDRESS).get(FUEL).access(Access.I32Store);
    if (this.form === "direct") {
      code.i32(LEAVING);
      for (const part of partsOf(returnKinds(plan.routine))) {
        pushLiteral(code, part === LONG ? 0n : part === FLOAT ? 0 : false);
      }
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
