import { analyzeWith, Diagnostics, expressionOf, formatListing, Layout } from "@vm/asm";
import { Source, sourceMapOf } from "@vm/asm";
import type { Analysis, Place, ProgramAssembly, SourceInput, SourceMap } from "@vm/asm";
import { checkOptions } from "@vm/machine";
import { decode, encode } from "../codec.js";
import { sizeOfItem, writeItem } from "../instructions.js";
import { MAX_CODE_SIZE, type Champion, type Instruction } from "../model.js";
import { OPERAND_KINDS, REGISTER_COUNT, sizeOf } from "../operations.js";
import { indexLabels, isLabelUse, labelIn } from "./labels.js";
import { tokenize, type Token } from "./lexer.js";
import { KINDS, Parser, type Statement } from "./parser.js";
import { Problems } from "./problems.js";

/** The options of {@link assemble}. */
export interface AssembleOptions {
  /** Words errors as the school's assembler does, and like it refuses a last line with no newline. */
  originalErrors?: boolean;
}

/** An assembled champion. */
export interface ChampionAssembly extends ProgramAssembly<Champion> {
  /** Its labels and lines, by offset in its code. */
  sourceMap: SourceMap;
}

/** The original has no limit. This one only bounds the memory. */
const LARGEST_CODE = 2 ** 24;
const LARGEST_LONG = 2n ** 63n - 1n;
const LONGEST_NUMBER = 20;

/** Assembles a champion to the bytes that the school's assembler gives. */
export function assemble(input: SourceInput, options: AssembleOptions = {}): ChampionAssembly {
  checkOptions(options, ["originalErrors"]);
  const { originalErrors = false } = options;
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const problems = new Problems(source, diagnostics, originalErrors);
  const tokens = tokenize(source.text);
  if (source.symbols) indexLabels(tokens, source.symbols);
  const { name, comment, statements } = new Parser(tokens, problems).parse();
  const last = tokens.at(-2);
  if (originalErrors && statements.length > 0 && last && last.kind !== "ENDLINE") {
    diagnostics.error(
      tokens.at(-1),
      "Syntax error - unexpected end of input (Perhaps you forgot to end with a newline ?)",
    );
  }

  const layout = new Layout(source, diagnostics, { sections: { code: { end: LARGEST_CODE } } });
  const labels = new Set(
    statements.flatMap(({ type, token }) => (type === "label" ? [labelIn(token).name] : [])),
  );
  let size = 0;
  for (const statement of statements) {
    const before = size;
    size += add(layout, statement, labels, problems);
    if (before <= MAX_CODE_SIZE && size > MAX_CODE_SIZE) {
      diagnostics.warning(
        statement.token,
        `the code passes ${MAX_CODE_SIZE} bytes here, so no arena will load it`,
      );
    }
  }
  const assembled = layout.finish();
  const bytes = encode({ name, comment, code: [{ data: assembled.images.code }] });
  return {
    bytes,
    model: decode(bytes),
    warnings: assembled.warnings,
    sourceMap: sourceMapOf(assembled),
    listing: () => formatListing(assembled),
  };
}

/** The problems and the labels of a source, however wrong it is. It never throws. */
export function analyze(input: SourceInput, options?: AssembleOptions): Analysis {
  return analyzeWith(input, (source) => assemble(source, options));
}

/** Returns the statement's size. */
function add(
  layout: Layout,
  statement: Statement,
  labels: Set<string>,
  problems: Problems,
): number {
  const { token } = statement;
  if (statement.type === "label") {
    const label = labelIn(token);
    if (layout.has(label.name))
      problems.diagnostics.warning(
        token,
        `"${label.name}" is already defined, and the first one counts`,
      );
    else layout.define(label.name, label);
    return 0;
  }
  if (statement.type === "data") {
    layout.emit(token, {
      size: statement.data.length,
      write: (writer) => writer.bytes(statement.data),
    });
    return statement.data.length;
  }

  const { operation, operands } = statement;
  const shape: Instruction = {
    op: operation.name,
    operands: operands.map(({ kind }) => ({ kind: KINDS[kind] ?? "direct", value: 0 })),
  };
  const size = sizeOfItem(shape);
  layout.emit(token, {
    size,
    write(writer, place) {
      for (const [index, operand] of shape.operands.entries()) {
        const bits = 8 * sizeOf(OPERAND_KINDS.indexOf(operand.kind), operation);
        operand.value = cut(
          valueOf(operands[index], place, labels, problems),
          bits,
          operands[index],
          place,
        );
      }
      writeItem(writer, shape);
    },
  });
  return size;
}

function valueOf(token: Token, place: Place, labels: Set<string>, problems: Problems): bigint {
  if (isLabelUse(token)) {
    const { name, ...range } = labelIn(token);
    if (labels.has(name)) return place.value(expressionOf(name, range)) - BigInt(place.address);
    problems.unknown(
      token,
      "label",
      name,
      labels,
      `No such label ${name} while attempting to dereference token`,
    );
    return 0n;
  }
  const text = token.text.replace(/^[r%]/, "");
  // As C's strtol does, a number saturates at 64 bits.
  const sign = text.startsWith("-") ? -1n : 1n;
  const value = sign * BigInt(text.replace(/^-?0*/, "").slice(0, LONGEST_NUMBER));
  if (token.kind === "REGISTER" && (value < 1 || value > REGISTER_COUNT)) {
    place.warn(
      token,
      `the registers are r1 to r${REGISTER_COUNT}, so the arena will skip this instruction`,
    );
  }
  return value > LARGEST_LONG ? LARGEST_LONG : value < -LARGEST_LONG ? -LARGEST_LONG - 1n : value;
}

function cut(value: bigint, bits: number, token: Token, place: Place): number {
  const signed = BigInt.asIntN(bits, value);
  if (signed !== value && BigInt.asUintN(bits, value) !== value)
    place.warn(token, `this is cut to ${bits} bits, which makes it ${signed}`);
  return Number(signed);
}
