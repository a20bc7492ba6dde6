import type { PathStep } from "@vm/binary";
import { ELEMENT_KINDS, LOADED_KINDS, STRING_PREFIX } from "../constants.js";
import { MAX_CLASS_AREA } from "../limits.js";
import type { Body, ConstantArray, ConstantValue, Instruction } from "../model/index.js";
import type { LookupSwitch, MemberReference, TableSwitch } from "../model/index.js";
import { BY_NAME, hasShortKeys, typeExpected, type OpName } from "../opcodes.js";
import type { ConstantsWriter } from "./constants.js";
import type { Label, Output } from "./output.js";
import type { References } from "./references.js";

/** The operands of all forms at once. An instruction's form tells which of them it has. */
interface Operands {
  op: OpName;
  value: number;
  local: number;
  increment: number;
  target: number;
  member: MemberReference;
  class: string;
  type: string;
  dimensions: number;
}

/** Writes a method's bytecode block, and later its exception table. */
export class CodeWriter {
  /** The bytes of its instructions, once they are written. */
  size = 0;
  readonly #labels = new Map<number, Label>();
  readonly #end: Label = {};
  readonly #handlers: Label = {};
  #highestLabel = -Infinity;

  constructor(
    readonly output: Output,
    readonly references: References,
    readonly constants: ConstantsWriter,
    readonly body: Body,
  ) {}

  writeBlock(label: Label): void {
    const { output, body } = this;
    if (body.code.length === 0) output.fail("a method needs an instruction", "code");
    output.list("code", body.code, (_, { pc }) => this.#declare(pc));
    output.place(label, 2);
    output.u16(body.maxStack, "maxStack");
    output.u16(body.maxLocals, "maxLocals");
    output.classOffset(this.#handlers);
    output.u16(0);
    const start = output.length;
    output.list("code", body.code, (_, instruction) => {
      if (instruction.pc !== undefined) output.place(this.#labelOf(instruction.pc), 1);
      this.#writeInstruction(instruction);
    });
    output.place(this.#end, 1);
    this.size = output.length - start;
    // Longer code passes the limit of the class area, which has the better message.
    if (this.size >= MAX_CLASS_AREA) return;
    const size = output.nested((writer) => writer.u16(this.size));
    output.patch(start - 2, () => output.bytes(size));
  }

  writeHandlers(): void {
    const { output, body } = this;
    if (body.exceptionTable.length === 0) return;
    output.place(this.#handlers, 2);
    output.u16(body.exceptionTable.length, "exceptionTable");
    output.list("exceptionTable", body.exceptionTable, (_, { start, end, handler, catchType }) => {
      this.#jump(start, "start");
      output.classOffset(end > this.#highestLabel ? this.#end : this.#labelOf(end, "end"));
      this.#jump(handler, "handler");
      output.classOffset(catchType === null ? undefined : this.references.useClass(catchType));
    });
  }

  #declare(pc: number | undefined): void {
    if (pc === undefined) return;
    if (typeof pc !== "number") this.output.expected("a number", pc, "pc");
    if (this.#labels.has(pc)) this.output.fail(`an earlier instruction has pc ${pc} too`, "pc");
    this.#labels.set(pc, { at: undefined });
    this.#highestLabel = Math.max(this.#highestLabel, pc);
  }

  #labelOf(pc: number, name?: PathStep): Label {
    return this.#labels.get(pc) ?? this.output.expected("the pc of an instruction", pc, name);
  }

  #jump(pc: number, name?: PathStep): void {
    this.output.classOffset(this.#labelOf(pc, name));
  }

  #writeInstruction(instruction: Instruction): void {
    const { output, references } = this;
    const { op, code, form } =
      BY_NAME.get(instruction.op) ?? output.expected("a mnemonic", instruction.op, "op");
    const operands = instruction as Operands;
    output.u8(code);
    switch (form) {
      case "none":
        return;
      case "byte":
        return output.i8(operands.value, "value");
      case "short":
        return output.i16(operands.value, "value");
      case "local":
        return output.u8(operands.local, "local");
      case "wideLocal":
        return output.u16(operands.local, "local");
      case "increment":
        output.u8(operands.local, "local");
        return output.i8(operands.increment, "increment");
      case "wideIncrement":
        output.u16(operands.local, "local");
        return output.i16(operands.increment, "increment");
      case "branch":
        return this.#jump(operands.target, "target");
      case "table":
      case "lookup":
        return this.#writeSwitch(instruction as TableSwitch | LookupSwitch, form === "table");
      case "constant": {
        const pool = this.constants.pools[LOADED_KINDS[op as OpName<"constant">]];
        return output.field("value", () => output.classOffset(pool.use([operands.value])));
      }
      case "field":
      case "method":
        return output.classOffset(
          references.useMember(form, operands.member, op === "invokestatic"),
        );
      case "class":
        return output.classOffset(references.useClass(operands.class));
      case "type":
        return this.#writeType(operands);
      case "multiArray":
        output.u8(operands.dimensions, "dimensions");
        return this.#writeType(operands);
      case "constantArray":
        return this.#writeArray(instruction as ConstantArray);
    }
  }

  #writeType({ op, type: descriptor }: Operands): void {
    const { output, references } = this;
    const expected = typeExpected(op, descriptor);
    if (expected) output.expected(expected, descriptor, "type");
    const type = references.symbols.typeOf(descriptor);
    output.typeCode(type);
    if (type.dimensions > 1) output.u8(type.dimensions);
    if (type.className !== undefined) output.classOffset(references.useClass(type.className));
  }

  #writeSwitch(instruction: TableSwitch | LookupSwitch, isTable: boolean): void {
    const { output } = this;
    const key = hasShortKeys(instruction.op) ? "i16" : "i32";
    this.#jump(instruction.default, "default");
    if (isTable) {
      const { low, targets } = instruction as TableSwitch;
      if (targets.length === 0) output.fail("a table needs a target", "targets");
      output[key](low, "low");
      output[key](low + targets.length - 1, "targets");
      output.list("targets", targets, (_, pc) => this.#jump(pc));
    } else {
      const { cases } = instruction as LookupSwitch;
      output.u16(cases.length, "cases");
      if (key === "i32") output.align(4);
      output.list("cases", cases, (_, item) => output[key](item.key, "key"));
      output.list("cases", cases, (_, { target }) => this.#jump(target, "target"));
    }
  }

  #writeArray({ type, values }: ConstantArray): void {
    const { output } = this;
    output.choice(Object.keys(ELEMENT_KINDS), type, "type");
    if (values.length === 0) output.fail("a constant array needs an element", "values");
    output.typeCode({ letter: type[1], dimensions: 1 });
    output.u16(values.length, "values");
    const run: ConstantValue[] = type === "[C" ? [values] : values;
    const isAtText = type === "[C" && output.spelling.isNextUnusual("charArraysAtText");
    const addend = isAtText ? STRING_PREFIX : 0;
    const pool = this.constants.pools[ELEMENT_KINDS[type]];
    output.field("values", () => output.classOffset(pool.use(run), addend));
  }
}
