import { paddingFor, Reader } from "@vm/binary";
import type { PoolInput } from "../codec.js";
import type { ClassFile, Code, Instruction, LookupSwitch, TableSwitch } from "../model/index.js";
import { nameAt, resolveConstant } from "../pool/resolve.js";
import { tagOf } from "../pool/tags.js";
import { readIndex } from "../references.js";
import { enterRegion, leaveRegion } from "../region.js";
import { readCommonInstructions } from "./common.js";
import { ARRAY_TYPES, BY_CODE, FIRST_ARRAY_TYPE, SWITCH_ALIGNMENT, WIDE } from "./opcodes.js";
import { Targets } from "./targets.js";

/** A method's instructions, decoded if they are still bytes. An error's offset is within those. */
export function readInstructions(
  { constantPool: pool }: Pick<ClassFile, "constantPool">,
  { code }: Pick<Code, "code">,
): Instruction[] {
  if (Array.isArray(code)) return code;
  const tags = { tagAt: (index: number) => tagOf(pool[index]) };
  const input = { reader: new Reader(code), pool, tags, uses: undefined };
  return readCode(input, new Targets(code.length));
}

/** Reads the code that comes next, and notes its instructions and branches in `targets`. */
export function readCode(input: PoolInput, targets: Targets): Instruction[] {
  const { reader, uses } = input;
  const start = reader.offset;
  const instructions: Instruction[] = [];
  const isPlain = !reader.spans && !uses;
  reader.path.push("code");
  const outerEnd = enterRegion(reader, targets.length);
  while (reader.remaining > 0) {
    if (isPlain) readCommonInstructions(input, start, instructions, targets);
    if (reader.remaining === 0) break;
    instructions.push(readAnyInstruction(input, start, instructions.length, targets));
  }
  leaveRegion(reader, outerEnd);

  const stray = targets.findStrayBranch();
  if (stray) {
    const index = instructions.findIndex(({ pc }) => pc === stray.pc);
    const reason = `no instruction starts at target ${stray.target}`;
    reader.fail("invalid", reason, start + stray.pc, index);
  }
  reader.path.pop();
  return instructions;
}

function readAnyInstruction(
  input: PoolInput,
  start: number,
  index: number,
  targets: Targets,
): Instruction {
  const pc = input.reader.offset - start;
  targets.addStart(pc);
  return input.reader.field(index, () => readInstruction(input, pc, targets) as Instruction);
}

function readInstruction(input: PoolInput, pc: number, targets: Targets): object {
  const { reader } = input;
  const byte = reader.u8("op");
  if (byte === WIDE) return readWide(reader, pc);
  const { op, form, tags } = BY_CODE[byte] ?? refuseByte(reader, `unknown opcode ${byte}`);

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
      return { pc, op, target: targets.addBranch(pc, reader.i16("target")) };
    case "farBranch":
      return { pc, op, target: targets.addBranch(pc, reader.i32("target")) };
    case "table":
    case "lookup":
      return readSwitch(reader, pc, targets, form === "table");
    case "primitiveArray": {
      const number = reader.u8("type");
      const type = ARRAY_TYPES.find((_, index) => FIRST_ARRAY_TYPE + index === number);
      return { pc, op, type: type ?? refuseByte(reader, `unknown array type ${number}`) };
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
      const count = form === "callSite" ? readZero(reader) : reader.u8("count");
      readZero(reader);
      return form === "callSite" ? { pc, op, constant } : { pc, op, constant, count };
    }
  }
}

function readWide(reader: Reader, pc: number): object {
  const byte = reader.u8("op");
  const { op = `opcode ${byte}`, form } = BY_CODE[byte] ?? {};
  if (form !== "local" && form !== "increment") refuseByte(reader, `${op} cannot follow wide`);
  const local = reader.u16("local");
  if (form === "local") return { pc, op, local, wide: true };
  return { pc, op, local, increment: reader.i16("increment"), wide: true };
}

function readSwitch(reader: Reader, pc: number, targets: Targets, isTable: boolean): Instruction {
  const padding = reader.bytes(paddingFor(pc + 1, SWITCH_ALIGNMENT), "padding");
  const readTarget = (name?: string): number => targets.addBranch(pc, reader.i32(name));
  const common = { default: readTarget("default"), ...(padding.some(Boolean) && { padding }) };
  let operands: TableSwitch | LookupSwitch;
  if (isTable) {
    const [low, high] = [reader.i32("low"), reader.i32("high")];
    if (high < low) {
      reader.fail("invalid", `the keys run from ${low} down to ${high}`, reader.offset - 4);
    }
    const table = reader.list("targets", high - low + 1, 4, () => readTarget());
    operands = { op: "tableswitch", low, targets: table, ...common };
  } else {
    const cases = reader.list("cases", reader.i32("casesCount"), 8, () => ({
      key: reader.i32("key"),
      target: readTarget("target"),
    }));
    operands = { op: "lookupswitch", cases, ...common };
  }
  return { pc, ...operands };
}

function readZero(reader: Reader): number {
  const byte = reader.u8("reserved");
  return byte === 0 ? byte : refuseByte(reader, `a reserved byte must be 0, but is ${byte}`);
}

function refuseByte(reader: Reader, reason: string): never {
  reader.fail("invalid", reason, reader.offset - 1);
}
