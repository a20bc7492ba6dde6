import { describeCharacter, Diagnostics, type Range, type Source } from "@vm/asm";

/** Erlang takes every control character for a space, and the non-breaking space too. */
const SPACE = /[\0- \x80-\xa0]*(%[^\n]*)?/y;
const WORD = /[\w@À-ÖØ-öø-ÿ]+|:=|=>|<<|>>|[^]/uy;

/** A place in a text of terms. Every read passes over the spaces and comments before it. */
export class Cursor {
  readonly text: string;
  readonly diagnostics: Diagnostics;
  offset = 0;

  constructor(source: Source) {
    this.text = source.text;
    this.diagnostics = new Diagnostics(source);
  }

  /** The next character that counts. Empty at the end. */
  peek(): string {
    const { text } = this;
    const code = text.charCodeAt(this.offset);
    if (code > 0x25 && code < 0x80) return text[this.offset];
    while (this.match(SPACE)?.[1]) continue;
    return text.charAt(this.offset);
  }

  /** Moves past a sticky pattern, if it matches just here. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found ?? undefined;
  }

  /** Moves past a symbol, if it comes next. */
  accept(symbol: string): boolean {
    this.peek();
    const isNext = this.text.startsWith(symbol, this.offset);
    if (isNext) this.offset += symbol.length;
    return isNext;
  }

  expect(symbol: string, expected = `"${symbol}"`): void {
    if (!this.accept(symbol)) this.unexpected(expected);
  }

  /** Refuses whatever comes next. */
  unexpected(expected: string): never {
    const next = this.peek();
    const start = this.offset;
    const word = this.match(WORD)?.[0] ?? "";
    const found = /^[ -~À-ÿ]{2}/.test(word) ? `"${word.slice(0, 40)}"` : describeCharacter(word);
    const hint = /[*+-]/.test(next) ? "; a term cannot compute" : "";
    return this.fail(start, `expected ${expected}, found ${next ? found : "the end"}${hint}`);
  }

  /** Refuses what was read from `start` on, and gives up the term that it is in. */
  fail(start: number, message: string): never {
    this.diagnostics.error(this.rangeFrom(start), message);
    return this.diagnostics.abandon();
  }

  warn(start: number, message: string): void {
    this.diagnostics.warning(this.rangeFrom(start), message);
  }

  private rangeFrom(start: number): Range {
    return { offset: start, length: Math.max(1, this.offset - start) };
  }
}
