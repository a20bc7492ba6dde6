import { analyzeWith, describeCharacter, Diagnostics, Source, SourceMapBuilder } from "@vm/asm";
import type { Analysis, ProgramAssembly, SourceInput, SourceMap } from "@vm/asm";
import { checkOptions } from "@vm/machine";
import { encode, type Instruction, type Program, type Thread } from "./codec.js";
import { releasedKeys, type ReleasedAssembly } from "./deprecated.js";
import { encodeName, Op, toCell, WORDS, type Word } from "./opcodes.js";
import { parse, type Definition, type ThreadSource, type Token } from "./parse.js";
import { indexSymbols } from "./symbols.js";

/** What {@link assemble} returns. Its `bytes` are the bytecode text. */
export interface BackAssembly extends ProgramAssembly<Program>, ReleasedAssembly {
  /** Where each thread starts, and the place of each instruction. */
  sourceMap: BackSourceMap;
}

/** A source map that also has what the bytecode loses of a long variable name. */
export interface BackSourceMap extends SourceMap {
  /** The name of each variable, by its code. */
  variables?: ReadonlyMap<bigint, string>;
}

/** How a source is compiled. */
export interface AssembleOptions {
  /** How many words may be met in all, as definitions are inlined. Default: 1,000,000. */
  maxWords?: number;
}

const BUILT_IN = /* @__PURE__ */ new Map<string, Word>(
  WORDS.slice(0, Op.Push).map((word) => [word, word]),
);
const CLOSERS: Partial<Record<Word, Word>> = { if: "then", do: "loop" };
/** So many words are shown from each end of a long recursion. */
const SHOWN_ENDS = 8;
/** Nesting is an error, so no more open words than this need to be told apart. */
const MOST_OPEN = 16;
const isLiteral = (text: string): boolean => /^([$~@]|\d+$)/.test(text);

