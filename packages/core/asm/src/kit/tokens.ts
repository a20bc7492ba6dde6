import type { Bytes } from "@vm/binary";
import type { Diagnostics } from "../diagnostics.js";
import type { Range, Source } from "../source.js";
import { describeCharacter } from "../text.js";

/** How a language's text falls into tokens. Each pattern must have the flag `y`. */
export interface Syntax {
  /** A whole comment. Default: from `;` to the end of the line. */
  comment: RegExp;
  /** A name. Default: letters, digits, `_` and `.`, not starting with a digit. */
  name: RegExp;
  /** What is meant as a number, valid or not. Default: a digit and any letters after it. */
  number: RegExp;
  /** A number's value, if it is valid. Default: decimal, `0x`, `0b` and `0o`, with `_` between digits. */
  parseNumber(text: string): bigint | undefined;
}

/** A word, number, quoted text or mark. */
export interface Token extends Range {
  /** A `mark` is any other character, or `<<` or `>>`. `end` follows the last token. */
  kind: "name" | "number" | "string" | "mark" | "end";
  /** The token as it was typed. */
  text: string;
}

/** The syntax of a dialect that says nothing else. */
export const DEFAULT_SYNTAX: Readonly<Syntax> = {
  comment: /;.*/y,
  name: /[a-z_.][\w.]*/iy,
  number: /\d\w*/y,
  parseNumber(text) {
    const digits = text.replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
    return /^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.test(digits) ? BigInt(digits) : undefined;
  },
};

/** Non-breaking and zero-width spaces come with text that was pasted from a PDF. */
const SPACE = /[\s\u200b]+/y;
const STRING = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/y;
const MARK = /<<|>>|./suy;
const LONGEST_NUMBER = 300;
const LONGEST_SHOWN = 40;
const ESCAPE = /\\(x[\da-f]{2}|.)|[^\\]+/gisu;
const ESCAPES: Partial<Record<string, number>> = {
  0: 0,
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  f: 12,
  r: 13,
  e: 27,
};

/**
 * A cursor over the tokens of a line, or of any stretch of a source. A token is read only when it
 * is asked for, so a dialect can {@link match} shapes of its own in between.
 */
export class TokenReader {
  /** Where the last token that was taken ends. Setting it goes back. */
  offset: number;
  readonly #text: string;
  readonly #start: number;

  constructor(
    source: Source,
    /** Where errors are noted. */
    readonly diagnostics: Diagnostics,
    /** The language's tokens. */
    readonly syntax: Syntax = DEFAULT_SYNTAX,
    { offset, length }: Range = { offset: 0, length: source.text.length },
  ) {
    this.#text = source.text.slice(offset, offset + length);
    this.#start = offset;
    this.offset = offset;
  }

  /** Whether only space and comments are left. */
  get atEnd(): boolean {
    return this.peek().kind === "end";
  }

