import { Access, Op, ValueType, type Code, type Label } from "@vm/wasm";
import { VALUE_SIZE, type Layout } from "../machine/layout.js";
import { Mark } from "../machine/processor.js";
import { Kind } from "../machine/store.js";
import { Parameter, type Transfer } from "./transfer.js";
import type { Emit, Sort, Value, Values } from "./values.js";

/** What a frame needs of the function that it is in. */
export interface Context {
  code: Code;
  values: Values;
  transfer: Transfer;
  layout: Layout;
  isStrict: boolean;
  /** The local that has the address of the value of the cell at mp. */
  valuesAt: number;
  /** Where to branch to give the instruction to the interpreter. WebAssembly's stack must be empty. */
  retreat(): Label;
}

/** Cells by their offset from mp. */
export type Cells = Map<number, Value>;

const { I32, I64, F64 } = ValueType;
/** More cells than this are cleared by `memory.fill`. */
const MAX_CLEARED_IN_LINE = 12;

/** The kinds that compiled code takes for each sort. It leaves a return address to the interpreter. */
const SORTS: Record<Sort, { first: Kind; last: Kind; type: ValueType }> = {
  ordinal: { first: Kind.Address, last: Kind.Integer, type: I32 },
  real: { first: Kind.Real, last: Kind.Real, type: F64 },
  set: { first: Kind.Set, last: Kind.Set, type: I64 },
};

/**
 * The store, as one block sees it. Operands stay in locals, and their kinds are mostly known.
 * A popped cell keeps its contents, which a program or a snapshot can see, so the last value that
 * each operand cell has had is written when control leaves the block.
 */
export class Frame {
  /** The cells whose contents are in locals. */
  #known: Cells = new Map();
  /** Those of them that memory does not have yet. */
  #unwritten: Cells = new Map();

  constructor(
    private readonly context: Context,
    /** sp - mp. */
    public top: number,
  ) {}

