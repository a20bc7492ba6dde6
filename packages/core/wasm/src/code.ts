import { pushSigned, pushSigned32, pushUnsigned, pushVector } from "./encoding.js";
import type { Access, Op, ValueType } from "./opcodes.js";

/** What a branch can go to: the end of a block, or the start of a loop. */
export interface Label {
  /** How many blocks enclose it. */
  readonly depth: number;
}

enum Instruction {
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  Else = 0x05,
  End = 0x0b,
  Br = 0x0c,
  BrIf = 0x0d,
  BrTable = 0x0e,
  Call = 0x10,
  LocalGet = 0x20,
  LocalSet = 0x21,
  LocalTee = 0x22,
  I32Const = 0x41,
  I64Const = 0x42,
  F64Const = 0x44,
}

/** A prefix, the instruction, and the index of the memory. */
const MEMORY_FILL = [0xfc, 0x0b, 0];
const NO_RESULT = 0x40;
/** Alignment is only a hint, and engines make no use of it. */
const BYTE_ALIGNED = 0;

/** The body of one function. Each method appends an instruction, and they chain. */
export class Code {
  readonly #bytes: number[] = [];
  readonly #locals: ValueType[] = [];
  readonly #parameterCount: number;
  #depth = 0;

  /** Parameters are the first locals, from 0. */
  constructor(parameterCount: number) {
    this.#parameterCount = parameterCount;
  }

  /** The bytes of instructions so far. */
  get size(): number {
    return this.#bytes.length;
  }

  /** Declares a local, which starts as zero, and returns its index. */
  local(type: ValueType): number {
    return this.#parameterCount + this.#locals.push(type) - 1;
  }

  /** An instruction with no immediate operand. */
  op(op: Op): this {
    this.#bytes.push(op);
    return this;
  }

  /** Pushes a 32-bit constant, given signed or unsigned. */
  i32(value: number): this {
    this.#bytes.push(Instruction.I32Const);
    pushSigned32(this.#bytes, value | 0);
    return this;
  }

  /** Pushes a 64-bit constant, given signed or unsigned. */
  i64(value: bigint): this {
    this.#bytes.push(Instruction.I64Const);
    pushSigned(this.#bytes, BigInt.asIntN(64, value));
    return this;
  }

  /** Pushes a double. */
  f64(value: number): this {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setFloat64(0, value, true);
    this.#bytes.push(Instruction.F64Const, ...bytes);
    return this;
  }

  /** Pushes a local. */
  get(local: number): this {
    return this.#indexed(Instruction.LocalGet, local);
  }

  /** Pops into a local. */
  set(local: number): this {
    return this.#indexed(Instruction.LocalSet, local);
  }

  /** Copies the top of the stack into a local. */
  tee(local: number): this {
    return this.#indexed(Instruction.LocalTee, local);
  }

  /** Loads or stores at the address on the stack plus `offset`. */
  access(access: Access, offset = 0): this {
    this.#bytes.push(access, BYTE_ALIGNED);
    pushUnsigned(this.#bytes, offset);
    return this;
  }

  /** Pops an address, a byte and a count, and fills that much memory with the byte. */
  fill(): this {
    this.#bytes.push(...MEMORY_FILL);
    return this;
  }

  /** Calls the function with this index. */
  call(index: number): this {
    return this.#indexed(Instruction.Call, index);
  }

  /** Opens a block, which {@link end} closes. A branch to its label leaves it. */
  open(): Label {
    return this.#open(Instruction.Block);
  }

  /** Closes the innermost block. */
  end(): this {
    this.#bytes.push(Instruction.End);
    this.#depth--;
    return this;
  }

  /** A block. A branch to its label leaves it. */
  block(body: (exit: Label) => void): this {
    body(this.open());
    return this.end();
  }

  /** A loop. A branch to its label repeats it. */
  loop(body: (again: Label) => void): this {
    body(this.#open(Instruction.Loop));
    return this.end();
  }

  /** Pops a condition, and runs one of two bodies. */
  if(then: () => void, otherwise?: () => void): this {
    this.#open(Instruction.If);
    then();
    if (otherwise) {
      this.#bytes.push(Instruction.Else);
      otherwise();
    }
    return this.end();
  }

  /** Branches. */
  br(label: Label): this {
    return this.#indexed(Instruction.Br, this.#depth - label.depth);
  }

  /** Pops a condition, and branches unless it is zero. */
  brIf(label: Label): this {
    return this.#indexed(Instruction.BrIf, this.#depth - label.depth);
  }

  /** Pops an index, and branches to that label, or to `otherwise` if there is none. */
  brTable(labels: readonly Label[], otherwise: Label): this {
    const push = (label: Label): void => pushUnsigned(this.#bytes, this.#depth - label.depth);
    this.#bytes.push(Instruction.BrTable);
    pushVector(this.#bytes, labels, push);
    push(otherwise);
    return this;
  }

  /** The body as the code section holds it, without its size. */
  encode(): number[] {
    const locals: number[] = [];
    pushVector(locals, this.#locals, (type) => locals.push(1, type));
    return locals.concat(this.#bytes, Instruction.End);
  }

  #open(instruction: Instruction): Label {
    this.#bytes.push(instruction, NO_RESULT);
    return { depth: ++this.#depth };
  }

  #indexed(instruction: Instruction, index: number): this {
    this.#bytes.push(instruction);
    pushUnsigned(this.#bytes, index);
    return this;
  }
}
