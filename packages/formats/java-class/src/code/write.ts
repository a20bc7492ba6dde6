import { DecodeError, paddingFor, Writer, type PathStep } from "@vm/binary";
import { parameterSlots, parseMethodDescriptor } from "../descriptors.js";
import { MAX_CODE_LENGTH } from "../limits.js";
import type { ConstantPool, Instruction, LookupSwitch, TableSwitch } from "../model/index.js";
import { PoolWriter } from "../pool/builder.js";
import { setNumber, withScratch, type Scratch } from "../scratch.js";
import { Labels } from "./labels.js";
import { findOpcode } from "./mnemonics.js";
import { ARRAY_TYPES, FIRST_ARRAY_TYPE, OPCODES, SWITCH_ALIGNMENT } from "./opcodes.js";
import { WIDE } from "./opcodes.js";
import { TARGET, writeCommonInstructions, type Branch } from "./write-common.js";

/** What {@link encodeInstructions} returns. */
export interface EncodedCode {
  /** The bytecode. */
  bytes: Uint8Array;
  /** The offset of each instruction that has a `pc`, by that `pc`. */
  offsets: Map<number, number>;
  /** The pool that was given, with the constants that it lacked. */
  constantPool: ConstantPool;
}

/** Encodes instructions apart from any class. Throws an `EncodeError` for bad ones. */
export function encodeInstructions(
  instructions: readonly Instruction[],
  constantPool: ConstantPool = [],
): EncodedCode {
  let rest!: Omit<EncodedCode, "bytes">;
  const write = (writer: Writer, scratch: Scratch): void => {
    const pool = new PoolWriter(constantPool, writer, scratch.tables);
    const labels = new Labels(writer, scratch.labels);
    new CodeWriter(writer, pool, labels).write(instructions);
    const offsets = new Map<number, number>();
    for (const { pc } of instructions) if (pc !== undefined) offsets.set(pc, labels.find(pc));
    labels.clear();
    rest = { offsets, constantPool: pool.entries };
  };
  const bytes = withScratch((scratch) => Writer.encode((writer) => write(writer, scratch)));
  return { bytes, ...rest };
}

/** Writes the instructions of one method, and tells its labels where each has gone. */
export class CodeWriter {
  readonly #writer: Writer;
  readonly #pool: PoolWriter;
  readonly #labels: Labels;
  readonly #branches: Branch[] = [];
  /** The position and the offset of the instruction that is being written. */
  #index = 0;
  #offset = 0;

  constructor(writer: Writer, pool: PoolWriter, labels: Labels) {
    this.#writer = writer;
    this.#pool = pool;
    this.#labels = labels;
  }

