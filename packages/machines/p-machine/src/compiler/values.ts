import { Op, ValueType, type Code } from "@vm/wasm";
import { Kind } from "../machine/store.js";
import { Parameter } from "./transfer.js";

/** Emits code that leaves one number on WebAssembly's stack. */
export type Emit = () => unknown;

/** What an instruction wants an operand to be. */
export type Sort = "ordinal" | "real" | "set";

/** What compiled code has in place of a cell. It stays the same to the end of its block. */
export interface Value {
  /** Its kind, or the local that has it if that is known only at run time. */
  kind: Kind | { local: number };
  /** What `emit` gives. An I64 or an F64 may be the bits of anything. */
  type: ValueType;
  emit: Emit;
  /** The number, if it is a constant ordinal. */
  constant?: number;
  /** How far it is from mp, if it is an address in the current frame. */
  offset?: number;
  /** Whether it is sure to be 0 or 1. */
  isBit?: boolean;
  /** What its kind has been checked for. */
  checked?: Sort;
}

const { I32, I64, F64 } = ValueType;

/** Makes the values of one function, and converts between their types. */
export class Values {
  /** The locals of each type, and how many of them the current block has used. */
  readonly #pools = new Map<ValueType, { locals: number[]; used: number }>();

  constructor(private readonly code: Code) {}

  /** How many locals they have needed. */
  get localCount(): number {
    return [...this.#pools.values()].reduce((count, { locals }) => count + locals.length, 0);
  }

  /** Ends the life of every value, so that the next block can use their locals. */
  release(): void {
    for (const pool of this.#pools.values()) pool.used = 0;
  }

  /** Works a number out now, and returns the local that keeps it. */
  keep(type: ValueType, emit: Emit): number {
    const pool = this.#pools.get(type) ?? { locals: [], used: 0 };
    this.#pools.set(type, pool);
    const local = (pool.locals[pool.used++] ??= this.code.local(type));
    emit();
    this.code.set(local);
    return local;
  }

  /** A value that is worked out now. */
  computed(kind: Value["kind"], emit: Emit, type = typeOf(kind)): Value {
    const local = this.keep(type, emit);
    return { kind, type, emit: () => this.code.get(local) };
  }

  /** An ordinal, or a string. */
  constant(kind: Kind, constant: number): Value {
    return { kind, type: I32, emit: () => this.code.i32(constant), constant };
  }

  /** The address of a cell of the current frame. */
  inFrame(offset: number): Value {
    const emit = (): unknown => this.code.get(Parameter.Mp).i32(offset).op(Op.I32Add);
    return { kind: Kind.Address, type: I32, emit, offset };
  }

  /** Emits a value's bits as another type. */
  emitAs(value: Value, type: ValueType): void {
    const { code } = this;
    value.emit();
    if (value.type === type) return;
    if (value.type !== I64) code.op(value.type === I32 ? Op.I64ExtendI32U : Op.I64ReinterpretF64);
    if (type !== I64) code.op(type === I32 ? Op.I32WrapI64 : Op.F64ReinterpretI64);
  }

  emitKind({ kind }: Value): void {
    if (typeof kind === "number") this.code.i32(kind);
    else this.code.get(kind.local);
  }
}

function typeOf(kind: Value["kind"]): ValueType {
  if (kind === Kind.Real) return F64;
  return kind === Kind.Set ? I64 : I32;
}
