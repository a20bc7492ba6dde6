import { describeCharacter, type Diagnostics, type Range, type SymbolKind } from "@vm/asm";
import { readTemps, readUnused } from "./directives.js";
import { readToken, unquote, type Token, type TokenKind } from "./lexer.js";
import { readCharacter, readNumber } from "./literals.js";
import type { OperationName } from "./operations.js";
import type { BrilFunction, Instruction, Label, Literal, Parameter } from "./program.js";
import { joinType, type Type } from "./types.js";

/** Unwinds to the next place where reading can go on. The error has been noted already. */
class Abandoned extends Error {}

const WORDS = new Map<string, Literal>([
  ["true", true],
  ["false", false],
  ["nullptr", 0n],
  ["nan", NaN],
]);
const UNSUPPORTED = new Map([
  ["from", { name: "imports", ending: ";" }],
  ["struct", { name: "structs", ending: "}" }],
]);

/** Reads Bril's text form. What it cannot read is noted in `diagnostics` and left out. */
export function readText(text: string, diagnostics: Diagnostics): BrilFunction[] {
  return new Parser(text, diagnostics).readProgram();
}

class Parser {
  #token: Token;
  /** Where the previous token ended. */
  #end = 0;
  /** The function that is being read, as it is written. */
  #scope: string | undefined;

  constructor(
    private readonly text: string,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#token = readToken(text, 0);
  }

