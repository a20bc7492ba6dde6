import { paddingFor, Reader } from "@vm/binary";
import type { PoolInput } from "../codec.js";
import type { ClassFile, Code, Instruction, LookupSwitch, TableSwitch } from "../model/index.js";
import { nameAt, resolveConstant } from "../pool/resolve.js";
import { tagOf } from "../pool/tags.js";
import { readIndex } from "../references.js";
import { ARRAY_TYPES, BY_CODE, FIRST_ARRAY_TYPE, SWITCH_ALIGNMENT, WIDE } from "./opcodes.js";

/** A method's instructions, decoded if they are still bytes. An error's offset is within those. */
export function readInstructions(
  { constantPool: pool }: Pick<ClassFile, "constantPool">,
  { code }: Pick<Code, "code">,
): Instruction[] {
  if (Array.isArray(code)) return code;
  const tags = { tagAt: (index: number) => tagOf(pool[index]) };
  const input = { reader: new Reader(code), pool, tags, onUse: undefined };
  return new CodeReader(input, code.length).readAll();
}

/** Reads the instructions in the next `length` bytes. */
export class CodeReader {
  readonly #input: PoolInput;
  readonly #reader: Reader;
  readonly #start: number;
  /** Whether an instruction starts at each offset. */
  readonly #isStart: (true | undefined)[];
  /** Each branch so far, to be checked once all starts are known. */
  readonly #branches: { index: number; pc: number; target: number }[] = [];
  readonly #instructions: Instruction[] = [];

  constructor(
    input: PoolInput,
    readonly length: number,
  ) {
    this.#input = input;
    this.#reader = input.reader;
    this.#start = input.reader.offset;
    this.#isStart = new Array<true | undefined>(length);
  }

  readAll(): Instruction[] {
    const reader = this.#reader;
    const instructions = this.#instructions;
    const read = (): Instruction => this.#readInstruction() as Instruction;
    reader.path.push("code");
    reader.region(this.length, () => {
      while (reader.remaining > 0) instructions.push(reader.field(instructions.length, read));
    });
    for (const { index, pc, target } of this.#branches) {
      if (this.isStart(target)) continue;
      reader.fail("invalid", `no instruction starts at target ${target}`, this.#start + pc, index);
    }
    reader.path.pop();
    return instructions;
  }

  isStart(pc: number): boolean {
    return pc >= 0 && pc < this.length && this.#isStart[pc] === true;
  }

  #readInstruction(): object {
    const input = this.#input;
    const reader: Reader = this.#reader;
    const pc = reader.offset - this.#start;
    this.#isStart[pc] = true;
    const byte = reader.u8("op");
    if (byte === WIDE) return this.#readWide(pc);
    const { op, form, tags } = BY_CODE[byte] ?? this.#refuseByte(`unknown opcode ${byte}`);

    switch (form) {
      case "none":
        return { pc, op };
      case "byte":
        return { pc, op, value: reader.i8("value") };
      case "short":
        return { pc, op, value: reader.i16("value") };
      case "local":
        return { pc, op, local: reader.u8("local") };
      case "increment":
        return { pc, op, local: reader.u8("local"), increment: reader.i8("increment") };
      case "branch":
        return { pc, op, target: this.#target(pc, reader.i16("target")) };
      case "farBranch":
        return { pc, op, target: this.#target(pc, reader.i32("target")) };
      case "table":
      case "lookup":
        return this.#readSwitch(pc, form === "table");
      case "primitiveArray": {
        const number = reader.u8("type");
        const type = ARRAY_TYPES.find((_, index) => FIRST_ARRAY_TYPE + index === number);
        return { pc, op, type: type ?? this.#refuseByte(`unknown array type ${number}`) };
      }
      case "class":
      case "multiArray": {
        const name = nameAt(input.pool, readIndex(input, tags, "class"));
        if (form === "class") return { pc, op, class: name };
        return { pc, op, class: name, dimensions: reader.u8("dimensions") };
      }
      default: {
        const index = readIndex(input, tags, "constant", form === "nearConstant" ? 1 : 2);
        const constant = resolveConstant(input.pool, index);
        if (form !== "interfaceMethod" && form !== "callSite") return { pc, op, constant };
        const count = form === "callSite" ? this.#readZero() : reader.u8("count");
        this.#readZero();
        return form === "callSite" ? { pc, op, constant } : { pc, op, constant, count };
      }
    }
  }

  #readWide(pc: number): object {
    const reader = this.#reader;
    const byte = reader.u8("op");
    const { op = `opcode ${byte}`, form } = BY_CODE[byte] ?? {};
    if (form !== "local" && form !== "increment") this.#refuseByte(`${op} cannot follow wide`);
    const local = reader.u16("local");
    if (form === "local") return { pc, op, local, wide: true };
    return { pc, op, local, increment: reader.i16("increment"), wide: true };
  }

  #readSwitch(pc: number, isTable: boolean): Instruction {
    const reader = this.#reader;
    const padding = reader.bytes(paddingFor(pc + 1, SWITCH_ALIGNMENT), "padding");
    const readTarget = (name?: string): number => this.#target(pc, reader.i32(name));
    const common = { default: readTarget("default"), ...(padding.some(Boolean) && { padding }) };
    let operands: TableSwitch | LookupSwitch;
    if (isTable) {
      const [low, high] = [reader.i32("low"), reader.i32("high")];
      if (high < low) {
        reader.fail("invalid", `the keys run from ${low} down to ${high}`, reader.offset - 4);
      }
      const targets = reader.list("targets", high - low + 1, 4, () => readTarget());
      operands = { op: "tableswitch", low, targets, ...common };
    } else {
      const cases = reader.list("cases", reader.i32("casesCount"), 8, () => ({
        key: reader.i32("key"),
        target: readTarget("target"),
      }));
      operands = { op: "lookupswitch", cases, ...common };
    }
    return { pc, ...operands };
  }

  #target(pc: number, distance: number): number {
    const target = pc + distance;
    this.#branches.push({ index: this.#instructions.length, pc, target });
    return target;
  }

  #readZero(): number {
    const byte = this.#reader.u8("reserved");
    return byte === 0 ? byte : this.#refuseByte(`a reserved byte must be 0, but is ${byte}`);
  }

  #refuseByte(reason: string): never {
    this.#reader.fail("invalid", reason, this.#reader.offset - 1);
  }
}