  /** A copy of the cells that memory lacks now. */
  get unwritten(): Cells {
    return new Map(this.#unwritten);
  }

  push(value: Value): void {
    this.replace(++this.top, value);
  }

  pop(): Value {
    return this.at(this.top--);
  }

  /** A cell of the frame. `type` is the best way to load it, and any gives the same bits. */
  at(offset: number, type: ValueType = I64): Value {
    const value = this.#known.get(offset) ?? this.#read(this.context.values.inFrame(offset), type);
    this.#known.set(offset, value);
    return value;
  }

  /** Changes an operand cell. */
  replace(offset: number, value: Value): void {
    this.#known.set(offset, value);
    this.#unwritten.set(offset, value);
  }

  /** Gives the instruction to the interpreter if a condition holds. */
  retreatIf(condition: Emit): void {
    const label = this.context.retreat();
    condition();
    this.context.code.brIf(label);
  }

  /** Retreats unless a value has exactly this kind. */
  requireKind(value: Value, kind: Kind): void {
    if (value.kind === kind) return;
    this.retreatIf(() => {
      this.context.values.emitKind(value);
      this.context.code.i32(kind).op(Op.I32Ne);
    });
  }

  /** Retreats unless a value is of a sort, and returns what emits it as that. */
  require(value: Value, sort: Sort): Emit {
    const { code, values, isStrict } = this.context;
    const { kind } = value;
    const { first, last, type } = SORTS[sort];
    if (typeof kind === "number") {
      const isRight = kind === Kind.Unset ? !isStrict : kind >= first && kind <= last;
      if (!isRight) code.br(this.context.retreat());
    } else if (value.checked !== sort) {
      const label = this.context.retreat();
      const lowest = !isStrict && sort === "ordinal" ? Kind.Unset : first;
      const retreat = (): unknown => code.get(kind.local).brIf(label);
      code.get(kind.local).i32(lowest).op(Op.I32Sub);
      code.i32(last - lowest).op(Op.I32GtU);
      if (isStrict || lowest === Kind.Unset) code.brIf(label);
      else code.if(retreat);
      value.checked = sort;
    }
    return () => values.emitAs(value, type);
  }

  /** The cell at an address. */
  load(address: Value, type: ValueType = I64): Value {
    if (this.#isInUse(address.offset)) return this.at(address.offset, type);
    return this.#read(this.#check(address), type);
  }

  /** Writes the cell at an address, after which the instruction cannot retreat. */
  store(address: Value, value: Value): void {
    const { offset } = address;
    if (this.#isInUse(offset)) {
      this.#write(address, value);
      this.#known.set(offset, value);
      this.#unwritten.delete(offset);
    } else {
      this.#write(this.#check(address), value);
      this.#known = this.unwritten;
    }
  }

  /** The address of a cell in the frame that is `level` static links away. */
  addressOf(level: number, offset: number): Value {
    const { code, values, isStrict } = this.context;
    if (level === 0) return values.inFrame(offset);
    const link = this.addressOf(level - 1, Mark.StaticLink);
    if (isStrict) {
      this.retreatIf(() => {
        link.emit();
        code.i32(Mark.StaticLink).op(Op.I32Eq);
      });
    }
    const base = this.require(this.load(link), "ordinal");
    return values.computed(Kind.Address, () => {
      base();
      code.i32(offset).op(Op.I32Add);
    });
  }

  /** Writes cells to memory on a path that leaves the block. */
  write(cells: Cells = this.#unwritten): void {
    for (const [offset, value] of cells) this.#write(this.context.values.inFrame(offset), value);
  }

  /** Moves sp, and makes any new cells unset. Memory then has every cell. */
  resize(top: number): void {
    const { code, values } = this.context;
    const unset = values.constant(Kind.Unset, 0);
    const isShort = top - this.top <= MAX_CLEARED_IN_LINE;
    while (isShort && this.top < top) this.push(unset);
    this.write();
    this.#unwritten.clear();
    if (!isShort) {
      const first = values.inFrame(this.top + 1);
      const count = top - this.top;
      code.i32(this.#kindAt(first)).op(Op.I32Add).i32(Kind.Unset).i32(count).fill();
      code
        .i32(this.#valueAt(first))
        .op(Op.I32Add)
        .i32(0)
        .i32(VALUE_SIZE * count)
        .fill();
      this.#known.clear();
    }
    this.top = top;
  }

  #isInUse(offset: number | undefined): offset is number {
    return offset !== undefined && offset <= this.top;
  }

  /** Retreats unless the guest may use an address, and memory has what its cell holds. */
  #check(address: Value): Value {
    const { code, values, layout, isStrict } = this.context;
    const emit = this.require(address, "ordinal");
    const label = this.context.retreat();
    const offsets = [...this.#unwritten.keys(), this.top + 1];
    const compare = (op: Op, limit: Emit): Code => {
      emit();
      limit();
      return code.op(op);
    };
    compare(Op.I32GeU, values.inFrame(Math.min(...offsets)).emit);
    if (isStrict) code.brIf(label);
    else {
      code.if(() => {
        compare(Op.I32LeU, values.inFrame(Math.max(...offsets)).emit).brIf(label);
        compare(Op.I32GeU, () => code.i32(layout.size)).brIf(label);
      });
    }
    return { kind: Kind.Address, type: I32, emit };
  }

  #read(address: Value, type: ValueType): Value {
    const { code, values } = this.context;
    const local = values.keep(I32, () => code.access(Access.I32Load8U, this.#kindAt(address)));
    const access = type === F64 ? Access.F64Load : Access.I64Load;
    return values.computed({ local }, () => code.access(access, this.#valueAt(address)), type);
  }

  /** All eight bytes are written, since a processor stalls on a load that is wider than the store. */
  #write(address: Value, value: Value): void {
    const { code, values } = this.context;
    const kindAt = this.#kindAt(address);
    values.emitKind(value);
    code.access(Access.I32Store8, kindAt);
    const valueAt = this.#valueAt(address);
    values.emitAs(value, value.type === F64 ? F64 : I64);
    code.access(value.type === F64 ? Access.F64Store : Access.I64Store, valueAt);
  }

  /** Emits the part of the address of a cell's kind that varies, and returns the rest. */
  #kindAt({ offset, emit }: Value): number {
    const { code, layout } = this.context;
    if (offset === undefined) emit();
    else code.get(Parameter.Mp);
    return layout.kindsAt + (offset ?? 0);
  }

  /** The same for its value. */
  #valueAt({ offset, emit }: Value): number {
    const { code, valuesAt } = this.context;
    if (offset !== undefined) {
      code.get(valuesAt);
      return VALUE_SIZE * offset;
    }
    emit();
    code.i32(VALUE_SIZE).op(Op.I32Mul);
    return 0;
  }
}
