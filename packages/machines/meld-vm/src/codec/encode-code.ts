import type { Writer } from "@vm/binary";
import { MAX_NESTING, REGISTER_COUNT } from "../limits.js";
import { ITER_FLAGS } from "../model.js";
import type {
  Axiom,
  Instruction,
  Literal,
  Match,
  Operand,
  Pattern,
  Program,
  Type,
} from "../model.js";
import {
  describeMisfit,
  FIRST_REGISTER,
  formOf,
  MatchMark,
  SORTED,
  VALUE_KINDS,
  type Slot,
} from "../opcodes.js";
import { elementOf, fieldTypes, formatType } from "../types.js";
import { codeOf, writeBool, writeFloat } from "./fields.js";

/** Four bytes that wait for the distance from `base` to an instruction. */
interface Jump {
  at: number;
  base: number;
  target: number | undefined;
  /** The index of the instruction that jumps. */
  from: number;
}

type WriteJump = (target: number | undefined, base: number) => void;

export function writeCode(writer: Writer, code: Instruction[], program: Program): void {
  const starts: number[] = [];
  const jumps: Jump[] = [];
  code.forEach((instruction, from) => {
    starts.push(writer.length);
    const writeJump: WriteJump = (target, base) => {
      jumps.push({ at: writer.length, base, target, from });
      writer.zeros(4);
    };
    writer.field(from, () => writeInstruction(writer, instruction, from + 1, program, writeJump));
  });
  starts.push(writer.length);

  for (const { at, base, target, from } of jumps) {
    const distance = starts[target ?? NaN] - base;
    // A case that is written as 0 would be no case.
    if (!(distance >= (base === starts[from] ? 0 : 1))) {
      writer.expected(`a jump forwards, to index ${code.length} at most`, target, from);
    }
    writer.patch(at, () => writer.u32(distance));
  }
}

function writeInstruction(
  writer: Writer,
  instruction: Instruction,
  next: number,
  program: Program,
  writeJump: WriteJump,
): void {
  const { opcode, slots } = formOf(instruction) ?? writer.fail(describeMisfit(instruction));
  const { matches = [], cases = [], facts = [] } = instruction;
  const operands = [...(instruction.operands ?? [])];
  const values: Operand[] = [];
  const start = writer.length;
  writer.u8(opcode);
  for (const slot of slots) writeSlot(slot);
  for (const value of values) writeData(writer, value);

  function required(name: "predicate" | "type" | "number"): number {
    return instruction[name] ?? writer.expected("an integer", undefined, name);
  }

  function writeSlot(slot: Slot): void {
    switch (slot) {
      case "predicate":
      case "type":
        return writer.u8(required(slot), slot);
      case "byte":
      case "operation":
        return writer.u8(required("number"), "number");
      case "word":
        return writer.u32(required("number"), "number");
      case "target":
        return writeJump(instruction.target, start);
      case "iteration": {
        const { flags = [], sortBy } = instruction;
        const sorted = sortBy === undefined ? 0 : SORTED;
        writer.u8(
          flags.reduce((bits, flag) => bits | codeOf(writer, ITER_FLAGS, flag, "flags"), sorted),
        );
        writer.u8(sortBy ?? 0, "sortBy");
        writeJump(instruction.body ?? next, start);
        writeJump(instruction.target, start);
        if (matches.length === 0) return writer.bytes(Uint8Array.of(0, MatchMark.None));
        return writeMatches(writer, matches, MatchMark.Last);
      }
      case "filters":
        writer.u8(matches.length, "matches");
        return writeMatches(writer, matches, MatchMark.More);
      case "call":
        writer.u8(operands.length - 1, "operands");
        writeOperand(writer, operands[0]);
        return writer.list("arguments", operands.slice(1), (_, operand) =>
          writePattern(writer, operand),
        );
      case "cases": {
        writer.u32(cases.length);
        const base = writer.length + 4 * cases.length - 1;
        return writer.list("cases", cases, (_, target) =>
          target === null ? writer.u32(0) : writeJump(target, base),
        );
      }
      case "facts":
        writeJump(next, start);
        return writer.list("facts", facts, (_, fact) => writeAxiom(writer, fact, program));
      default: {
        const [operand] = operands.splice(0, 1);
        if (slot !== "value") return writeOperand(writer, operand);
        values.push(operand);
        writer.u8(valueByte(writer, operand));
      }
    }
  }
}

function writeMatches(writer: Writer, matches: Match[], lastMark: number): void {
  let left = matches.length;
  writer.list("matches", matches, (_, { field, pattern }) => {
    writer.u8(field, "field");
    writePattern(writer, pattern, --left === 0 ? lastMark : MatchMark.More);
  });
}

function writePattern(writer: Writer, pattern: Pattern, mark = 0, depth = 0): void {
  if (depth > MAX_NESTING) writer.fail(`a pattern nests at most ${MAX_NESTING} deep`);
  writer.u8(valueByte(writer, pattern) | mark);
  if (pattern.kind !== "list") return writeData(writer, pattern);
  writePattern(writer, pattern.head, 0, depth + 1);
  writePattern(writer, pattern.tail, 0, depth + 1);
}

function valueByte(writer: Writer, pattern: Pattern): number {
  if (pattern.kind === "register") return FIRST_REGISTER + registerOf(writer, pattern);
  return writer.choice(VALUE_KINDS, pattern.kind, "kind");
}

function registerOf(writer: Writer, { register }: { register: number }): number {
  if (Number.isInteger(register) && register >= 0 && register < REGISTER_COUNT) return register;
  return writer.expected(`a register from 0 to ${REGISTER_COUNT - 1}`, register, "register");
}

function writeOperand(writer: Writer, operand: Operand): void {
  if (operand.kind === "register") writer.u8(registerOf(writer, operand));
  else writeData(writer, operand);
}

/** What follows a value byte. */
function writeData(writer: Writer, operand: Pattern): void {
  switch (operand.kind) {
    case "field":
      writer.u8(operand.field, "field");
      return writer.u8(registerOf(writer, operand));
    case "int":
      return writer.i32(operand.value, "value");
    case "node":
      return writer.u32(operand.value, "value");
    case "float":
      return writeFloat(writer, operand.value, "value");
    case "bool":
      return writeBool(writer, operand.value, "value");
    case "pointer":
      return writer.u64(operand.value, "value");
    case "string":
    case "constant":
      return writer.u32(operand.index, "index");
    case "argument":
    case "stack":
      return writer.u8(operand.index, "index");
    default:
  }
}

function writeAxiom(writer: Writer, { predicate, fields }: Axiom, program: Program): void {
  writer.u8(predicate, "predicate");
  if (predicate >= program.predicates.length) writer.fail(`there is no predicate ${predicate}`);
  const types = fieldTypes(program, predicate);
  if (fields.length !== types.length) writer.expected(`${types.length} fields`, fields.length);
  let index = 0;
  writer.list("fields", fields, (_, field) => writeLiteral(writer, field, types[index++]));
}

function writeLiteral(writer: Writer, literal: Literal, type: Type): void {
  if (type === "int") return writer.i32(literal as number);
  if (type === "node") return writer.u32(literal as number);
  if (type === "float") return writeFloat(writer, literal as number);
  const element = elementOf(type) ?? writer.fail(`an axiom cannot hold ${formatType(type)}`);
  writer.list("list", literal as Literal[], (_, item) => {
    writeBool(writer, true);
    writeLiteral(writer, item, element);
  });
  writeBool(writer, false);
}
