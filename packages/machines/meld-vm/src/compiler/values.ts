import { Op } from "@vm/wasm";
import { REGISTER_COUNT, type Limits } from "../limits.js";
import type { Type } from "../model.js";
import type { Body, Routine, Routines } from "./body.js";
import { add, apply, both, equal, less, multiply, not, Slot } from "./expressions.js";
import { toDouble, unequal, word, type Value, type Variable } from "./expressions.js";
import { At, CELL_SIZE, Kind, PairAt, registerAt } from "./layout.js";
import { MAX_COUNT, MAX_STACK_CELLS, MAX_VALUE_SIZE, MISSES_PER_STEP } from "./limits.js";
import type { Pool } from "./pool.js";

/** What compiled code does with values and with the stack. */
export class Values {
  /** Whether the cells at two addresses hold the same value. */
  readonly areSame: Routine;
  /** Makes a pair with a tag of the cells at two addresses, as the result. */
  readonly pair: Routine;
  /** Checks the result against the limits, given how many of its cells are new. */
  readonly made: Routine;
  readonly pushRegisters: Routine;
  readonly popRegisters: Routine;

  constructor(
    routines: Routines,
    private readonly growHeap: Routine,
    private readonly pool: Pool,
    private readonly limits: Limits,
    private readonly registerCount: number,
  ) {
    this.areSame = routines.define(2, (...args) => this.#areSame(...args));
    this.pair = routines.define(3, (...args) => this.#pair(...args));
    this.made = routines.define(1, (...args) => this.#made(...args));
    this.pushRegisters = routines.define(0, (body) => this.#pushRegisters(body));
    this.popRegisters = routines.define(0, (body) => this.#popRegisters(body));
  }

  /** Points a variable at new bytes of the heap, which may hold anything. */
  allocate(body: Body, pointer: Variable, size: Value): void {
    const top = word(At.HeapTop);
    body.set(pointer, top);
    body.set(top, add(pointer, size));
    body.if(less(word(At.HeapEnd), top), () => body.call(this.growHeap, top));
  }

  /** Gives up unless a cell is of a type. It needs no code if the cell is `known` to be of a like one. */
  check(body: Body, slot: Slot, type: Type, known?: Type): void {
    if (known && this.#implies(known, type)) return;
    const { number } = slot;
    const differsFrom = (value: Value): Value => apply(Op.F64Ne, number, value);
    if (typeof type === "object") {
      const hasOtherTag = unequal(slot.tag, this.pool.tagOf(type));
      body.giveUpIf("list" in type ? both(hasOtherTag, slot.isNot(Kind.Nil)) : hasOtherTag);
    } else if (type === "int") {
      body.giveUpIf(differsFrom(toDouble(apply(Op.I32TruncF64S, number))));
    } else if (type === "node") {
      body.giveUpIf(differsFrom(apply(Op.F64ConvertI32U, apply(Op.I32TruncF64U, number))));
    } else if (type === "bool") {
      body.giveUpIf(both(differsFrom(toDouble(0)), differsFrom(toDouble(1))));
    } else {
      body.giveUpIf(type === "float" ? slot.isNoNumber : slot.isNot(Kind.String));
    }
  }

  /** Adds cells to the stack, and returns the first of them. */
  grow(body: Body, count: number, top: Variable): Slot {
    const end = At.Stack + CELL_SIZE * Math.min(this.limits.maxStack, MAX_STACK_CELLS);
    body.set(top, word(At.StackTop));
    body.if(equal(top, At.Stack), () => body.set(word(At.ScratchCount), 0));
    body.increase(word(At.StackTop), CELL_SIZE * count);
    body.giveUpIf(less(end, word(At.StackTop)));
    return new Slot(0, top);
  }

  /** Takes cells off the stack, and returns the deepest of them. */
  shrink(body: Body, count: number): Slot {
    body.increase(word(At.StackTop), -CELL_SIZE * count);
    body.giveUpIf(less(word(At.StackTop), At.Stack));
    return new Slot(0, word(At.StackTop));
  }

  #implies(known: Type, type: Type): boolean {
    if (typeof known === "object")
      return typeof type === "object" && this.pool.tagOf(known) === this.pool.tagOf(type);
    return known === type || (type === "float" && known !== "string");
  }

  #areSame(body: Body, ...[leftAt, rightAt]: Variable[]): void {
    const [left, right] = [new Slot(0, leftAt), new Slot(0, rightAt)];
    body.while(apply(Op.I64Ne, left.bits, right.bits), () => {
      const isCompound = apply(Op.I32LeU, add(left.kind, -Kind.List), Kind.Struct - Kind.List);
      body.if(not(both(isCompound, equal(left.kind, right.kind))), () =>
        body.return(apply(Op.F64Eq, left.number, right.number)),
      );
      countMiss(body);
      const heads = [left, right].map((slot) => slot.follow(PairAt.Head).address);
      body.if(not(this.areSame.call(...heads)), () => body.return(0));
      body.set(leftAt, left.follow(PairAt.Tail).address);
      body.set(rightAt, right.follow(PairAt.Tail).address);
    });
    body.return(1);
  }

  #pair(body: Body, ...[tag, headAt, tailAt]: Variable[]): void {
    const [head, tail] = [new Slot(0, headAt), new Slot(0, tailAt)];
    const pair = body.local();
    const size = body.local(1);
    this.allocate(body, pair, PairAt.End);
    addSize(body, size, head);
    addSize(body, size, tail);
    body.copy(new Slot(PairAt.Head, pair), head);
    body.copy(new Slot(PairAt.Tail, pair), tail);
    body.set(word(PairAt.Size, pair), size);
    body.set(word(PairAt.Handle, pair), 0);
    body.point(new Slot(At.Result), tag, pair);
  }

  #made(body: Body, ...[cells]: Variable[]): void {
    const { maxValueSize, maxCells } = this.limits;
    const size = body.local();
    addSize(body, size, new Slot(At.Result));
    body.giveUpIf(less(Math.min(maxValueSize, MAX_VALUE_SIZE), size));
    const scratch = word(At.ScratchCount);
    body.set(scratch, multiply(add(scratch, cells), unequal(word(At.StackTop), At.Stack)));
    body.giveUpIf(less(Math.min(maxCells, MAX_COUNT), scratch));
  }

  #pushRegisters(body: Body): void {
    const first = this.grow(body, REGISTER_COUNT, body.local());
    for (let index = 0; index < REGISTER_COUNT; index++)
      body.copy(first.plus(index), new Slot(registerAt(index)));
  }

  /** The registers that no instruction names stay 0, since nothing clears them or puts them back. */
  #popRegisters(body: Body): void {
    const first = new Slot(0, body.local(this.shrink(body, REGISTER_COUNT).address));
    for (let index = 0; index < REGISTER_COUNT; index++) {
      if (index < this.registerCount) body.copy(new Slot(registerAt(index)), first.plus(index));
      else body.giveUpIf(not(apply(Op.I64Eqz, first.plus(index).bits)));
    }
  }
}

/** Adds the cells that a value takes beyond its own place. */
function addSize(body: Body, total: Variable, slot: Slot): void {
  const hasSize = apply(Op.I32LeU, add(slot.kind, -Kind.String), Kind.Struct - Kind.String);
  body.if(hasSize, () => body.increase(total, word(PairAt.Size, slot.pointer)));
}

/** Counts something that a search has looked at in vain, and gives up if there is too much of that. */
export function countMiss(body: Body): void {
  body.increase(word(At.Patience), -1);
  body.giveUpIf(less(word(At.Patience), multiply(word(At.Fuel), MISSES_PER_STEP)));
}
