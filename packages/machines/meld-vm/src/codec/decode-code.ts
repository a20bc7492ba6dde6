import type { Reader } from "@vm/binary";
import { checkInstruction } from "../check.js";
import { MAX_NESTING, REGISTER_COUNT } from "../limits.js";
import { ITER_FLAGS } from "../model.js";
import type {
  Axiom,
  Instruction,
  IterFlag,
  Literal,
  Match,
  Operand,
  Pattern,
  Program,
  Type,
} from "../model.js";
import {
  FIRST_REGISTER,
  FORM_OF_OPCODE,
  MatchMark,
  SORTED,
  VALUE_KINDS,
  type Slot,
} from "../opcodes.js";
import { elementOf, formatType } from "../types.js";
import { readBool, readFloat, readIndex } from "./fields.js";

/** Reads instructions into `code` up to the reader's end. Returns their offsets, and then that end. */
export function readCode(reader: Reader, program: Program, code: Instruction[]): number[] {
  const addresses: number[] = [];
  const instructions = new InstructionReader(reader, program);
  const read = (): Instruction => instructions.read();
  while (reader.remaining > 0) {
    addresses.push(reader.offset);
    code.push(reader.field(code.length, read));
  }
  addresses.push(reader.offset);

  const resolve = (address: number, from: number): number =>
    indexOf(addresses, address) ??
    reader.fail(
      "invalid",
      `the jump to 0x${address.toString(16)} is not to an instruction of this code`,
      addresses[from],
      from,
    );
  code.forEach((instruction, index) => {
    const { target, body, cases } = instruction;
    if (target !== undefined) instruction.target = resolve(target, index);
    if (body !== undefined) instruction.body = resolve(body, index);
    if (cases)
      instruction.cases = cases.map((address) =>
        address === null ? null : resolve(address, index),
      );
  });
  return addresses;
}

/** The place of an address among ascending ones. */
function indexOf(addresses: number[], address: number): number | undefined {
  let low = 0;
  for (let high = addresses.length - 1; low < high;) {
    const middle = (low + high) >>> 1;
    if (addresses[middle] < address) low = middle + 1;
    else high = middle;
  }
  return addresses[low] === address ? low : undefined;
}

class InstructionReader {
  /** The operands of the instruction so far. One whose data is yet to come is its value byte. */
  readonly #operands: (Operand | number)[] = [];
  #count = 0;

  constructor(
    private readonly reader: Reader,
    private readonly program: Program,
  ) {}

  /** Its jumps are still file offsets. */
  read(): Instruction {
    const { reader } = this;
    const start = reader.offset;
    const opcode = reader.u8();
    const { op, slots } =
      FORM_OF_OPCODE.get(opcode) ??
      reader.fail("invalid", `unknown opcode 0x${opcode.toString(16)}`, start);
    // An empty literal has room for the few fields that follow, where `{ op }` would have to grow.
    const instruction = {} as Instruction;
    instruction.op = op;
    this.#count = 0;
    for (const slot of slots) this.#readSlot(slot, instruction, start);
    // The data of value bytes follows everything else.
    if (this.#count > 0) {
      const operands = (instruction.operands = new Array<Operand>(this.#count));
      for (let at = 0; at < operands.length; at++) {
        const operand = this.#operands[at];
        operands[at] = typeof operand === "number" ? readValue(reader, operand) : operand;
      }
    }
    const reason = checkInstruction(instruction, this.program);
    return reason ? reader.fail("invalid", reason, start) : instruction;
  }

  #add(operand: Operand | number): void {
    this.#operands[this.#count++] = operand;
  }

  #readSlot(slot: Slot, instruction: Instruction, start: number): void {
    const { reader, program } = this;
    switch (slot) {
      case "value":
        return this.#add(reader.u8());
      case "predicate":
        instruction.predicate = readIndex(reader, "predicate", program.predicates.length);
        return;
      case "type":
        instruction.type = reader.u8();
        return;
      case "byte":
      case "operation":
        instruction.number = reader.u8();
        return;
      case "word":
        instruction.number = reader.u32();
        return;
      case "target":
        instruction.target = start + reader.u32();
        return;
      case "iteration":
        return readIteration(reader, instruction, start);
      case "filters":
        instruction.matches = reader.list("matches", reader.u8(), 2, readFilter);
        return;
      case "call": {
        const count = reader.u8();
        this.#add(readOperand(reader, "register"));
        for (const operand of reader.list("arguments", count, 1, readArgument)) this.#add(operand);
        return;
      }
      case "cases":
        instruction.cases = readCases(reader);
        return;
      case "facts":
        instruction.facts = readAxioms(reader, program, start + reader.u32());
        return;
      default:
        this.#add(readOperand(reader, slot));
    }
  }
}