  write(instructions: readonly Instruction[]): void {
    const writer = this.#writer;
    const labels = this.#labels;
    const { path, length: start } = writer;
    const isList = Array.isArray(instructions);
    if (!isList) writer.expected("a list", instructions, "code");
    const last = path.push("code", 0) - 1;
    for (let index = 0; ; index++) {
      index = writeCommonInstructions(
        writer,
        this.#pool,
        labels,
        this.#branches,
        instructions,
        index,
        start,
      );
      if (index === instructions.length) break;
      const instruction = instructions[index];
      path[last] = this.#index = index;
      this.#offset = writer.length - start;
      labels.place(instruction.pc, this.#offset);
      this.#writeInstruction(instruction);
    }
    path.pop();
    path.pop();
    labels.length = writer.length - start;
    if (labels.length > MAX_CODE_LENGTH) {
      const reason = `the code takes ${labels.length} bytes, but a method holds ${MAX_CODE_LENGTH}`;
      writer.fail(reason, "code");
    }
    for (const branch of this.#branches) this.#fillIn(branch);
  }

  #writeInstruction(instruction: Instruction): void {
    const writer = this.#writer;
    const pool = this.#pool;
    const { code, form, tags } =
      findOpcode(instruction.op) ?? writer.expected("a mnemonic", instruction.op, "op");
    const operands = instruction as unknown as Operands;

    if (form === "local" || form === "increment") {
      return this.#writeLocal(code, operands, form === "increment");
    }
    if (form === "nearConstant") {
      const index = pool.nextUse(pool.addOfKind(tags, operands.constant, "constant"));
      writer.u8(index > 0xff ? OPCODES.constant.ldc_w : code);
      return index > 0xff ? writer.u16(index) : writer.u8(index);
    }
    writer.u8(code);
    switch (form) {
      case "none":
        return;
      case "byte":
        return writer.i8(operands.value, "value");
      case "short":
        return writer.i16(operands.value, "value");
      case "branch":
      case "farBranch":
        return this.#branch(form === "branch" ? 2 : 4, operands.target, TARGET);
      case "table":
      case "lookup":
        return this.#writeSwitch(instruction as TableSwitch | LookupSwitch);
      case "primitiveArray":
        return writer.u8(FIRST_ARRAY_TYPE + writer.choice(ARRAY_TYPES, operands.type, "type"));
      case "class":
      case "multiArray":
        writer.u16(pool.nextUse(pool.named("Class", operands.class, "class")));
        if (form === "multiArray") writer.u8(operands.dimensions, "dimensions");
        return;
      default:
        writer.u16(pool.nextUse(pool.addOfKind(tags, operands.constant, "constant")));
        if (form === "callSite") writer.u16(0);
        if (form !== "interfaceMethod") return;
        writer.u8(operands.count ?? this.#countSlots(operands.constant.descriptor), "count");
        writer.u8(0);
    }
  }

  #writeLocal(code: number, { local, increment, wide }: Operands, isIncrement: boolean): void {
    const writer = this.#writer;
    const isWide = wide || local > 0xff || (isIncrement && (increment < -0x80 || increment > 0x7f));
    if (isWide) writer.u8(WIDE);
    writer.u8(code);
    if (isWide) writer.u16(local, "local");
    else writer.u8(local, "local");
    if (isIncrement) writer[isWide ? "i16" : "i8"](increment, "increment");
  }

  #writeSwitch(instruction: TableSwitch | LookupSwitch): void {
    const writer = this.#writer;
    const length = paddingFor(this.#offset + 1, SWITCH_ALIGNMENT);
    if (instruction.padding?.length === length) writer.bytes(instruction.padding, "padding");
    else writer.zeros(length);
    this.#branch(4, instruction.default, ["default"]);

    let position = 0;
    if (instruction.op === "tableswitch") {
      const { low, targets } = instruction;
      if (targets.length === 0) writer.fail("a tableswitch needs a target", "targets");
      writer.i32(low, "low");
      writer.i32(low + targets.length - 1, "targets");
      writer.list("targets", targets, (_, pc) => this.#branch(4, pc, ["targets", position++]));
    } else {
      writer.i32(instruction.cases.length, "cases");
      writer.list("cases", instruction.cases, (_, { key, target }) => {
        writer.i32(key, "key");
        this.#branch(4, target, ["cases", position++, "target"]);
      });
    }
  }

  /** The slots that an interface method's arguments take, the receiver among them. */
  #countSlots(descriptor: string): number {
    try {
      return 1 + parameterSlots(parseMethodDescriptor(descriptor));
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      return this.#writer.expected("a method descriptor", descriptor, "constant.descriptor");
    }
  }

  #branch(size: 2 | 4, target: number, steps: readonly PathStep[]): void {
    const at = this.#writer.length;
    this.#branches.push({ index: this.#index, steps, from: this.#offset, at, size, target });
    this.#writer.claim(size);
  }

  #fillIn({ index, steps, from, at, size, target }: Branch): void {
    const writer = this.#writer;
    const offset = this.#labels.find(target);
    const distance = offset - from;
    if (offset >= 0 && (size === 4 || (distance >= -0x8000 && distance <= 0x7fff))) {
      return setNumber(writer.claim(0), at, size, distance);
    }
    writer.path.push("code", index, ...steps);
    if (offset < 0) writer.expected("the pc of an instruction", target);
    writer.fail(`the target is ${distance} bytes away, which only goto_w and jsr_w can reach`);
  }
}

/** The operands of all forms at once. An instruction's form tells which of them it has. */
type Operands = Omit<Extract<Instruction, { op: "iinc" }>, "op"> &
  Omit<Extract<Instruction, { op: "invokeinterface" }>, "op"> &
  Omit<Extract<Instruction, { op: "multianewarray" }>, "op"> &
  Omit<Extract<Instruction, { op: "newarray" }>, "op"> & { value: number; target: number };