  readProgram(): BrilFunction[] {
    const functions: BrilFunction[] = [];
    while (!this.#is("end")) {
      if (this.#skipUnsupported()) continue;
      const func = this.#attempt(() => this.#readSignature());
      if (func) functions.push(func);
      else if (!this.#skipToBody()) continue;
      const temps = readTemps(this.#token.comments);
      const instrs = this.#readBody();
      if (func) Object.assign(func, { instrs }, temps && { temps });
    }
    return functions;
  }

  #skipUnsupported(): boolean {
    const feature = UNSUPPORTED.get(this.#token.text);
    if (!feature) return false;
    this.diagnostics.error(this.#token, `${feature.name} are not supported`);
    while (!this.#is("end") && !this.#accept(feature.ending)) this.#next();
    return true;
  }

  /** After a bad signature. False if the next function or the end comes before any body. */
  #skipToBody(): boolean {
    while (!this.#is("end") && !this.#startsFunction()) if (this.#next() === "{") return true;
    return false;
  }

  #readSignature(): BrilFunction {
    const start = this.#token;
    this.#scope = start.text;
    const name = unquote(this.#take("function", "a function such as @main").slice(1));
    this.diagnostics.symbols?.define(start, start.text, "function");
    const args: Parameter[] = [];
    if (this.#accept("(") && !this.#accept(")")) {
      do args.push(this.#readParameter());
      while (this.#accept(","));
      this.#expect(")");
    }
    const type = this.#accept(":") && this.#readType();
    const range = this.#since(start);
    this.#expect("{");
    return { name, args, ...(type && { type }), instrs: [], range };
  }

  #readParameter(): Parameter {
    const start = this.#token;
    const name = unquote(this.#take("name", "a parameter"));
    this.#define(start, "variable");
    this.#expect(":");
    return { name, type: this.#readType(), range: this.#since(start) };
  }

  #readType(): Type {
    let base = this.#take("name", "a type");
    let depth = 0;
    for (; base === "ptr"; depth++) {
      this.#expect("<");
      base = this.#take("name", "a type");
    }
    for (let closed = 0; closed < depth; closed++) this.#expect(">");
    return joinType(base, depth);
  }

  #readBody(): (Label | Instruction)[] {
    const items: (Label | Instruction)[] = [];
    while (!this.#accept("}")) {
      if (this.#is("end") || this.#startsFunction()) {
        this.#attempt(() => this.#expect("}"));
        break;
      }
      const start = this.#token;
      const item = this.#attempt(() =>
        this.#is("label") ? this.#readLabel() : this.#readInstruction(),
      );
      if (item) items.push(item);
      else this.#skipStatement(start);
    }
    return items;
  }

  #readLabel(): Label {
    const start = this.#token;
    const label = unquote(this.#next().slice(1));
    const range = this.#since(start);
    this.#define(start, "label");
    // The label is kept even without its colon, so that jumps to it are not reported too.
    this.#attempt(() => this.#expect(":"));
    return { label, range };
  }

  #readInstruction(): Instruction {
    const start = this.#token;
    const first = this.#take("name", "an instruction");
    if ([":", "="].includes(this.#token.text)) this.#define(start, "variable");
    const type = this.#accept(":") && this.#readType();
    if (type) this.#expect("=");
    const hasDest = Boolean(type) || this.#accept("=");
    // `check` refuses an unknown operation, for JSON as for text.
    const op = (hasDest ? this.#take("name", "an operation") : first) as OperationName;
    const instruction: Instruction = { op, args: [], funcs: [], labels: [] };
    if (hasDest) instruction.dest = unquote(first);
    if (type) instruction.type = type;
    if (op === "const") instruction.value = this.#readLiteral(instruction.type);
    else this.#readOperands(instruction);
    instruction.range = this.#since(start);
    this.#expect(";");
    const unused = readUnused(this.#token.comments);
    if (unused) instruction.unused = unused;
    return instruction;
  }

  #readOperands({ args, funcs, labels }: Instruction): void {
    while (!this.#startsStatement()) {
      if (this.#is("name")) args.push(unquote(this.#use()));
      else if (this.#is("function")) funcs.push(unquote(this.#use().slice(1)));
      else if (this.#is("label")) labels.push(unquote(this.#use().slice(1)));
      else if (this.#is("number")) this.#unexpected("a variable (only const takes a literal)");
      else break;
    }
  }

  /** A symbol's name keeps its `@` or dot, so a label and a variable of one name stay apart. */
  #define(token: Token, kind: SymbolKind): void {
    this.diagnostics.symbols?.define(token, token.text, kind, this.#scope);
  }

  /** Takes a token that refers to a symbol. */
  #use(): string {
    this.diagnostics.symbols?.use(this.#token, this.#token.text, this.#scope);
    return this.#next();
  }

  #readLiteral(type: Type | undefined): Literal {
    const { text } = this.#token;
    if (this.#is("number")) return readNumber(this.#next(), type);
    const value = this.#is("character") ? readCharacter(text.slice(1, -1)) : WORDS.get(text);
    if (value === undefined) this.#unexpected("a decimal number, true, false or one character");
    this.#next();
    return value;
  }

  /** Only a new statement has `:` or `=` as its second token. So a lost `;` costs one error. */
  #startsStatement(): boolean {
    const { offset, length } = this.#token;
    return this.#startsLine() && [":", "="].includes(readToken(this.text, offset + length).text);
  }

  #startsFunction(): boolean {
    return this.#is("function") && this.#startsLine();
  }

  #startsLine(): boolean {
    return this.text.slice(this.#end, this.#token.offset).includes("\n");
  }

  #skipStatement(start: Token): void {
    if (this.#token === start && this.#next() === ";") return;
    while (!this.#is("end") && this.#token.text !== "}" && !this.#startsLine()) {
      if (this.#next() === ";") return;
    }
  }

  #attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  #is(kind: TokenKind): boolean {
    return this.#token.kind === kind;
  }

  #next(): string {
    const { text, offset, length } = this.#token;
    this.#end = offset + length;
    this.#token = readToken(this.text, this.#end);
    return text;
  }

  #accept(punctuation: string): boolean {
    return this.#token.text === punctuation && Boolean(this.#next());
  }

  #expect(punctuation: string): void {
    if (!this.#accept(punctuation)) this.#unexpected(`"${punctuation}"`, this.#startsLine());
  }

  #take(kind: TokenKind, what: string): string {
    return this.#is(kind) ? this.#next() : this.#unexpected(what);
  }

  #since({ offset }: Token): Range {
    return { offset, length: this.#end - offset };
  }

  #unexpected(expected: string, isMissing = false): never {
    const { kind, text } = this.#token;
    if (kind === "end" || (isMissing && kind !== "stray")) {
      this.#fail({ offset: this.#end, length: 1 }, `expected ${expected} here`);
    }
    const found = /^.$/su.test(text) ? describeCharacter(text) : `"${text.slice(0, 40)}"`;
    this.#fail(this.#token, `expected ${expected}, found ${found}`);
  }

  #fail(range: Range, message: string): never {
    this.diagnostics.error(range, message);
    throw new Abandoned();
  }
}
