import type { ExceptionHandler } from "@vm/java-class";
import { ELEMENT_KINDS, LOADED_KINDS, STRING_PREFIX } from "../constants.js";
import { ITEMS_PER_ELEMENT } from "../limits.js";
import type { Body, ConstantArray, Instruction, MemberReference } from "../model/index.js";
import { BY_CODE, hasShortKeys, typeExpected, type Opcode, type OpName } from "../opcodes.js";
import { descriptorOf } from "../types.js";
import { readCount, type Constants } from "./constants.js";
import { hex, type Input, type Pointer } from "./input.js";
import type { TableReader } from "./table.js";

/** What a class's code may point at, by offset. */
export interface Targets {
  classes: TableReader<{ index: number; name: string }>;
  declared: Record<"field" | "method", Map<number, MemberReference>>;
  referenced: Record<"field" | "method", TableReader<MemberReference>>;
  constants: Constants;
}

export function resolveClass(input: Input, { classes }: Targets, pointer: Pointer): string {
  return classes.use(input, pointer).name;
}

/** Reads a method's bytecode block, and later its exception table. */
export class CodeReader {
  readonly body: Body;
  readonly #handlers: Pointer;
  readonly #start: number;
  readonly #size: number;
  /** The `pc` of each instruction, by its offset in the file. */
  readonly #pcs = new Map<number, number>();
  readonly #jumps: Pointer[] = [];

  constructor(
    readonly input: Input,
    readonly targets: Targets,
  ) {
    const maxStack = input.u16("maxStack");
    const maxLocals = input.u16("maxLocals");
    this.#handlers = input.classOffset("exceptionTable");
    this.#size = readCount(input, "size");
    this.#start = input.offset;
    const code = input.field("code", () => input.region(this.#size, () => this.#readCode()));
    for (const jump of this.#jumps) this.#pcOf(jump);
    this.body = { maxStack, maxLocals, code, exceptionTable: [] };
  }

  readHandlers(): void {
    const { input } = this;
    if (this.#handlers.target === 0) return;
    input.arrive(this.#handlers, 2);
    const count = readCount(input, "exceptionTable.count");
    this.body.exceptionTable = input.list("exceptionTable", count, 8, () => this.#readHandler());
  }

  #readHandler(): ExceptionHandler {
    const { input } = this;
    const start = this.#pcOf(input.classOffset("start"));
    const last = input.classOffset("end");
    const end = last.target === this.#start + this.#size ? this.#size : this.#pcOf(last);
    const handler = this.#pcOf(input.classOffset("handler"));
    const caught = input.classOffset("catchType");
    const catchType = caught.target === 0 ? null : resolveClass(input, this.targets, caught);
    return { start, end, handler, catchType };
  }

  #pcOf(pointer: Pointer): number {
    return this.input.resolve(this.#pcs, pointer, "an instruction of the method");
  }

  #readCode(): Instruction[] {
    const { input } = this;
    const code: Instruction[] = [];
    const read = (): Instruction => this.#readInstruction();
    while (input.remaining > 0) code.push(input.field(code.length, read));
    return code;
  }

  #readInstruction(): Instruction {
    const { input } = this;
    const pc = input.offset - this.#start;
    this.#pcs.set(input.offset, pc);
    const code = input.u8();
    const opcode =
      BY_CODE.get(code) ?? input.fail("invalid", `unknown opcode ${hex(code)}`, input.offset - 1);
    if (opcode.form === "none") return { pc, op: opcode.op } as Instruction;
    return { pc, op: opcode.op, ...this.#readOperands(opcode) } as Instruction;
  }

  #readOperands({ op, form }: Opcode): object {
    const { input, targets } = this;
    switch (form) {
      case "none":
        return {};
      case "byte":
        return { value: input.i8("value") };
      case "short":
        return { value: input.i16("value") };
      case "local":
        return { local: input.u8("local") };
      case "wideLocal":
        return { local: input.u16("local") };
      case "increment":
        return { local: input.u8("local"), increment: input.i8("increment") };
      case "wideIncrement":
        return { local: input.u16("local"), increment: input.i16("increment") };
      case "branch":
        return { target: this.#readJump("target") };
      case "table":
        return this.#readTable(hasShortKeys(op) ? "i16" : "i32");
      case "lookup":
        return this.#readLookup(hasShortKeys(op) ? "i16" : "i32");
      case "constant": {
        const pool = targets.constants[LOADED_KINDS[op as OpName<"constant">]];
        return { value: pool.use(input, input.classOffset("value")) };
      }
      case "field":
      case "method": {
        const pointer = input.classOffset("member");
        const member =
          targets.declared[form].get(pointer.target) ??
          targets.referenced[form].use(input, pointer);
        return { member: { ...member } };
      }
      case "class":
        return { class: this.#readClass() };
      case "type":
        return { type: this.#readType(op) };
      case "multiArray":
        return { dimensions: input.u8("dimensions"), type: this.#readType(op) };
      case "constantArray":
        return this.#readArray();
    }
  }

  #readJump(name: string): number {
    const jump = this.input.classOffset(name);
    this.#jumps.push({ ...jump, name: `code[${this.#pcs.size - 1}].${name}` });
    return jump.target - this.#start;
  }

  #readClass(): string {
    return resolveClass(this.input, this.targets, this.input.classOffset("class"));
  }

  #readType(op: OpName): string {
    const at = this.input.offset;
    const type = this.input.descriptor(() => this.#readClass());
    const expected = typeExpected(op, type);
    if (expected) this.input.fail("invalid", `expected ${expected}, found ${type}`, at, "type");
    return type;
  }

  #readTable(key: "i16" | "i32"): object {
    const { input } = this;
    const otherwise = this.#readJump("default");
    const low = input[key]("low");
    const high = input[key]("high");
    if (high < low) input.fail("invalid", `the keys run from ${low} down to ${high}`);
    const length = input.checkCount(high - low + 1, 2, "targets");
    const targets = Array.from({ length }, (_, index) => this.#readJump(`targets[${index}]`));
    return { low, targets, default: otherwise };
  }

  #readLookup(size: "i16" | "i32"): object {
    const { input } = this;
    const otherwise = this.#readJump("default");
    const length = input.checkCount(input.u16("count"), 4, "cases");
    if (size === "i32") input.align(4);
    const cases = Array.from({ length }, (_, index) => input[size](`cases[${index}].key`)).map(
      (key, index) => ({ key, target: this.#readJump(`cases[${index}].target`) }),
    );
    return { cases, default: otherwise };
  }

  #readArray(): object {
    const { input } = this;
    const type = descriptorOf(input.typeCode()) as ConstantArray["type"];
    if (!Object.hasOwn(ELEMENT_KINDS, type)) {
      input.fail("invalid", "expected an array of a primitive type", input.offset - 1, "type");
    }
    const length = readCount(input, "length");
    input.charge(ITEMS_PER_ELEMENT * length);
    const pointer = input.classOffset("values");
    const pool = this.targets.constants[ELEMENT_KINDS[type]];
    if (type !== "[C") return { type, values: pool.useRun(input, pointer, length) };

    const isAtText = !pool.has(pointer.target) && pool.has(pointer.target - STRING_PREFIX);
    input.spelling?.note("charArraysAtText", isAtText);
    if (isAtText) pointer.target -= STRING_PREFIX;
    const values = pool.use(input, pointer) as string;
    if (values.length !== length) {
      const reason = `expected ${length} characters, but the string has ${values.length}`;
      input.fail("invalid", reason, pointer.at, pointer.name);
    }
    return { type, values };
  }
}