/** Compiles Back. Throws a `SourceError` with every error. */
export function assemble(input: SourceInput, options: AssembleOptions = {}): BackAssembly {
  checkOptions(options, ["maxWords"]);
  return new Compiler(Source.from(input), options.maxWords ?? 1_000_000).run();
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(input: SourceInput, options?: AssembleOptions): Analysis {
  return analyzeWith(input, (source) => assemble(source, options));
}

class Compiler {
  readonly #diagnostics: Diagnostics;
  readonly #reported = new Set<number>();
  readonly #globals = new Map<string, Definition>();
  /** The name of each variable that has been bound so far, by its code. */
  readonly #variables = new Map<bigint, string>();
  /** A token may be long, and inlined many times, so each is translated once. */
  readonly #translations = new Map<Token, Instruction | undefined>();
  readonly #sourceMap: SourceMapBuilder;
  readonly #locals = new Map<string, Definition>();
  #wordCount = 0;
  #address = 0;

  constructor(
    private readonly source: Source,
    private readonly maxWords: number,
  ) {
    this.#diagnostics = new Diagnostics(source);
    this.#sourceMap = new SourceMapBuilder(source);
  }

  run(): BackAssembly {
    const items = parse(this.source, this.#diagnostics);
    if (this.source.symbols) indexSymbols(items, this.source.symbols);
    this.#checkDefinitions(
      items.flatMap((item) =>
        "parts" in item ? item.parts.filter((part) => "body" in part) : item,
      ),
    );
    const threads: Thread[] = [];
    for (const item of items) {
      if ("parts" in item) threads.push(this.#compileThread(item));
      else this.#globals.set(item.name.text, item);
    }
    if (threads.length === 0)
      this.#diagnostics.warning({ offset: 0, length: 1 }, "the program has no thread");
    const warnings = this.#diagnostics.finish();
    const model = { threads };
    const sourceMap = { ...this.#sourceMap.finish(), variables: this.#variables };
    return { bytes: encode(model), model, sourceMap, warnings, ...releasedKeys(model) };
  }

  /** Finds what is wrong with a definition even if it is never used. */
  #checkDefinitions(definitions: Definition[]): void {
    const known = new Set([...BUILT_IN.keys(), ...definitions.map(({ name }) => name.text)]);
    for (const { name, body } of definitions) {
      if (BUILT_IN.has(name.text) && name.text !== "nop")
        this.#error(name, `"${name.text}" is built in, and cannot be defined`);
      for (const token of body) {
        if (token.text === name.text)
          this.#error(token, `recursion is not allowed: "${name.text}" uses itself`);
        else if (!isLiteral(token.text) && !known.has(token.text)) this.#unknown(token, known);
      }
    }
  }

  #compileThread({ name, parts }: ThreadSource): Thread {
    const code: Instruction[] = [];
    const open: [Token, Word][] = [];
    const add = (token: Token, instruction: Instruction | undefined): void => {
      if (!instruction) return;
      this.#checkNesting(token, instruction.op, open);
      this.#sourceMap.statement(this.#address++, token.offset);
      code.push(instruction);
    };
    this.#locals.clear();
    this.#sourceMap.label(name.text, this.#address);
    for (const part of parts) {
      if ("body" in part) {
        this.#locals.set(part.name.text, part);
      } else if (this.#locals.has(part.text) || this.#globals.has(part.text)) {
        for (const token of this.#inline(part)) add(token, this.#translateInlined(token));
      } else {
        this.#countWord(part);
        add(part, this.#translate(part));
      }
    }
    for (const [token, op] of open) this.#error(token, `"${op}" has no "${CLOSERS[op] ?? ""}"`);
    // A copy has no spare room, which for many short threads is most of their memory.
    return { name: name.text, code: code.slice() };
  }

  /** A word means what it means where the thread uses it, even inside an older definition. */
  *#inline(use: Token): Generator<Token> {
    const stack: { name: string; tokens: Iterator<Token, undefined> }[] = [
      { name: "", tokens: [use].values() },
    ];
    const active = new Set<string>();
    while (stack.length > 0) {
      const token = stack[stack.length - 1].tokens.next().value;
      if (!token) {
        active.delete(stack.pop()?.name ?? "");
        continue;
      }
      this.#countWord(use);
      const name = token.text;
      const definition = this.#locals.get(name) ?? this.#globals.get(name);
      if (!definition) {
        yield token;
      } else if (!active.has(name)) {
        active.add(name);
        stack.push({ name, tokens: definition.body.values() });
      } else if (!this.#reported.has(token.offset)) {
        const names = [...stack.map((frame) => frame.name), name];
        const cycle = names.slice(names.indexOf(name));
        if (cycle.length > 2 * SHOWN_ENDS)
          cycle.splice(SHOWN_ENDS, cycle.length - 2 * SHOWN_ENDS, "…");
        this.#error(token, `recursion is not allowed: ${cycle.join(" → ")}`);
      }
    }
  }

  #countWord(use: Token): void {
    if (++this.#wordCount > this.maxWords)
      this.#diagnostics.fatal(use, `inlining this takes the program past ${this.maxWords} words`);
  }

  #translateInlined(token: Token): Instruction | undefined {
    if (!this.#translations.has(token)) this.#translations.set(token, this.#translate(token));
    const instruction = this.#translations.get(token);
    return instruction && { ...instruction };
  }

  #translate(token: Token): Instruction | undefined {
    const { text } = token;
    const op = BUILT_IN.get(text);
    if (op) return { op };
    if (!isLiteral(text)) {
      this.#unknown(token, this.#words());
      return undefined;
    }
    if (text[0] !== "~" && text[0] !== "@")
      return { op: "push", operand: this.#numberOf(token, text) };
    const name = text.slice(1);
    const operand = name.startsWith("$") ? this.#numberOf(token, name) : encodeName(name);
    const other = this.#variables.get(operand);
    if (name === "") this.#error(token, `a variable's name must follow "${text}" with no space`);
    else if (other !== undefined && other !== name)
      this.#error(token, `"${name}" and "${other}" have the same code in 64 bits; rename one`);
    else if (text[0] === "~") this.#variables.set(operand, name);
    else if (other === undefined)
      this.#error(token, `"${name}" is read before any "~${name}" gives it a value`);
    return { op: text[0] as Word, operand };
  }

  *#words(): Generator<string> {
    yield* BUILT_IN.keys();
    yield* this.#locals.keys();
    yield* this.#globals.keys();
  }

  #numberOf(token: Token, text: string): bigint {
    if (/^\$[\da-f]{1,16}$/i.test(text)) return toCell(BigInt(`0x${text.slice(1)}`));
    if (/^0*\d{1,19}$/.test(text) && toCell(BigInt(text)) >= 0) return BigInt(text);
    this.#error(
      token,
      text.startsWith("$")
        ? 'expected 1 to 16 hexadecimal digits after "$"'
        : "the number does not fit 64 bits",
    );
    return 0n;
  }

  #checkNesting(token: Token, op: Word, open: [Token, Word][]): void {
    const lineOf = ([{ offset }]: [Token, Word]): number => this.source.position(offset).line;
    if (op in CLOSERS) {
      const outer = open.find(([, each]) => each === op);
      if (outer)
        this.#error(
          token,
          `"${op}" cannot be nested, and that of line ${lineOf(outer)} is still open`,
        );
      if (!outer || open.length < MOST_OPEN) open.push([token, op]);
    } else if (op === "then" || op === "loop") {
      const index = open.findLastIndex(([, each]) => CLOSERS[each] === op);
      const inner = open.at(index + 1);
      if (index < 0) return this.#error(token, `"${op}" has no "${op === "then" ? "if" : "do"}"`);
      if (inner)
        this.#error(token, `the "${inner[1]}" of line ${lineOf(inner)} must be closed first`);
      open.splice(index, 1);
    }
  }

  #unknown(token: Token, known: Iterable<string>): void {
    const stray = /[^\p{L}!-~]/u.exec(token.text)?.[0];
    if (stray) return this.#error(token, `unknown word, with ${describeCharacter(stray)} in it`);
    if (!this.#reported.has(token.offset))
      this.#diagnostics.unknown(token, "word", token.text, known);
    this.#reported.add(token.offset);
  }

  /** A token is met each time its word is inlined, but is reported once. */
  #error(token: Token, message: string): void {
    if (!this.#reported.has(token.offset)) this.#diagnostics.error(token, message);
    this.#reported.add(token.offset);
  }
}
