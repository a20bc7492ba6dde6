import type { Item } from "@vm/nxt-rxe";
import { Access, Op, ValueType, type Code } from "@vm/wasm";
import type { Kind } from "../data/scalars.js";
import { WORD } from "./layout.js";

// The emitter has no constants of type f32, so these are their bits.
const HALF = 0x3f000000;
const TWO_TO_THE_31 = 0x4f000000;

/**
 * Emits the reading, converting and writing of numbers. A float is an `f32`, and any other number
 * an `i32`. Each result is stored at once, so the cells are right wherever compiled code stops.
 */
export class Cells {
  /** The locals that have a copy of an integer's cell, by its id. */
  readonly #copies = new Map<number, number>();
  readonly #locals: number[] = [];
  #localsInUse = 0;
  readonly #float: number;

  /** `giveUp` emits a return to the interpreter, before the current instruction. */
  constructor(
    readonly code: Code,
    private readonly giveUp: () => void,
  ) {
    this.#float = code.local(ValueType.F32);
  }

  /** Pops a condition. If it holds, the case is a rare one that only the interpreter knows. */
  giveUpIf(): void {
    this.code.if(this.giveUp);
  }

  /** Forgets the copies, since something else may have written the cells. */
  forgetAll(): void {
    this.#copies.clear();
    this.#localsInUse = 0;
  }

  /** Pushes a variable, as a move to another type would convert it. */
  push({ id, kind }: Item, as: Kind = kind): void {
    const copy = this.#copies.get(id);
    if (copy !== undefined) this.code.get(copy);
    else this.code.i32(0).access(kind === "float" ? Access.F32Load : Access.I32Load, WORD * id);
    if (as !== kind) this.#convert(kind, as);
  }

  /** Pushes a variable where the firmware wants an integer. Halves go away from zero. */
  pushRounded(item: Item): void {
    const { code } = this;
    this.push(item);
    if (item.kind !== "float") return;
    code.tee(this.#float).i32(HALF).op(Op.F32ReinterpretI32);
    code.get(this.#float).op(Op.F32Copysign).op(Op.F32Add);
    this.#truncate();
  }

  /** Gives a variable the number that `value` pushes. That returns the number's type. */
  assign({ id, kind }: Item, value: () => Kind): void {
    const { code } = this;
    code.i32(0);
    const from = value();
    if (kind === "float") return this.store(from, kind, WORD * id);
    this.#convert(from, kind);
    const copy = (this.#locals[this.#localsInUse++] ??= code.local(ValueType.I32));
    code.tee(copy).access(Access.I32Store, WORD * id);
    this.#copies.set(id, copy);
  }

  /** Pops a number and an address, and stores the number as another type. */
  store(from: Kind, to: Kind, offset = 0): void {
    const { code } = this;
    this.#convert(from, to);
    if (from === "float" && to === "float") {
      // Which NaN an operation gives is up to the runtime, and a snapshot would show it.
      code.tee(this.#float).get(this.#float).get(this.#float).op(Op.F32Ne);
      this.giveUpIf();
    }
    code.access(to === "float" ? Access.F32Store : Access.I32Store, offset);
  }

  #convert(from: Kind, to: Kind): void {
    const { code } = this;
    if (from === to) return;
    if (from === "float") this.#truncate();
    if (to === "float") code.op(from === "ulong" ? Op.F32ConvertI32U : Op.F32ConvertI32S);
    else if (to === "ubyte") code.i32(0xff).op(Op.I32And);
    else if (to === "uword") code.i32(0xffff).op(Op.I32And);
    else if (to === "sbyte") code.op(Op.I32Extend8S);
    else if (to === "sword") code.op(Op.I32Extend16S);
  }

  /** WebAssembly would trap where the brick saturates. */
  #truncate(): void {
    const { code } = this;
    code.tee(this.#float).op(Op.F32Abs).i32(TWO_TO_THE_31).op(Op.F32ReinterpretI32);
    code.op(Op.F32Lt).op(Op.I32Eqz);
    this.giveUpIf();
    code.get(this.#float).op(Op.I32TruncF32S);
  }
}
