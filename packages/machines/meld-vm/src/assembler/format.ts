import type {
  Axiom,
  Float,
  Instruction,
  Literal,
  Match,
  Pattern,
  Program,
  Type,
} from "../model.js";
import { BUILT_IN_SIGNATURES } from "../built-ins.js";
import { formsOf, OPERATIONS, type Slot } from "../opcodes.js";
import { elementOf, fieldTypes, formatType } from "../types.js";
import { formatName, quote } from "./names.js";

/** Writes the parts of one program as source. What a name would not tell apart is `#index`. */
export class Formatter {
  readonly #program: Program;
  readonly #predicates: string[];
  readonly #types: string[];
  readonly #strings: string[];

  constructor(program: Program) {
    this.#program = program;
    this.#predicates = references(
      program.predicates.map(({ name }) => formatName(name)),
      (index) => `#${index}`,
    );
    this.#types = references(program.types.map(formatType), (index) => `#${index}`);
    this.#strings = references(program.strings.map(quote), (index) => `string[${index}]`);
  }

  predicate(index: number): string {
    return this.#predicates[index];
  }

  type(index: number): string {
    return this.#types.at(index) ?? `#${index}`;
  }

  /** One line, without the `case` and `fact` lines that belong to it. */
  instruction(instruction: Instruction, label: (target: number) => string): string {
    const { op, predicate = 0, type = 0, number = 0, target = 0, cases = [] } = instruction;
    const operands = (instruction.operands ?? []).map((operand) => this.#pattern(operand));
    const matches = (instruction.matches ?? []).map((match) => this.#match(match));
    const partsOf = (slot: Slot): string[] => {
      switch (slot) {
        case "predicate":
          return [this.predicate(predicate)];
        case "type":
          return [this.type(type)];
        case "byte":
        case "word":
          return [this.#calleeOf(op, number) ?? String(number)];
        case "operation":
          return [OPERATIONS[number]];
        case "target":
          return [label(target)];
        case "iteration": {
          const { flags = [], sortBy, body } = instruction;
          const sorting = sortBy === undefined ? [] : [`sort ${sortBy}`];
          const start = body === undefined ? [] : [`body ${label(body)}`];
          return [label(target), ...flags, ...sorting, ...start, ...matches];
        }
        case "filters":
          return matches;
        case "call":
          return operands;
        case "cases":
          return cases.length === this.#program.nodes.length ? [] : [String(cases.length)];
        case "facts":
          return [];
        default:
          return operands.splice(0, 1);
      }
    };
    return `${op} ${formsOf(op)[0].slots.flatMap(partsOf).join(", ")}`.trimEnd();
  }

  axiom({ predicate, fields }: Axiom): string {
    const types = fieldTypes(this.#program, predicate);
    return `${this.predicate(predicate)}(${fields.map((field, at) => formatLiteral(field, types[at])).join(", ")})`;
  }

  #calleeOf(op: string, id: number): string | undefined {
    if (op === "call") return BUILT_IN_SIGNATURES.at(id)?.[0];
    return op === "callf" ? `f${id}` : undefined;
  }

  #match({ field, pattern }: Match): string {
    return `.${field} = ${this.#pattern(pattern)}`;
  }

  #pattern(pattern: Pattern): string {
    switch (pattern.kind) {
      case "register":
        return `r${pattern.register}`;
      case "field":
        return `r${pattern.register}.${pattern.field}`;
      case "int":
      case "bool":
        return String(pattern.value);
      case "node":
        return `@${pattern.value}`;
      case "float":
        return formatFloat(pattern.value);
      case "pointer":
        return `pointer[${pattern.value}]`;
      case "string":
        return this.#strings[pattern.index];
      case "argument":
      case "constant":
      case "stack":
        return `${pattern.kind}[${pattern.index}]`;
      case "list":
        return `[${this.#pattern(pattern.head)} | ${this.#pattern(pattern.tail)}]`;
      default:
        return pattern.kind;
    }
  }
}

function references(names: string[], byIndex: (index: number) => string): string[] {
  const seen = new Set<string>();
  return names.map((name, index) => {
    if (seen.has(name)) return byIndex(index);
    seen.add(name);
    return name;
  });
}

/** Exact, and never like an int. */
export function formatFloat(value: Float): string {
  if (typeof value === "bigint") return `nan[0x${value.toString(16)}]`;
  if (Object.is(value, -0)) return "-0.0";
  const text = String(value).replace("Infinity", "inf").toLowerCase();
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function formatLiteral(literal: Literal, type: Type): string {
  if (Array.isArray(literal)) {
    return `[${literal.map((item) => formatLiteral(item, elementOf(type) ?? type)).join(", ")}]`;
  }
  if (type === "float") return formatFloat(literal);
  return type === "node" ? `@${literal}` : String(literal);
}
