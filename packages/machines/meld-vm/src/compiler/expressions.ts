import { Access, Op, type Code } from "@vm/wasm";
import { CELL_SIZE, KIND_AT, TAG_AT, type Kind } from "./layout.js";

// WebAssembly's expressions as trees, so that generated code reads in the usual order.

export interface Expression {
  /** Emits the code that pushes its value. */
  push(code: Code): void;
}

/** A number is a 32-bit constant. */
export type Value = Expression | number;

export interface Variable extends Expression {
  assign(code: Code, value: Value): void;
}

export function push(code: Code, value: Value): void {
  if (typeof value === "number") code.i32(value);
  else value.push(code);
}

export class Local implements Variable {
  constructor(private readonly index: number) {}

  push(code: Code): void {
    code.get(this.index);
  }

  assign(code: Code, value: Value): void {
    push(code, value);
    code.set(this.index);
  }
}

class Location implements Variable {
  constructor(
    private readonly load: Access,
    private readonly store: Access,
    private readonly base: Value,
    private readonly offset: number,
  ) {}

  push(code: Code): void {
    push(code, this.base);
    code.access(this.load, this.offset);
  }

  assign(code: Code, value: Value): void {
    push(code, this.base);
    push(code, value);
    code.access(this.store, this.offset);
  }
}

class Application implements Expression {
  constructor(
    private readonly op: Op,
    private readonly left: Value,
    private readonly right: Value | undefined,
  ) {}

  push(code: Code): void {
    push(code, this.left);
    if (this.right !== undefined) push(code, this.right);
    code.op(this.op);
  }
}

export function apply(op: Op, left: Value, right?: Value): Expression {
  return new Application(op, left, right);
}

export const add = (left: Value, right: Value): Expression => apply(Op.I32Add, left, right);
export const subtract = (left: Value, right: Value): Expression => apply(Op.I32Sub, left, right);
export const multiply = (left: Value, right: Value): Expression => apply(Op.I32Mul, left, right);
export const equal = (left: Value, right: Value): Expression => apply(Op.I32Eq, left, right);
export const unequal = (left: Value, right: Value): Expression => apply(Op.I32Ne, left, right);
export const less = (left: Value, right: Value): Expression => apply(Op.I32LtS, left, right);
export const both = (left: Value, right: Value): Expression => apply(Op.I32And, left, right);
export const either = (left: Value, right: Value): Expression => apply(Op.I32Or, left, right);
export const not = (value: Value): Expression => apply(Op.I32Eqz, value);
export const toDouble = (value: Value): Expression => apply(Op.F64ConvertI32S, value);

/** The 32 bits at `offset`, from `base` if there is one. */
export function word(offset: number, base: Value = 0): Variable {
  return new Location(Access.I32Load, Access.I32Store, base, offset);
}

export function byte(offset: number, base: Value = 0): Variable {
  return new Location(Access.I32Load8U, Access.I32Store8, base, offset);
}

/** A cell in memory, and the ways to look at it. */
export class Slot {
  constructor(
    private readonly offset: number,
    private readonly base: Value = 0,
  ) {}

  get address(): Value {
    return this.base === 0 ? this.offset : add(this.base, this.offset);
  }

  get bits(): Variable {
    return new Location(Access.I64Load, Access.I64Store, this.base, this.offset);
  }

  get number(): Variable {
    return new Location(Access.F64Load, Access.F64Store, this.base, this.offset);
  }

  get pointer(): Variable {
    return word(this.offset, this.base);
  }

  get tag(): Variable {
    return word(this.offset + TAG_AT, this.base);
  }

  get kind(): Expression {
    return new Location(Access.I32Load16U, Access.I32Store16, this.base, this.offset + KIND_AT);
  }

  get isNoNumber(): Expression {
    return apply(Op.F64Ne, this.number, this.number);
  }

  is(kind: Kind): Expression {
    return equal(this.kind, kind);
  }

  isNot(kind: Kind): Expression {
    return unequal(this.kind, kind);
  }

  /** The cell at an offset in what this one points to. */
  follow(offset: number): Slot {
    return new Slot(offset, this.pointer);
  }

  /** The cell so many places further on. */
  plus(cells: number): Slot {
    return new Slot(this.offset + CELL_SIZE * cells, this.base);
  }
}