function readFilter(reader: Reader): Match {
  return { field: reader.u8(), pattern: readPattern(reader, reader.u8()) };
}

function readArgument(reader: Reader): Operand {
  return readValue(reader, reader.u8());
}

/** An entry counts from the end of the table, and from 1. */
function readCases(reader: Reader): (number | null)[] {
  const entries = reader.list("cases", reader.u32(), 4, () => reader.u32());
  return entries.map((entry) => (entry === 0 ? null : reader.offset + entry - 1));
}

function readIteration(reader: Reader, instruction: Instruction, start: number): void {
  const options = reader.u8();
  const argument = reader.u8();
  if (options > 0xf || (argument !== 0 && !(options & SORTED))) {
    reader.fail(
      "invalid",
      `unknown options ${options} with argument ${argument}`,
      reader.offset - 2,
    );
  }
  const flags = (Object.keys(ITER_FLAGS) as IterFlag[]).filter(
    (flag) => options & ITER_FLAGS[flag],
  );
  if (flags.length > 0) instruction.flags = flags;
  if (options & SORTED) instruction.sortBy = argument;
  const body = start + reader.u32();
  instruction.target = start + reader.u32();
  const matches = readMatches(reader);
  if (matches.length > 0) instruction.matches = matches;
  if (body !== reader.offset) instruction.body = body;
}

function readMatches(reader: Reader): Match[] {
  const matches: Match[] = [];
  for (;;) {
    const field = reader.u8();
    const byte = reader.u8();
    if (byte === MatchMark.None && field === 0 && matches.length === 0) return matches;
    matches.push({ field, pattern: readPattern(reader, byte & ~MatchMark.Last) });
    if (byte & MatchMark.Last) return matches;
  }
}

function readPattern(reader: Reader, byte: number, depth = 0): Pattern {
  if (depth > MAX_NESTING) reader.fail("limit", `a pattern nests at most ${MAX_NESTING} deep`);
  const kind = VALUE_KINDS.at(byte);
  if (kind === "any" || kind === "nonnil") return { kind };
  if (kind !== "list") return readValue(reader, byte);
  const head = readPattern(reader, reader.u8(), depth + 1);
  return { kind, head, tail: readPattern(reader, reader.u8(), depth + 1) };
}

function readValue(reader: Reader, byte: number): Operand {
  const register = byte - FIRST_REGISTER;
  if (register >= 0 && register < REGISTER_COUNT) return { kind: "register", register };
  const kind = VALUE_KINDS.at(byte);
  if (!kind || kind === "any" || kind === "nonnil" || kind === "list") {
    reader.fail("invalid", `0x${byte.toString(16)} is not a value byte`, reader.offset - 1);
  }
  return readOperand(reader, kind);
}

function readOperand(reader: Reader, kind: Operand["kind"]): Operand {
  switch (kind) {
    case "register":
      return { kind, register: readIndex(reader, "register", REGISTER_COUNT) };
    case "field":
      return { kind, field: reader.u8(), register: readIndex(reader, "register", REGISTER_COUNT) };
    case "int":
      return { kind, value: reader.i32() };
    case "node":
      return { kind, value: reader.u32() };
    case "float":
      return { kind, value: readFloat(reader) };
    case "bool":
      return { kind, value: readBool(reader) };
    case "pointer":
      return { kind, value: reader.u64() };
    case "string":
    case "constant":
      return { kind, index: reader.u32() };
    case "argument":
    case "stack":
      return { kind, index: reader.u8() };
    default:
      return { kind };
  }
}

function readAxioms(reader: Reader, program: Program, end: number): Axiom[] {
  const facts: Axiom[] = [];
  const readField = (type: number): Literal => readLiteral(reader, program.types[type]);
  const read = (): Axiom => {
    const predicate = readIndex(reader, "predicate", program.predicates.length);
    const { fields } = program.predicates[predicate];
    return { predicate, fields: fields.map(readField) };
  };
  reader.region(end - reader.offset, () => {
    reader.path.push("facts");
    while (reader.remaining > 0) facts.push(reader.field(facts.length, read));
    reader.path.pop();
  });
  return facts;
}

function readLiteral(reader: Reader, type: Type): Literal {
  if (type === "int") return reader.i32();
  if (type === "node") return reader.u32();
  if (type === "float") return readFloat(reader);
  const element =
    elementOf(type) ?? reader.fail("invalid", `an axiom cannot hold ${formatType(type)}`);
  const items: Literal[] = [];
  while (readBool(reader)) items.push(readLiteral(reader, element));
  return items;
}
