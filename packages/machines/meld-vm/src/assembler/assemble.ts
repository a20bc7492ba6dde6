import { analyzeWith, DEFAULT_SYNTAX, Diagnostics, linesOf } from "@vm/asm";
import { Source, SourceMapBuilder, TokenReader } from "@vm/asm";
import type { Analysis, ProgramAssembly, SourceInput, Token } from "@vm/asm";
import { decodeLocated } from "../codec/decode.js";
import { encode } from "../codec/encode.js";
import { releasedKeys, type ReleasedAssembly } from "../deprecated.js";
import type { Instruction, Program } from "../model.js";
import { CodeReader } from "./code.js";
import { DECLARATIONS } from "./declarations.js";
import { NAME } from "./names.js";
import { PartReader } from "./parts.js";

/** What {@link assemble} returns. */
export interface MeldAssembly extends ProgramAssembly<Program>, ReleasedAssembly {}

/** A directive that opens code, and the lines up to the next directive. */
interface Block {
  directive: Token;
  heading: PartReader;
  lines: PartReader[];
}

const DIRECTIVE = /\.[a-z]\w*/iy;
const CODE_DIRECTIVES = [".constants", ".function", ".on", ".rule"];
const SYNTAX = { ...DEFAULT_SYNTAX, name: NAME };

/** Turns source into a bytecode file. Throws a `SourceError` with all of the source's errors. */
export function assemble(input: SourceInput): MeldAssembly {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  if (new TokenReader(source, diagnostics).atEnd) {
    diagnostics.fatal({ offset: 0, length: 0 }, "the source is empty");
  }
  const program = emptyProgram();
  const blocks = readDeclarations(source, diagnostics, program);
  const offsets = readBlocks(blocks, diagnostics);
  const warnings = diagnostics.finish();

  const bytes = encode(program);
  const located = decodeLocated(bytes);
  const written = allCode(program);
  const map = new SourceMapBuilder(source);
  allCode(located.program).forEach((code, block) => {
    const addresses = located.addresses.get(code) ?? [];
    offsets
      .get(written[block])
      ?.forEach((offset, index) => map.statement(addresses[index], offset));
  });
  const sourceMap = map.finish();
  return { bytes, model: located.program, sourceMap, warnings, ...releasedKeys(sourceMap) };
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(input: SourceInput): Analysis {
  return analyzeWith(input, assemble);
}

function emptyProgram(): Program {
  return {
    nodes: [],
    types: [],
    imports: [],
    exports: [],
    argumentCount: 0,
    strings: [],
    constants: [],
    constantsCode: [{ op: "return.derived" }],
    functions: [],
    externals: [],
    predicates: [],
    priority: { initial: 0, flags: [] },
    rules: [],
  };
}

function allCode({ constantsCode, functions, predicates, rules }: Program): Instruction[][] {
  return [constantsCode, ...functions, ...[...predicates, ...rules].map(({ code }) => code)];
}

/** Code is only set aside, so that it may use what is declared after it. */
function readDeclarations(source: Source, diagnostics: Diagnostics, program: Program): Block[] {
  const blocks: Block[] = [];
  const strings = new Map<string, number>();
  const ids = new Set<number>();
  let lines: PartReader[] | undefined;
  for (const range of linesOf(source)) {
    const tokens = new TokenReader(source, diagnostics, SYNTAX, range);
    if (tokens.atEnd) continue;
    const parts = new PartReader(tokens, program, strings);
    const directive = tokens.match(DIRECTIVE);
    const name = directive?.text.toLowerCase() ?? "";
    if (!directive) {
      if (!lines)
        diagnostics.error(tokens.peek(), "code must follow .rule, .on, .function or .constants");
      (lines ??= []).push(parts);
    } else if (CODE_DIRECTIVES.includes(name)) {
      lines = [];
      blocks.push({ directive: { ...directive, text: name }, heading: parts, lines });
    } else if (name in DECLARATIONS) {
      diagnostics.recover(() => {
        DECLARATIONS[name](parts, directive, ids);
        tokens.end();
      });
    } else {
      diagnostics.unknown(directive, "directive", name, [
        ...Object.keys(DECLARATIONS),
        ...CODE_DIRECTIVES,
      ]);
    }
  }
  return blocks;
}

/** Returns where in the source each instruction of each piece of code is. */
function readBlocks(blocks: Block[], diagnostics: Diagnostics): Map<Instruction[], number[]> {
  const functions = new Map<string, number>();
  const opened = new Set<string>();
  const readers = blocks.map((block, index) => {
    const reader = new CodeReader(functions, `code ${index + 1}`);
    diagnostics.recover(() => readHeading(block, reader.code, functions, opened));
    return reader;
  });
  readers.forEach((reader, index) => {
    for (const line of blocks[index].lines) diagnostics.recover(() => reader.readLine(line));
    reader.finish();
  });
  return new Map(readers.map(({ code, offsets }) => [code, offsets]));
}

function readHeading(
  { directive, heading }: Block,
  code: Instruction[],
  functions: Map<string, number>,
  opened: Set<string>,
): void {
  const { tokens, program } = heading;
  function claim(owner: string): void {
    if (opened.has(owner)) heading.refuse(directive, `${owner} has code already`);
    opened.add(owner);
  }

  if (directive.text === ".constants") {
    claim(directive.text);
    program.constantsCode = code;
  } else if (directive.text === ".function") {
    const token = tokens.name("a name");
    const name = token.text.toLowerCase();
    tokens.diagnostics.symbols?.define(token, name, "function");
    claim(`the function ${name}`);
    functions.set(name, program.functions.push(code) - 1);
  } else if (directive.text === ".on") {
    const index = heading.predicate();
    claim(`predicate ${index}, ${program.predicates[index].name},`);
    program.predicates[index].code = code;
  } else {
    const predicates = heading.bracketed("(", ")", () => heading.predicate());
    const persistent = tokens.accept("persistent") !== undefined;
    program.rules.push({ text: tokens.atEnd ? "" : heading.text(), persistent, predicates, code });
  }
  tokens.end();
}
