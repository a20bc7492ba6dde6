import { describeCharacter, expressionOf, TokenReader } from "@vm/asm";
import type { Diagnostics, Expression, Range, Source, Syntax, Token } from "@vm/asm";

/** A label, which is compared in upper case. */
export const LABEL = /^L\d+$/i;

const SYNTAX: Syntax = {
  // Ctrl-Z ends a file from DOS.
  // eslint-disable-next-line no-control-regex
  comment: /\{[^}]*\}|;.*|\x1a/y,
  // A foreign character stays in its word, so that the error can name it. Without a bound,
  // a word of many megabytes would overflow the stack of the regular expression.
  name: /#?[a-z_](?:[\w-]|[^\0-\x7f\s\u200b‘’“”]){0,400}/iuy,
  number: /[+-]?\.?\d(?:\w|\.(?!\.)|(?<=e)[+-]|[^\0-\x7f\s\u200b‘’“”]){0,400}/iuy,
  parseNumber: (text) => (/^([+-]?\d+|0x[\da-f]+)$/i.test(text) ? BigInt(text) : undefined),
};

/** The tokens of a source, with errors that suit a language whose statements may span lines. */
export class Scanner extends TokenReader {
  /** The first token of the statement that is being read. */
  first: Token;
  /** A statement like it, for an error. */
  example = "";

  constructor(
    /** The text. */
    readonly source: Source,
    diagnostics: Diagnostics,
  ) {
    super(source, diagnostics, SYNTAX);
    this.first = this.peek();
  }

  /** Whether the next token is on the line of the last one. */
  get isOnSameLine(): boolean {
    const next = this.peek();
    return next.kind !== "end" && !this.source.text.slice(this.offset, next.offset).includes("\n");
  }

  /** Fails at the next token. If that is on a later line, the statement is unfinished instead. */
  override expected(what: string): never {
    const token = this.peek();
    if (token.text === "{") this.diagnostics.fatal(token, 'the comment is not closed with "}"');
    if (/^(\/\/|\(\*|\/\*)/.test(this.source.text.slice(token.offset, token.offset + 2))) {
      this.fail(token, 'a comment goes between "{" and "}", or after ";"');
    }
    const isFirst = token.offset === this.first.offset;
    if (!isFirst && !this.isOnSameLine) {
      const message = `${this.first.text} needs ${what}, as in "${this.example}"`;
      this.fail(this.since(this.first), message);
    }
    this.refuseForeign(token);
    return super.expected(isFirst ? what : `${what}, as in "${this.example}"`);
  }

  /** Fails if a word or number holds a character that is not ASCII. */
  refuseForeign({ kind, text, offset }: Token): void {
    const found = kind === "name" || kind === "number" ? /[^\0-\x7f]/u.exec(text) : undefined;
    if (!found) return;
    const range = { offset: offset + found.index, length: found[0].length };
    this.fail(range, `${describeCharacter(found[0])} can stand only in quotes or a comment`);
  }

  /** Takes one of some names, in either case, and returns its position among them. */
  choice(what: string, names: readonly (string | number)[]): number {
    const index = names.map(String).indexOf(this.peek().text.toLowerCase());
    if (index < 0) this.expected(`${what} (${names.join(" ")})`);
    this.next();
    return index;
  }

  /** Takes an integer of any size. */
  anyInteger(what: string): bigint {
    const { kind, text } = this.peek();
    const isInteger = kind === "number" && SYNTAX.parseNumber(text) !== undefined;
    return isInteger ? this.number() : this.expected(what);
  }

  /** Takes an integer in a range. `what` is such as "an offset". */
  integer(what: string, min: number, max: number): number {
    const token = this.peek();
    const value = this.anyInteger(what);
    if (value >= min && value <= max) return Number(value);
    return this.fail(token, `${what} must be from ${min} to ${max}, but is ${value}`);
  }

  /** Takes a label or an integer. */
  value(): Expression {
    const token = this.peek();
    if (LABEL.test(token.text)) return expressionOf(this.next().text.toUpperCase(), token);
    return expressionOf(this.anyInteger("a label (L and digits) or a number"), token);
  }

  /** Notes a warning. */
  warn(range: Range, message: string): void {
    this.diagnostics.warning(range, message);
  }

  /** Moves past the rest of a bad statement's line. A comment that starts there is passed whole. */
  skipLine(): void {
    if (this.offset <= this.first.offset) this.next();
    while (this.isOnSameLine && this.peek().text !== "{") this.next();
  }
}
