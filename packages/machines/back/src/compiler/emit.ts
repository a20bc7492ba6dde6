import { Access, emitControlFlow, Op as Wasm, ValueType } from "@vm/wasm";
import type { Code, Jump, Label, Signature } from "@vm/wasm";
import type { Code as Program } from "../machine/code.js";
import { CELL_SIZE, Op } from "../opcodes.js";
import type { Block, Loop } from "./loops.js";
import * as transfer from "./transfer.js";

const { I32, I64 } = ValueType;

/** A loop's function returns the fuel that is left. `Top` and `Limit` are places in the window. */
export const SIGNATURE: Signature = { parameters: [I32, I32, I32, I32], results: [I32] };
enum Parameter {
  Block,
  Fuel,
  Top,
  Limit,
}

/**
 * The function that each word of memory or messages calls. It is given the place after the top of
 * the stack, works on the cells there, and returns 0 to leave the word to the interpreter.
 */
export type Services = ReadonlyMap<Op, number>;

const ARITHMETIC: Partial<Record<Op, Wasm>> = {
  [Op.Add]: Wasm.I64Add,
  [Op.Subtract]: Wasm.I64Sub,
  [Op.Multiply]: Wasm.I64Mul,
  [Op.Divide]: Wasm.I64DivS,
  [Op.Remainder]: Wasm.I64RemS,
};

/** Writes one loop as a function. Within a block, the cells of the stack are locals. */
export class LoopEmitter {
  readonly #pc: number;
  readonly #rounds: number;
  readonly #blockAt: Map<number, number>;
  readonly #places: Map<number, number>;
  /** Every block uses the same locals again. */
  readonly #locals: number[] = [];
  #used = 0;
  /** The locals that hold the stack, from the lowest cell that the block needs. */
  #stack: number[] = [];

  constructor(
    private readonly code: Code,
    private readonly program: Program,
    private readonly loop: Loop,
    private readonly services: Services,
  ) {
    this.#pc = code.local(I32);
    this.#rounds = code.local(I64);
    this.#blockAt = new Map(loop.blocks.map(({ start }, index) => [start, index]));
    this.#places = new Map(loop.variables.map((slot, at) => [slot, transfer.variableAt(at)]));
  }

