import {
  assembleDialect,
  readExpression,
  type SourceInput,
  type StatementReader,
  type TokenReader,
} from "@vm/asm";
import { emit, emitBranch, emitJump, resultOf, TARGET, type NikiAssembly } from "./emit.js";
import { EXPRESSIONS, MOVEMENTS, namesOf, REGISTERS, SENSORS } from "./opcodes.js";
import type { Instruction, Register, Sensor } from "./opcodes.js";

const byLowerCase = <Name extends string>(names: readonly Name[]): Map<string, Name> =>
  new Map(names.map((name) => [name.toLowerCase(), name]));

const REGISTER_NAMES = /* @__PURE__ */ byLowerCase(REGISTERS);
const EXPRESSION_NAMES = /* @__PURE__ */ byLowerCase(EXPRESSIONS);
const SENSOR_NAMES = /* @__PURE__ */ namesOf(SENSORS);

function single(read: (tokens: TokenReader) => Instruction): StatementReader {
  return (tokens, layout, first) => {
    const instruction = read(tokens);
    emit(layout, tokens.since(first), instruction);
  };
}

function jump(write: typeof emitJump): StatementReader {
  return (tokens, layout, first) => {
    const address = readExpression(tokens);
    write(layout, tokens.since(first), address);
  };
}

/** The comma after it may be left out. */
function readRegister(tokens: TokenReader): Register {
  const register = tokens.keyword("register", REGISTER_NAMES);
  tokens.accept(",");
  return register;
}

function readBit(tokens: TokenReader): number {
  const { text } = tokens.match(/([01]|set|reset)\b/iy) ?? tokens.expected("0, 1, SET or RESET");
  return Number(/^(1|set)$/i.test(text));
}

/** The specification writes the English names with spaces. */
function readSensor(tokens: TokenReader): Sensor {
  const spaced = tokens.match(/(front|left|right)\s+free\b|ball\s+on\s+place\b|has\s+balls\b/iy);
  return (
    SENSOR_NAMES.get(spaced?.text.toLowerCase().replace(/\s+/g, "_") ?? "") ??
    tokens.keyword("sensor", SENSOR_NAMES)
  );
}

function listInstructions(): Record<string, StatementReader> {
  return {
    ...Object.fromEntries(
      Array.from(namesOf(MOVEMENTS), ([name, op]) => [name, single(() => ({ op }))]),
    ),
    ...Object.fromEntries(
      EXPRESSIONS.map((expression) => [expression, single(() => ({ op: "BINE", expression }))]),
    ),
    BINE: single((tokens) => ({
      op: "BINE",
      expression: tokens.keyword("expression", EXPRESSION_NAMES),
    })),
    SR: single((tokens) => ({ op: "SR", register: readRegister(tokens), value: readBit(tokens) })),
    SET: single((tokens) => ({ op: "SR", register: readRegister(tokens), value: 1 })),
    RESET: single((tokens) => ({ op: "SR", register: readRegister(tokens), value: 0 })),
    LD: single((tokens) => ({
      op: "LD",
      register: readRegister(tokens),
      sensor: readSensor(tokens),
    })),
    PUSH: single(() => ({ op: "PUSH" })),
    RET: single(() => ({ op: "RET" })),
    JMP: jump(emitJump),
    CJMP: jump(emitBranch),
  };
}

/** Assembles a source of instructions. Throws a `SourceError` with every error. */
export function assembleInstructions(input: SourceInput): NikiAssembly {
  const syntax = { name: /[\p{L}_.][\p{L}\w.]*/uy };
  return resultOf(assembleDialect(input, { ...TARGET, syntax, instructions: listInstructions() }));
}