  /** The next token, which is not taken. */
  peek(): Token {
    const offset = this.#skipSpace();
    return (
      this.#tokenAt(offset, "number", this.syntax.number) ??
      this.#tokenAt(offset, "name", this.syntax.name) ??
      this.#tokenAt(offset, "string", STRING) ??
      this.#tokenAt(offset, "mark", MARK) ?? {
        kind: "end",
        text: "",
        offset: this.offset,
        length: 0,
      }
    );
  }

  /** Takes the next token. */
  next(): Token {
    return this.#take(this.peek());
  }

  /** Takes the next token if it is this one, in either letter case. */
  accept(text: string): Token | undefined {
    const token = this.peek();
    return token.text.toLowerCase() === text.toLowerCase() ? this.#take(token) : undefined;
  }

  /** Takes the next token, which must be this one. */
  expect(text: string): Token {
    return this.accept(text) ?? this.expected(`"${text}"`);
  }

  /** Takes what a pattern with the flag `y` matches next, if it does, as a `name`. */
  match(pattern: RegExp): Token | undefined {
    const token = this.#tokenAt(this.#skipSpace(), "name", pattern);
    return token && this.#take(token);
  }

  /** Takes a name. `what` is for the error, such as "a label". */
  name(what: string): Token {
    return this.peek().kind === "name" ? this.next() : this.expected(what);
  }

  /** Takes a name that a table has in lower case, in either case, and returns its value. */
  keyword<Value>(what: string, table: ReadonlyMap<string, Value>): Value {
    const token = this.name(`${/^[aeiou]/.test(what) ? "an" : "a"} ${what}`);
    const value = table.get(token.text.toLowerCase());
    if (value !== undefined) return value;
    const isUpper = token.text === token.text.toUpperCase();
    const known = Array.from(table.keys(), (key) => (isUpper ? key.toUpperCase() : key));
    this.diagnostics.unknown(token, what, token.text, known);
    return this.diagnostics.abandon();
  }

  /** Takes a number. */
  number(): bigint {
    const token = this.peek().kind === "number" ? this.next() : this.expected("a number");
    const value = token.length > LONGEST_NUMBER ? undefined : this.syntax.parseNumber(token.text);
    return value ?? this.fail(token, `${describe(token)} is not a number`);
  }

  /** Takes quoted text as UTF-8, with C's escapes. `\xff` is that one byte. */
  string(): Bytes {
    const token = this.peek().kind === "string" ? this.next() : this.expected("quoted text");
    const bytes: number[] = [];
    const inner = token.text.slice(1, -1);
    const isOpen = token.length < 2 || token.text.at(-1) !== token.text[0];
    if (isOpen || inner.replace(/\\./gs, "").endsWith("\\"))
      this.fail(token, "the quote is not closed");
    for (const { 0: text, 1: escape = "", index } of inner.matchAll(ESCAPE)) {
      const byte = escape.length === 3 ? parseInt(escape.slice(1), 16) : ESCAPES[escape];
      if (byte === undefined && !/^["'\\]?$/.test(escape)) {
        this.fail(
          { offset: token.offset + 1 + index, length: text.length },
          `unknown escape ${text}`,
        );
      }
      const part = byte === undefined ? new TextEncoder().encode(escape || text) : [byte];
      for (const value of part) bytes.push(value);
    }
    return Uint8Array.from(bytes);
  }

  /** Reads one item or more, with commas between. */
  list<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.accept(",")) items.push(read());
    return items;
  }

  /** Fails unless everything has been read. */
  end(): void {
    if (!this.atEnd) this.expected("the end of the line");
  }

  /** The stretch from a token's start to the end of the last one taken. */
  since({ offset }: Range): Range {
    return { offset, length: Math.max(0, this.offset - offset) };
  }

  /** Fails at the next token, and says what it is. */
  expected(what: string): never {
    const token = this.peek();
    this.fail(token, `expected ${what}, found ${describe(token)}`);
  }

  /** Notes an error, and gives the statement up. */
  fail(range: Range, message: string): never {
    this.diagnostics.error(range, message);
    this.diagnostics.abandon();
  }

  #take(token: Token): Token {
    this.offset = token.offset + token.length;
    return token;
  }

  #skipSpace(): number {
    let { offset } = this;
    for (;;) {
      const skipped = this.#textAt(offset, SPACE) || this.#textAt(offset, this.syntax.comment);
      if (!skipped) return offset;
      offset += skipped.length;
    }
  }

  #tokenAt(offset: number, kind: Token["kind"], pattern: RegExp): Token | undefined {
    const text = this.#textAt(offset, pattern);
    return text ? { kind, text, offset, length: text.length } : undefined;
  }

  #textAt(offset: number, pattern: RegExp): string {
    if (!pattern.sticky) throw new TypeError(`the pattern ${String(pattern)} needs the flag y`);
    const from = (pattern.lastIndex = offset - this.#start);
    return pattern.test(this.#text) ? this.#text.slice(from, pattern.lastIndex) : "";
  }
}

function describe({ kind, text }: Token): string {
  if (kind === "end") return "nothing";
  if (kind === "mark" && Array.from(text).length === 1) return describeCharacter(text);
  const shown = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return kind === "string" ? shown : `"${shown}"`;
}

/** The range of each line of a source, without its ending. */
export function* linesOf({ text }: Source): Generator<Range> {
  for (let offset = 0; offset < text.length;) {
    const end = text.indexOf("\n", offset);
    const length = (end < 0 ? text.length : end) - offset;
    yield { offset, length };
    offset += length + 1;
  }
}