  emit(): void {
    const { code } = this;
    const { blocks } = this.loop;
    const successors = blocks.map((block) =>
      this.#targetsOf(block).flatMap((pc) => this.#blockAt.get(pc) ?? []),
    );
    code.i32(0).access(Access.F64Load, transfer.ROUNDS_AT).op(Wasm.I64TruncF64S).set(this.#rounds);
    code.block((exit) => {
      const graph = { successors, entries: [...blocks.keys()] };
      emitControlFlow(code, graph, Parameter.Block, (index, jump) => {
        this.#emitBlock(blocks[index], jump, exit);
      });
    });
    code.i32(0).get(this.#pc).access(Access.I32Store, transfer.PC_AT);
    code.i32(0).get(Parameter.Top).access(Access.I32Store, transfer.TOP_AT);
    code.i32(0).get(this.#rounds).op(Wasm.F64ConvertI64S);
    code.access(Access.F64Store, transfer.ROUNDS_AT);
    code.get(Parameter.Fuel);
  }

  #targetsOf({ end, isCompiled }: Block): number[] {
    const last: Op = this.program.ops[end - 1];
    if (!isCompiled) return [];
    if (last === Op.Loop) return [this.loop.start];
    return last === Op.If ? [end, this.program.operands[end - 1]] : [end];
  }

  #emitBlock(block: Block, jump: Jump, exit: Label): void {
    const { code } = this;
    const { start, end } = block;
    const goTo = (pc: number): void => {
      const target = this.#blockAt.get(pc);
      if (target === undefined) code.i32(pc).set(this.#pc).br(exit);
      else jump(target);
    };
    code.i32(start).set(this.#pc);
    if (!block.isCompiled) return void code.br(exit);

    this.#emitChecks(block, exit);
    code
      .get(Parameter.Fuel)
      .i32(end - start)
      .op(Wasm.I32Sub)
      .set(Parameter.Fuel);
    const loaded = this.#loadStack(block.needs);
    for (let pc = start; pc < end; pc++) this.#emitInstruction(pc);
    const last: Op = this.program.ops[end - 1];
    const condition = last === Op.If ? this.#pop() : undefined;
    this.#storeStack(loaded);

    if (condition !== undefined) {
      code.get(condition).op(Wasm.I64Eqz);
      code.if(() => goTo(this.program.operands[end - 1]));
    } else if (last === Op.Loop) {
      code.get(this.#rounds).i64(1n).op(Wasm.I64Sub).tee(this.#rounds).i64(0n).op(Wasm.I64Ne);
      code.if(() => goTo(this.loop.start));
    }
    goTo(end);
  }

  /** Leaves unless the whole block can run. The last check may do the work of its first word. */
  #emitChecks({ start, end, needs, growth }: Block, exit: Label): void {
    const { code } = this;
    code
      .get(Parameter.Fuel)
      .i32(end - start)
      .op(Wasm.I32LtU)
      .brIf(exit);
    if (needs > 0) {
      code.get(Parameter.Top).i32(transfer.STACK_AT + CELL_SIZE * needs);
      code.op(Wasm.I32LtU).brIf(exit);
    }
    if (growth > 0) {
      this.#pushPlace(growth).get(Parameter.Limit).op(Wasm.I32GtU).brIf(exit);
    }
    const known = new Set<number>();
    for (let pc = start; pc < end; pc++) {
      const op: Op = this.program.ops[pc];
      if ((op !== Op.Fetch && op !== Op.Bind) || known.has(this.#placeOf(pc))) continue;
      known.add(this.#placeOf(pc));
      if (op === Op.Bind) continue;
      code.i32(this.#placeOf(pc)).access(Access.I32Load8U, transfer.IS_BOUND_OFFSET);
      code.op(Wasm.I32Eqz).brIf(exit);
    }

    const first: Op = this.program.ops[start];
    const service = this.services.get(first);
    if (service !== undefined) {
      code.get(Parameter.Top).call(service).op(Wasm.I32Eqz).brIf(exit);
    } else if (first === Op.Divide || first === Op.Remainder) {
      // WebAssembly traps on a divisor of 0, and on one of -1 with the lowest number.
      this.#pushPlace(-1).access(Access.I64Load).i64(1n).op(Wasm.I64Add);
      code.i64(2n).op(Wasm.I64LtU).brIf(exit);
    }
  }

  #emitInstruction(pc: number): void {
    const { code } = this;
    const stack = this.#stack;
    const op: Op = this.program.ops[pc];
    const arithmetic = ARITHMETIC[op];
    if (arithmetic !== undefined) {
      const [left, right] = stack.splice(-2);
      code.get(left).get(right).op(arithmetic);
      return this.#pushResult();
    }
    switch (op) {
      case Op.Push:
        code.i64(BigInt(this.program.instructions[pc].operand ?? 0));
        return this.#pushResult();
      case Op.Fetch:
        code.i32(this.#placeOf(pc)).access(Access.I64Load);
        return this.#pushResult();
      case Op.Receive:
        this.#pushPlace(0).access(Access.I64Load);
        return this.#pushResult();
      case Op.Bind:
        code.i32(this.#placeOf(pc)).get(this.#pop()).access(Access.I64Store);
        code.i32(this.#placeOf(pc)).i32(1).access(Access.I32Store8, transfer.IS_BOUND_OFFSET);
        break;
      case Op.Dup:
      case Op.Over:
        stack.push(stack[stack.length - (op === Op.Dup ? 1 : 2)]);
        break;
      case Op.Swap:
      case Op.Rot:
        stack.push(...stack.splice(op === Op.Swap ? -2 : -3, 1));
        break;
      case Op.Drop:
        stack.pop();
        break;
      case Op.Send:
      case Op.Write:
        stack.splice(-2);
        break;
      default:
        // `read` has left its result in the place of its address, and a jump ends its block.
        break;
    }
  }

  /** Returns the locals that the top cells are now in. */
  #loadStack(count: number): number[] {
    this.#used = 0;
    this.#stack = [];
    for (let offset = -count; offset < 0; offset++) {
      this.#pushPlace(offset).access(Access.I64Load);
      this.#pushResult();
    }
    return [...this.#stack];
  }

  #storeStack(loaded: number[]): void {
    this.#stack.forEach((local, index) => {
      if (local === loaded[index]) return;
      this.#pushPlace(index - loaded.length)
        .get(local)
        .access(Access.I64Store);
    });
    const change = this.#stack.length - loaded.length;
    if (change !== 0) this.#pushPlace(change).set(Parameter.Top);
  }

  /** Pushes the place that is so many cells after the top. */
  #pushPlace(cells: number): Code {
    return this.code
      .get(Parameter.Top)
      .i32(CELL_SIZE * cells)
      .op(Wasm.I32Add);
  }

  /** Moves WebAssembly's top value to a new local, which becomes the top cell. */
  #pushResult(): void {
    const local = (this.#locals[this.#used++] ??= this.code.local(I64));
    this.code.set(local);
    this.#stack.push(local);
  }

  #pop(): number {
    return this.#stack.splice(-1)[0];
  }

  #placeOf(pc: number): number {
    return this.#places.get(this.program.operands[pc]) ?? 0;
  }
}
