import {
  analyzeWith,
  assembleDialect,
  DEFAULT_DIRECTIVES,
  formatListing,
  readExpression,
  sourceMapOf,
} from "@vm/asm";
import type {
  Analysis,
  Dialect,
  Expression,
  Layout,
  ProgramAssembly,
  SourceInput,
  StatementReader,
  TokenReader,
} from "@vm/asm";
import { decode, writeInstruction, type Image, type Operand } from "./codec.js";
import { formatForGas } from "./gas.js";
import { MEMORY_SIZE, opcodeOf, OPCODES, sizeOf, type Mode } from "./opcodes.js";

/** What {@link assemble} returns. Its `bytes` are the memory image. */
export interface RobotAssembly extends ProgramAssembly<Image> {
  /** The image as directives for the GNU assembler, as the course's `trans.py` writes it. */
  gas(): string;
}

interface Written extends Omit<Operand, "value"> {
  expression?: Expression;
}

const REGISTER = /r[\da-f](?![\w.])/iy;
const SHOWN: Record<Mode, string> = {
  register: "Rn",
  indirect: "*Rn",
  immediate: "$value",
  address: "address",
  indexed: "address[Rn]",
};

function readRegister(tokens: TokenReader): number {
  const { text } = tokens.match(REGISTER) ?? tokens.expected("a register from R0 to RF");
  return parseInt(text[1], 16);
}

function readOperand(tokens: TokenReader): Written {
  if (tokens.accept("$")) return { mode: "immediate", expression: readExpression(tokens) };
  if (tokens.accept("*")) return { mode: "indirect", register: readRegister(tokens) };
  if (/^r([a-f]|\d+)$/i.test(tokens.peek().text))
    return { mode: "register", register: readRegister(tokens) };
  const expression = readExpression(tokens);
  if (!tokens.accept("[")) return { mode: "address", expression };
  const register = readRegister(tokens);
  tokens.expect("]");
  return { mode: "indexed", expression, register };
}

const readInstruction: StatementReader = (tokens, layout, first) => {
  const op = first.text.toLowerCase();
  const written = tokens.atEnd ? [] : tokens.list(() => readOperand(tokens));
  tokens.end();
  const modes = written.map(({ mode }) => mode);
  if (opcodeOf(op, modes) < 0) {
    const forms = OPCODES.filter((each) => each.op === op).map((each) =>
      each.modes.map((mode) => SHOWN[mode]).join(","),
    );
    tokens.fail(tokens.since(first), `${op} takes ${forms.join(" or ") || "no operands"}`);
  }
  layout.emit(tokens.since(first), {
    size: sizeOf(modes),
    write(writer, place) {
      const operands = written.map(({ expression, ...operand }): Operand => {
        if (!expression) return operand;
        const isImmediate = operand.mode === "immediate";
        return {
          ...operand,
          value: isImmediate
            ? Number(place.bits(expression, 32)) | 0
            : place.integer(expression, 0, MEMORY_SIZE - 1, "the address"),
        };
      });
      writeInstruction(writer, { op, operands });
    },
  });
};

/** Reads `name: .equ value`, in which the label is a constant and not an address. */
function readConstant(tokens: TokenReader, layout: Layout): boolean {
  const label = tokens.match(/[a-z_][\w.]*(?=\s*(?::\s*)?\.equ\s[^,]*(#|$))/iy);
  if (!label) return false;
  tokens.accept(":");
  tokens.expect(".equ");
  layout.define(label.text, label, readExpression(tokens));
  return true;
}

const DIALECT: Dialect = /* @__PURE__ */ (() => ({
  sections: { memory: { end: MEMORY_SIZE } },
  littleEndian: true,
  syntax: { comment: /#.*/y },
  directives: DEFAULT_DIRECTIVES,
  instructions: Object.fromEntries(OPCODES.map(({ op }) => [op, readInstruction])),
  readLine: readConstant,
}))();

/** Assembles a source. Throws a `SourceError` with every error. */
export function assemble(input: SourceInput): RobotAssembly {
  const assembled = assembleDialect(input, DIALECT);
  return {
    bytes: assembled.images.memory,
    model: decode(assembled.images.memory),
    warnings: assembled.warnings,
    listing: () => formatListing(assembled),
    sourceMap: sourceMapOf(assembled),
    gas: () => formatForGas(assembled),
  };
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(input: SourceInput): Analysis {
  return analyzeWith(input, assemble);
}
