import { Diagnostics, type Range, type Source } from "@vm/asm";
import { Lexer, type Token } from "./lexer.js";

/** How deep types and modules may nest, in their text or through their names. */
export const MAX_DEPTH = 200;
const SHOWN_LENGTH = 30;

/** A cursor over the tokens of one source. */
export class TokenStream {
  readonly tokens: Token[];
  readonly diagnostics: Diagnostics;
  index = 0;
  #depth = 0;

  constructor(readonly source: Source) {
    this.diagnostics = new Diagnostics(source);
    this.tokens = new Lexer(source.text, this.diagnostics).read();
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.index + ahead, this.tokens.length - 1))];
  }

  /** Whether a keyword or a symbol is next. */
  is(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === "keyword" || token.kind === "symbol");
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.index++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`"${text}"`);
  }

  /** Takes a token of some kind, which an error calls `what`. */
  take(kind: Token["kind"], what: string): Token {
    return this.peek().kind === kind ? this.tokens[this.index++] : this.fail(what);
  }

  /** Passes over a token, and if it is an opening one, all up to its closer. */
  skip(): void {
    this.index = (this.peek().closer ?? this.index) + 1;
  }

  /** Reads items with a separator between them. */
  separated<Item>(separator: string, read: () => Item): Item[] {
    const items = [read()];
    while (this.accept(separator)) items.push(read());
    return items;
  }

  nested<Result>(read: () => Result): Result {
    if (this.#depth >= MAX_DEPTH)
      this.diagnostics.fatal(this.peek(), `this is nested more than ${MAX_DEPTH} deep`);
    this.#depth++;
    try {
      return read();
    } finally {
      this.#depth--;
    }
  }

  /** From the start of a token to the end of the last one that was taken. */
  rangeFrom({ offset }: Range): Range {
    const last = this.peek(-1);
    return { offset, length: last.offset + last.length - offset };
  }

  /** Notes that something else was expected, and gives up the item that is being read. */
  fail(expected: string): never {
    const token = this.peek();
    const { offset, length } = token;
    const text = this.source.text.slice(offset, offset + Math.min(length, SHOWN_LENGTH));
    const found = token.kind === "end" ? "the end" : JSON.stringify(text);
    this.diagnostics.error(token, `expected ${expected}, found ${found}`);
    return this.diagnostics.abandon();
  }
}
