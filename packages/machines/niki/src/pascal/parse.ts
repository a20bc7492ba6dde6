import {
  DEFAULT_SYNTAX,
  TokenReader,
  type Diagnostics,
  type Source,
  type Syntax,
  type Token,
} from "@vm/asm";
import { namesOf, SENSORS } from "../opcodes.js";
import type { Block, Condition, Procedure, Statement } from "./tree.js";

const SYNTAX: Syntax = {
  ...DEFAULT_SYNTAX,
  comment: /\{[^{}]*\}|\(\*[^]*?\*\)|\/\/.*/y,
  name: /[\p{L}_][\p{L}\w]*/uy,
};
const RESERVED =
  "program procedure forward begin end if then else while do repeat until and or not";
const MAX_DEPTH = 200;

/** Notes every error. Undefined if one has left too little to go on with. */
export function parse(source: Source, diagnostics: Diagnostics): Block | undefined {
  return diagnostics.recover(() =>
    new Parser(new TokenReader(source, diagnostics, SYNTAX)).readProgram(),
  );
}

class Parser {
  readonly #sensors = namesOf(SENSORS);
  #depth = 0;

  constructor(private readonly tokens: TokenReader) {}

  readProgram(): Block {
    const { tokens } = this;
    if (tokens.accept("program")) {
      this.#readName("the program's name");
      this.#expect(";");
    }
    const block = this.#readBlock();
    tokens.diagnostics.recover(() => {
      this.#expect(".");
      if (!tokens.atEnd) this.#expected('nothing after "end."');
    });
    return block;
  }

  #readBlock(): Block {
    const { tokens } = this;
    const procedures: Procedure[] = [];
    while (tokens.accept("procedure")) {
      const name = this.#readName("the procedure's name");
      this.#expect(";");
      // A procedure can be called before its definition anyway.
      if (!tokens.accept("forward"))
        procedures.push({ name, ...this.#nested(() => this.#readBlock()) });
      this.#expect(";");
    }
    this.#expect("begin");
    const body = this.#readStatements("end");
    return { procedures, body, end: this.#expect("end") };
  }

  /** After an error it goes on at the next semicolon. */
  #readStatements(closer: string): Statement[] {
    const { tokens } = this;
    const statements: Statement[] = [];
    while (!this.#isAt("end", "until", "procedure", ".", "")) {
      const isRead = tokens.diagnostics.recover(() => {
        for (const statement of this.#readStatement()) statements.push(statement);
        if (this.#isAt(";") && /^;\s*else\b/i.test(this.#twoAhead()))
          tokens.fail(tokens.next(), 'no ";" may come before "else"');
        if (!this.#isAt("end", "until", ".", "") && !tokens.accept(";")) {
          // The next statement is probably fine, so it is read.
          const isNext = tokens.peek().kind === "name" && !this.#isAt("else", "then", "do");
          if (!isNext) this.#expected(`";" or "${closer}"`);
          tokens.diagnostics.error(tokens.peek(), 'a ";" is missing before this');
        }
        return true;
      });
      while (!isRead && !this.#isAt("end", "until", "") && tokens.next().text !== ";") {
        if (this.#isAt("begin")) break;
      }
    }
    return statements;
  }

  #readStatement(): Statement[] {
    const { tokens } = this;
    const range = tokens.peek();
    const readInner = (): Statement[] => this.#nested(() => this.#readStatement());
    const readUpTo = (closer: string): Statement[] => {
      const body = this.#nested(() => this.#readStatements(closer));
      this.#expect(closer);
      return body;
    };
    if (this.#isAt(";", "end", "until", "else")) return [];
    if (tokens.accept("begin")) return readUpTo("end");
    if (tokens.accept("repeat"))
      return [{ kind: "repeat", range, body: readUpTo("until"), condition: this.#readCondition() }];
    if (!tokens.accept("if") && !tokens.accept("while"))
      return [{ kind: "call", range: this.#readName("a statement") }];
    const condition = this.#readCondition();
    if (range.text.toLowerCase() === "while") {
      this.#expect("do");
      return [{ kind: "while", range, condition, body: readInner() }];
    }
    this.#expect("then");
    return [
      {
        kind: "if",
        range,
        condition,
        then: readInner(),
        otherwise: tokens.accept("else") ? readInner() : [],
      },
    ];
  }

  #readCondition(kind: "or" | "and" = "or"): Condition {
    const readOperand = (): Condition =>
      kind === "or" ? this.#readCondition("and") : this.#readFactor();
    const operands = [readOperand()];
    while (this.tokens.accept(kind)) operands.push(readOperand());
    return operands.length > 1 ? { kind, operands, range: operands[0].range } : operands[0];
  }

  #readFactor(): Condition {
    const { tokens } = this;
    const range = tokens.peek();
    if (tokens.accept("not"))
      return { kind: "not", range, operand: this.#nested(() => this.#readFactor()) };
    if (tokens.accept("true") ?? tokens.accept("false"))
      return { kind: "constant", range, value: range.length === 4 };
    if (!tokens.accept("("))
      return { kind: "sensor", range, sensor: tokens.keyword("sensor", this.#sensors) };
    const inner = this.#nested(() => this.#readCondition());
    this.#expect(")");
    return inner;
  }

  #readName(what: string): Token {
    const isName = this.tokens.peek().kind === "name" && !this.#isAt(...RESERVED.split(" "));
    return isName ? this.tokens.next() : this.#expected(what);
  }

  #nested<Result>(read: () => Result): Result {
    if (this.#depth >= MAX_DEPTH)
      this.tokens.diagnostics.fatal(this.tokens.peek(), `this nests more than ${MAX_DEPTH} deep`);
    this.#depth++;
    try {
      return read();
    } finally {
      this.#depth--;
    }
  }

  #twoAhead(): string {
    const { offset } = this.tokens;
    const text = `${this.tokens.next().text} ${this.tokens.next().text}`;
    this.tokens.offset = offset;
    return text;
  }

  #isAt(...words: string[]): boolean {
    return words.includes(this.tokens.peek().text.toLowerCase());
  }

  #expect(word: string): Token {
    return this.tokens.accept(word) ?? this.#expected(`"${word}"`);
  }

  #expected(what: string): never {
    const opener = this.tokens.match(/\{|\(\*/y);
    if (opener) this.tokens.diagnostics.fatal(opener, "the comment is not closed");
    return this.tokens.expected(what);
  }
}
