import { describeCharacter, type Diagnostics, type Range } from "@vm/asm";

export interface Token extends Range {
  kind: "lower" | "upper" | "keyword" | "variable" | "literal" | "symbol" | "end";
  text: string;
  /** For an opening bracket, or a word such as `struct`, the index of the token that closes it. */
  closer?: number;
  /** The attributes that follow it, without their brackets, such as `@@unboxed` or `@@deriving ord`. */
  attributes?: string[];
}

const KEYWORDS = /* @__PURE__ */ new Set(
  /* @__PURE__ */ `and as asr assert begin class constraint do done downto else end exception external
  for fun function functor if in include inherit initializer land lazy let lor lsl lsr lxor match
  method mod module mutable new nonrec object of open or private rec sig struct then to try type val
  virtual when while with`.split(/\s+/),
);
const CLOSERS = /* @__PURE__ */ new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["do", "done"],
  ["begin", "end"],
  ["object", "end"],
  ["sig", "end"],
  ["struct", "end"],
]);

/** White space, and the directives by which generated files give their origin. */
const SPACE = /(?:^#[ \t]*\d+[ \t]*".*|[ \t\n\f])+/my;
const WORD = /(?:\\#)?[\p{L}_][\p{L}\p{M}\d_']*/uy;
const CHARACTER = /'(?:[^\\']|\\(?:\d{3}|x[\da-f]{2}|o\d{3}|.))'/iy;
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"/y;
const QUOTED_STRING = /\{(?:%%?[\w.']+(?![\w.'])\s*)?([a-z_]*)\|/y;
const NUMBER = /\d[\w.]*/y;
const VARIABLE = /'[ \t]*[\p{L}_][\p{L}\d_']*/uy;
/** Expressions are passed over, so only the operators that types use are kept whole. */
const SYMBOL = /->|:=|\+=|::|\.\.|;;|[!-/:-@[-`{-~]/y;
const ATTRIBUTE = /\[(@+)/y;

/** Splits OCaml source into tokens, pairs its brackets, and takes out its comments and attributes. */
export class Lexer {
  readonly #tokens: Token[] = [];
  /** The indices of the tokens that wait for their closers. */
  readonly #open: number[] = [];
  #offset = 0;

  constructor(
    private readonly text: string,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** The last token is of the kind `end`. */
  read(): Token[] {
    for (this.#skipSpace(); this.#offset < this.text.length; this.#skipSpace()) {
      const offset = this.#offset;
      const kind = this.#scan();
      const text = this.text.slice(offset, this.#offset);
      const name = kind === "variable" ? text.slice(1).trim() : text.replace(/^\\#/, "");
      this.#add({ kind, text: kind === "literal" ? "" : name, offset, length: text.length });
    }
    const unclosed = this.#open.at(-1);
    if (unclosed !== undefined) {
      const token = this.#tokens[unclosed];
      this.diagnostics.fatal(token, `this "${token.text}" is never closed`);
    }
    const offset = this.text.trimEnd().length;
    return [...this.#tokens, { kind: "end", text: "", offset, length: 1 }];
  }

  #scan(): Token["kind"] {
    const word = this.#match(WORD)?.[0];
    if (word) return KEYWORDS.has(word) ? "keyword" : /^\p{Lu}/u.test(word) ? "upper" : "lower";
    if (this.#skipLiteral() || this.#match(NUMBER)) return "literal";
    if (this.#match(VARIABLE)) return "variable";
    if (this.#match(SYMBOL)) return "symbol";
    const character = String.fromCodePoint(this.text.codePointAt(this.#offset) ?? 0);
    return this.#fail(this.#offset, `unexpected ${describeCharacter(character)}`);
  }

  #add(token: Token): void {
    const index = this.#tokens.push(token) - 1;
    if (token.kind !== "keyword" && token.kind !== "symbol") return;
    if (CLOSERS.has(token.text)) this.#open.push(index);
    if (!/^(?:[)\]}]|end|done)$/.test(token.text)) return;
    const start = this.#open.pop();
    if (start === undefined) this.diagnostics.fatal(token, `this "${token.text}" closes nothing`);
    const opener = this.#tokens[start];
    const closer = CLOSERS.get(opener.text) ?? "";
    if (closer !== token.text)
      this.diagnostics.fatal(token, `expected "${closer}", found "${token.text}"`);
    opener.closer = index;

    ATTRIBUTE.lastIndex = opener.offset;
    const attribute = ATTRIBUTE.exec(this.text);
    if (!attribute) return;
    const words = this.#tokens.splice(start).filter(({ kind }) => kind === "lower");
    const name = words
      .map(({ text }) => text)
      .join(" ")
      .replace(/^ocaml /, "");
    const owner = this.#tokens.at(-1);
    if (owner) (owner.attributes ??= []).push(attribute[1] + name);
  }

  #skipSpace(): void {
    for (this.#match(SPACE); this.text.startsWith("(*", this.#offset); this.#match(SPACE))
      this.#skipComment();
  }

  /** Comments nest, and a string inside one may hold their marks. */
  #skipComment(): void {
    const start = this.#offset;
    let depth = 0;
    do {
      if (this.#offset >= this.text.length) this.#fail(start, "this comment is never closed");
      const mark = this.text.slice(this.#offset, this.#offset + 2);
      if (mark === "(*" || mark === "*)") {
        depth += mark === "(*" ? 1 : -1;
        this.#offset += mark.length;
      } else if (!this.#match(WORD) && !this.#skipLiteral()) {
        this.#offset += mark === "''" || (mark.codePointAt(0) ?? 0) > 0xffff ? 2 : 1;
      }
    } while (depth > 0);
  }

  /** Passes over a character or a string, if one is next. */
  #skipLiteral(): boolean {
    const start = this.#offset;
    if (this.#match(CHARACTER) ?? this.#match(STRING)) return true;
    const quoted = this.#match(QUOTED_STRING);
    if (!quoted && this.text[start] !== '"') return false;
    const closer = `|${quoted?.[1] ?? ""}}`;
    const end = quoted ? this.text.indexOf(closer, this.#offset) : -1;
    if (end < 0) this.#fail(start, "this string is never closed");
    this.#offset = end + closer.length;
    return true;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#offset;
    const match = pattern.exec(this.text);
    if (match) this.#offset += match[0].length;
    return match;
  }

  #fail(offset: number, message: string): never {
    return this.diagnostics.fatal({ offset, length: 1 }, message);
  }
}
