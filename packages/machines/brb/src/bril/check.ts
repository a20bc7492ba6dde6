import { countOf, Diagnostics, type Range } from "@vm/asm";
import { formatLiteral, isCharacter } from "./literals.js";
import { OPERATIONS } from "./operations.js";
import type { BrilFunction, Instruction, Located, Program } from "./program.js";
import { BASE_TYPES, MAX_POINTER_DEPTH, splitType, type Type } from "./types.js";

/**
 * Throws a `SourceError` for everything that makes a program ill formed, together with any errors
 * that `diagnostics` holds already. As in brili, the types of values are checked only by running.
 */
export function check(program: Program, diagnostics = new Diagnostics(program.source)): void {
  const checker = new Checker(program, diagnostics);
  for (const func of program.functions) checker.checkFunction(func);
  diagnostics.finish();
}

/** Narrows a place to the last time that a word occurs in it. */
export function findWord(program: Program, { range }: Located, word: string): Range | undefined {
  if (!range || !program.source) return range;
  const text = program.source.text.slice(range.offset, range.offset + range.length);
  const index = text.lastIndexOf(word);
  return index < 0 ? range : { offset: range.offset + index, length: word.length };
}

class Checker {
  constructor(
    private readonly program: Program,
    private readonly diagnostics: Diagnostics,
  ) {}

  checkFunction(func: BrilFunction): void {
    this.#checkType(func, func.type);
    const parameters = new Set<string>();
    for (const parameter of func.args) {
      this.#checkType(parameter, parameter.type);
      this.#define(parameters, parameter, "parameter", parameter.name);
    }
    const labels = new Set<string>();
    for (const item of func.instrs) {
      if ("label" in item) this.#define(labels, item, "label", item.label);
    }
    for (const item of func.instrs) {
      if ("label" in item) continue;
      this.#checkType(item, item.type);
      this.#checkShape(item);
      if (item.op === "const") this.#checkValue(item);
      for (const label of item.labels) {
        if (!labels.has(label)) this.#unknown(item, "label", label, labels);
      }
    }
  }

  #define(names: Set<string>, place: Located, what: string, name: string): void {
    if (names.has(name)) this.diagnostics.error(place.range, `${what} "${name}" is defined twice`);
    names.add(name);
  }

  #unknown(place: Located, what: string, word: string, known: Iterable<string>): void {
    this.diagnostics.unknown(findWord(this.program, place, word), what, word, known);
  }

  #checkType(place: Located, type: Type | undefined): void {
    if (type === undefined) return;
    const { base, depth } = splitType(type);
    if (!BASE_TYPES.some((known) => known === base)) this.#unknown(place, "type", base, BASE_TYPES);
    if (depth > MAX_POINTER_DEPTH) {
      this.diagnostics.error(place.range, `a type may have at most ${MAX_POINTER_DEPTH} "ptr"`);
    }
  }

  #checkShape(instruction: Instruction): void {
    const { op, dest, args, funcs, labels, range } = instruction;
    if (!Object.hasOwn(OPERATIONS, op)) {
      return this.#unknown(instruction, "operation", op, Object.keys(OPERATIONS));
    }
    const operation = OPERATIONS[op];
    const expectCount = (found: unknown[], expected: number, noun: string): void => {
      if (found.length === expected) return;
      this.diagnostics.error(range, `${op} takes ${countOf(expected, noun)}, not ${found.length}`);
    };
    if (operation.args) expectCount(args, operation.args.length, "argument");
    if (op === "ret" && args.length > 1) expectCount(args, 1, "argument");
    expectCount(labels, op === "phi" ? args.length : (operation.labels ?? 0), "label");
    expectCount(funcs, op === "call" ? 1 : 0, "function");
    if (dest === undefined && operation.dest === "always") {
      this.diagnostics.error(range, `${op} needs a variable to assign to`);
    } else if (dest !== undefined && operation.dest === "never") {
      this.diagnostics.error(range, `${op} has no value to assign to "${dest}"`);
    }
  }

  #checkValue({ value, type, range }: Instruction): void {
    if (value === undefined) {
      this.diagnostics.error(range, "const needs a value");
    } else if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value) {
      this.diagnostics.error(range, `${value} does not fit a signed 64-bit int`);
    } else if (typeof value === "number" && !["float", "any", undefined].includes(type)) {
      this.diagnostics.error(range, `${formatLiteral(value)} is a float, not ${String(type)}`);
    } else if (typeof value === "string" && !isCharacter(value)) {
      this.diagnostics.error(range, `a char is one character, not ${JSON.stringify(value)}`);
    }
  }
}
