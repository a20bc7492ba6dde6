import {
  countOf,
  DEFAULT_SYNTAX,
  describeCharacter,
  Diagnostics,
  formatListing,
  Layout,
  linesOf,
} from "@vm/asm";
import { analyzeWith, Source, sourceMapOf, TokenReader } from "@vm/asm";
import type { Analysis, ProgramAssembly, Range, SourceInput, Syntax, Token } from "@vm/asm";
import { decode, formatWords, RAW, type Program } from "./codec.js";
import {
  FLAGS,
  MEMORY_WORDS,
  Op,
  OPCODES,
  REGISTERS,
  wordOf,
  type OperandKind,
} from "./opcodes.js";

/** What {@link assemble} returns. Its `bytes` are the course's lines of bits. */
export type Isa16Assembly = ProgramAssembly<Program>;

interface Name {
  kind: "variable" | "label";
  /** A label's address, or a variable's place among the variables. */
  index: number;
}

/** A name may start with a digit, so no token is a number. */
const SYNTAX: Syntax = { ...DEFAULT_SYNTAX, name: /\.?\w+/y, number: /(?!)/y };
const MNEMONICS = /* @__PURE__ */ OPCODES.map(([mnemonic]) => mnemonic);
const SHOWN: Record<OperandKind, string> = {
  register: "register",
  source: "register",
  immediate: "$number",
  variable: "variable",
  label: "label",
};

