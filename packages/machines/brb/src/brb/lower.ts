import { Diagnostics, type Diagnostic } from "@vm/asm";
import { check, findWord } from "../bril/check.js";
import {
  splitBody,
  type BrilFunction,
  type Instruction,
  type Located,
  type Program,
} from "../bril/program.js";
import { splitType, type Type } from "../bril/types.js";
import type { BrbFile, BrbFunction, BrbInstruction, BrbType } from "./model.js";
import { countWords, LAYOUTS, MAX_COUNT, type BrbOperationName } from "./opcodes.js";

/**
 * Translates a program to BRB as fastbrili does. Throws a `SourceError` that names each thing that
 * BRB cannot encode: `char`, `any`, `set`, `get`, `undef`, speculation and the bit casts.
 */
export function toBrb(program: Program): BrbFile {
  return lower(program).file;
}

export function lower(program: Program): { file: BrbFile; warnings: Diagnostic[] } {
  check(program);
  const diagnostics = new Diagnostics(program.source);
  const indexOfFunction = new Map<string, number>();
  program.functions.forEach(({ name, range }, index) => {
    if (indexOfFunction.has(name)) diagnostics.error(range, `function "${name}" is defined twice`);
    indexOfFunction.set(name, index);
  });
  const functions = program.functions.map((func) => {
    return new FunctionLowering(program, diagnostics, indexOfFunction).lower(func);
  });
  return { file: { functions }, warnings: diagnostics.finish() };
}

class FunctionLowering {
  readonly #temps = new Map<string, number>();
  #tempCount = 0;
  /** The declared types of each variable, the last definition's last. */
  readonly #types = new Map<string, Set<Type | undefined>>();

  constructor(
    private readonly program: Program,
    private readonly diagnostics: Diagnostics,
    private readonly indexOfFunction: Map<string, number>,
  ) {}

  lower(func: BrilFunction): BrbFunction {
    const { instructions: body, labels } = splitBody(func);
    for (const { name, type } of func.args) this.#declare(name, type);
    for (const { dest, type } of body) if (dest !== undefined) this.#declare(dest, type);
    for (const entry of [...func.args.map(({ name }) => name), ...(func.temps ?? [])]) {
      if (typeof entry === "string") this.#temp(entry);
      else this.#tempCount += entry;
    }

    const labelled = new Set(labels.values());
    const instructions = body.map((instruction, index): BrbInstruction => {
      const { op, ...operands } = this.#lowerInstruction(instruction, labels);
      return { op, ...(labelled.has(index) && { labelled: true }), ...operands };
    });
    const words = instructions.reduce(
      (sum, { op, args = [] }) => sum + countWords(LAYOUTS[op], args.length),
      0,
    );
    this.#checkSize(func, words, "words of code");
    this.#checkSize(func, this.#tempCount, "variables");
    return {
      name: func.name,
      parameters: func.args.map((arg) => this.#type(arg, arg.type)),
      returns: func.type ? this.#type(func, func.type) : "void",
      tempCount: this.#tempCount,
      instructions,
    };
  }

  #lowerInstruction(instruction: Instruction, labels: Map<string, number>): BrbInstruction {
    const { op, dest, value, unused } = instruction;
    if (!Object.hasOwn(LAYOUTS, op)) {
      this.#refuse(instruction, op, `the operation "${op}"`);
      return { op: "nop" };
    }
    const args = instruction.args.map((name) => this.#temp(name));
    const lowered: BrbInstruction = { op: op as BrbOperationName };
    if (dest !== undefined) lowered.dest = this.#temp(dest);
    if (args.length > 0) lowered.args = args;
    if (instruction.labels.length > 0) {
      lowered.targets = instruction.labels.map((label) => labels.get(label) ?? 0);
    }
    const type = dest === undefined ? undefined : this.#type(instruction, instruction.type);
    if (op === "id") lowered.type = type;
    if (op === "call") lowered.function = this.#callee(instruction);
    if (op === "print" && args.length > 0) {
      lowered.types = instruction.args.map((name) => this.#printedType(instruction, name));
    }
    if (typeof value === "string") {
      if (instruction.type !== "char") this.#refuse(instruction, "'", "a char");
    } else if (typeof value === "number") {
      Object.assign(lowered, { op: "lconst", type: "float", value });
    } else if (typeof value === "bigint" && BigInt.asIntN(32, value) !== value) {
      Object.assign(lowered, { op: "lconst", type, value });
    } else if (value !== undefined) {
      lowered.value = Number(value);
    }
    return unused ? { ...lowered, unused } : lowered;
  }

  #declare(name: string, type: Type | undefined): void {
    const types = this.#types.get(name) ?? new Set();
    types.delete(type);
    this.#types.set(name, types.add(type));
  }

  #temp(name: string): number {
    const temp = this.#temps.get(name) ?? this.#tempCount++;
    this.#temps.set(name, temp);
    return temp;
  }

  #type(place: Located, type: Type | undefined): BrbType {
    if (!type) this.diagnostics.error(place.range, "BRB needs a declared type here");
    const { base } = splitType(type ?? "int");
    if (base === "char" || base === "any") this.#refuse(place, base, `the type "${base}"`);
    return type as BrbType;
  }

  #callee(instruction: Instruction): number {
    const [name] = instruction.funcs;
    const index = this.indexOfFunction.get(name);
    if (index !== undefined) return index;
    const range = findWord(this.program, instruction, name);
    this.diagnostics.unknown(range, "function", name, this.indexOfFunction.keys());
    return 0;
  }

  #printedType(print: Instruction, name: string): BrbType {
    const types = [...(this.#types.get(name) ?? [])];
    const last = types.at(-1) ?? "int";
    if (types.length === 0) {
      this.diagnostics.unknown(
        findWord(this.program, print, name),
        "variable",
        name,
        this.#types.keys(),
      );
    } else if (types.length > 1) {
      const message = `"${name}" has several types, and BRB prints it as its last one, ${last}`;
      this.diagnostics.warning(print.range, message);
    }
    return last as BrbType;
  }

  #checkSize(func: BrilFunction, count: number, what: string): void {
    if (count <= MAX_COUNT) return;
    this.diagnostics.error(func.range, `BRB allows a function ${MAX_COUNT} ${what}, not ${count}`);
  }

  #refuse(place: Located, word: string, what: string): void {
    this.diagnostics.error(findWord(this.program, place, word), `BRB cannot encode ${what}`);
  }
}
