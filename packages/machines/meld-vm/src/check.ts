import type { Instruction, Pattern, Predicate, Program, Type } from "./model.js";
import { OPERATIONS } from "./opcodes.js";
import { elementOf, fieldTypes, formatType, membersOf } from "./types.js";

// What the decoder and the assembler both refuse. Each check returns the reason, if there is one.

const AGGREGATED_TYPES = [
  ["float-list", "[float]"],
  ["float", "float"],
  ["int", "int"],
];

export function checkIndex(what: string, index: number, count: number): string | undefined {
  return index < count ? undefined : `there is no ${what} ${index}; the count is ${count}`;
}

export function checkAggregate(predicate: Predicate, types: Type[]): string | undefined {
  const { aggregate, fields, flags } = predicate;
  if (!aggregate) return undefined;
  const { kind, field } = aggregate;
  if (field >= fields.length) return checkIndex("field", field, fields.length);
  if (flags.includes("linear")) return "a linear predicate cannot be an aggregate";
  const found = formatType(types[fields[field]]);
  const wanted = AGGREGATED_TYPES.find(([start]) => kind.startsWith(start))?.[1] ?? found;
  return wanted === found ? undefined : `${kind} needs ${wanted}, but field ${field} is ${found}`;
}

/** The instruction's predicate must be known to exist. */
export function checkInstruction(instruction: Instruction, program: Program): string | undefined {
  const { op, operands, matches, predicate, type = 0, number = 0, sortBy } = instruction;
  let reason: string | undefined;
  if (operands) for (const operand of operands) reason ??= checkOperand(operand, program);
  if (matches || sortBy !== undefined) {
    const fields = predicate === undefined ? [] : fieldTypes(program, predicate);
    for (const { field, pattern } of matches ?? []) {
      reason ??=
        checkIndex("field", field, fields.length) ?? checkPattern(pattern, fields[field], program);
    }
    if (sortBy !== undefined) reason ??= checkIndex("field", sortBy, fields.length);
  }
  if (op === "callf") reason ??= checkIndex("function", number, program.functions.length);
  if (op === "op") reason ??= checkIndex("operation", number, OPERATIONS.length);
  if (op === "make.struct" && !membersOf(program.types.at(type) ?? "int"))
    reason ??= `type ${type} is not a struct`;
  return reason;
}

function checkPattern(pattern: Pattern, type: Type, program: Program): string | undefined {
  if (pattern.kind !== "list") return checkOperand(pattern, program);
  const element = elementOf(type);
  if (!element) return `a list pattern cannot match ${formatType(type)}`;
  return checkPattern(pattern.head, element, program) ?? checkPattern(pattern.tail, type, program);
}

function checkOperand(operand: Pattern, program: Program): string | undefined {
  switch (operand.kind) {
    case "string":
      return checkIndex("string", operand.index, program.strings.length);
    case "constant":
      return checkIndex("constant", operand.index, program.constants.length);
    case "argument":
      return operand.index === 0 ? "arguments count from 1" : undefined;
    default:
      return undefined;
  }
}