/** Assembles the course's language. Throws a `SourceError` with every error. */
export function assemble(input: SourceInput): Isa16Assembly {
  return new Assembler(Source.from(input)).run();
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(input: SourceInput): Analysis {
  return analyzeWith(input, assemble);
}

class Assembler {
  readonly #diagnostics: Diagnostics;
  readonly #layout: Layout;
  readonly #names = new Map<string, Name>();
  readonly #variables: Token[] = [];
  /** The mnemonic of each instruction, right or wrong. */
  readonly #mnemonics: Token[] = [];

  constructor(private readonly source: Source) {
    this.#diagnostics = new Diagnostics(source);
    const sections = { memory: { end: MEMORY_WORDS } };
    this.#layout = new Layout(source, this.#diagnostics, { sections, unitSize: 2 });
  }

  run(): Isa16Assembly {
    for (const line of linesOf(this.source)) {
      const tokens = new TokenReader(this.source, this.#diagnostics, SYNTAX, line);
      if (!tokens.atEnd) this.#diagnostics.recover(() => this.#readLine(tokens));
    }
    this.#checkHalt();
    for (const variable of this.#variables) {
      this.#layout.define(variable.text, variable);
      this.source.symbols?.define(variable, variable.text, "variable");
      this.#layout.reserve(variable, () => 1);
    }
    const assembled = this.#layout.finish();
    const file = formatWords(assembled.statements.map(({ bytes }) => (bytes[0] << 8) | bytes[1]));
    return {
      bytes: file,
      model: decode(file),
      warnings: assembled.warnings,
      listing: () => formatListing(assembled),
      sourceMap: sourceMapOf(assembled),
    };
  }

  #readLine(tokens: TokenReader): void {
    let first = this.#readWord(tokens, "an instruction");
    const colon = tokens.accept(":");
    if (colon) {
      if (this.#define(first, "label")) this.#layout.define(first.text, first);
      if (colon.offset > first.offset + first.length)
        this.#fail(colon, "no space may come before a label's colon");
      first = this.#readWord(tokens, "an instruction after the label");
    }
    if (first.text !== "var") return this.#readInstruction(tokens, first);
    const name = this.#readWord(tokens, "the variable's name");
    if (this.#define(name, "variable")) this.#variables.push(name);
    if (colon) this.#fail(first, "a variable cannot have a label");
    if (!tokens.atEnd) this.#fail(tokens.peek(), "var declares one name");
    if (this.#mnemonics.length > 0) {
      tokens.fail(
        tokens.since(first),
        "variable declared after an instruction: every var must come first",
      );
    }
  }

  #readWord(tokens: TokenReader, what: string): Token {
    const token = tokens.next();
    if (token.kind === "name") return token;
    const found = token.kind === "end" ? "nothing" : describeCharacter(Array.from(token.text)[0]);
    return this.#fail(
      token,
      `expected ${what}, found ${found}${token.text === "," ? "; only spaces go between operands" : ""}`,
    );
  }

  #define(name: Token, kind: Name["kind"]): boolean {
    const { text } = name;
    const isReserved = [...MNEMONICS, ...REGISTERS, "var"].includes(text) || text.startsWith(".");
    const earlier = this.#names.get(text);
    if (isReserved || earlier) {
      const reason = earlier ? `is already a ${earlier.kind}` : "is a reserved word";
      this.#diagnostics.error(name, `General Syntax Error: "${text}" ${reason}`);
      return false;
    }
    this.#names.set(text, {
      kind,
      index: (kind === "label" ? this.#mnemonics : this.#variables).length,
    });
    return true;
  }

  #readInstruction(tokens: TokenReader, mnemonic: Token): void {
    this.#mnemonics.push(mnemonic);
    const { text } = mnemonic;
    if (text !== RAW && !MNEMONICS.includes(text))
      this.#unknown(mnemonic, "instruction", [...MNEMONICS, "var"]);
    const operands: Token[] = [];
    while (!tokens.atEnd)
      operands.push(tokens.match(/\$[^\s;]*/y) ?? this.#readWord(tokens, "an operand"));
    for (const operand of operands) this.source.symbols?.use(operand, operand.text);
    const range = tokens.since(mnemonic);
    const compute =
      text === RAW ? this.#rawWord(range, operands) : this.#instruction(range, text, operands);
    this.#layout.emit(range, { size: 2, write: (writer) => writer.u16(compute()) });
  }

  #rawWord(range: Range, operands: Token[]): () => number {
    const value = operands.length === 1 ? DEFAULT_SYNTAX.parseNumber(operands[0].text) : undefined;
    return value !== undefined && value <= 0xffff
      ? () => Number(value)
      : this.#fail(range, `${RAW} takes a number of 16 bits`);
  }

  #instruction(range: Range, mnemonic: string, operands: Token[]): () => number {
    const isImmediate = ({ text }: Token): boolean => text.startsWith("$");
    const forms = [...OPCODES.keys()].filter((opcode) => MNEMONICS[opcode] === mnemonic);
    const opcode: Op | undefined = forms.find((each) => {
      const [, own] = OPCODES[each];
      return (
        own.length === operands.length &&
        own.every(([kind], at) => (kind === "immediate") === isImmediate(operands[at]))
      );
    });
    if (opcode === undefined) {
      const usages = forms.map(
        (each) => `"${[mnemonic, ...OPCODES[each][1].map(([kind]) => SHOWN[kind])].join(" ")}"`,
      );
      this.#diagnostics.error(range, `wrong operands: write ${usages.join(" or ")}`);
      return this.#diagnostics.abandon();
    }
    return () =>
      wordOf(
        opcode,
        OPCODES[opcode][1].map(([kind], at) => this.#valueOf(kind, operands[at])),
      );
  }

  #valueOf(kind: OperandKind, token: Token): number {
    const { text } = token;
    const fail = (message: string): never => {
      this.#diagnostics.error(token, message);
      return this.#diagnostics.abandon();
    };
    if (text === REGISTERS[FLAGS] && kind !== "source")
      fail('illegal use of FLAGS: only "mov register FLAGS" may name it');
    if (kind === "register" || kind === "source") {
      return REGISTERS.includes(text)
        ? REGISTERS.indexOf(text)
        : this.#unknown(token, "register", /^r\d$/.test(text) ? REGISTERS : []);
    }
    if (kind === "immediate") {
      const stray = /[^ -~]/u.exec(text)?.[0];
      const found = stray
        ? `has ${describeCharacter(stray)}`
        : "is not a whole number from 0 to 255";
      return /^\$\d+$/.test(text) && Number(text.slice(1)) <= 0xff
        ? Number(text.slice(1))
        : fail(`illegal immediate: ${text} ${found}`);
    }
    const name = this.#names.get(text);
    if (!name) return this.#unknown(token, kind, this.#namesOf(kind));
    if (name.kind !== kind) fail(`"${text}" is a ${name.kind}, but is used as a ${kind}`);
    // An address that does not fit is reported where the variable is declared.
    return (kind === "label" ? name.index : this.#mnemonics.length + name.index) % MEMORY_WORDS;
  }

  *#namesOf(kind: string): Generator<string> {
    for (const [text, name] of this.#names) if (name.kind === kind) yield text;
  }

  #checkHalt(): void {
    const last = this.#mnemonics.at(-1);
    const hasHalt = this.#mnemonics.some(({ text }) => text === "hlt");
    for (const [index, halt] of this.#mnemonics.entries()) {
      if (halt.text !== "hlt" || halt === last) continue;
      const rest = this.#mnemonics.length - 1 - index;
      this.#diagnostics.error(
        halt,
        `hlt is not the last instruction: it has ${countOf(rest, "instruction")} after it`,
      );
    }
    if (!hasHalt && last?.text !== RAW) {
      this.#diagnostics.error(
        last ?? { offset: 0, length: 1 },
        "missing hlt: the program must end with it",
      );
    }
  }

  #unknown(token: Token, what: string, known: Iterable<string>): never {
    this.#diagnostics.unknown(token, what, token.text, known);
    return this.#diagnostics.abandon();
  }

  /** What is none of the course's ten kinds of error has this name. */
  #fail(range: Range, reason: string): never {
    this.#diagnostics.error(range, `General Syntax Error: ${reason}`);
    return this.#diagnostics.abandon();
  }
}
