import { describeCharacter, type Diagnostics, type Range, type Source } from "@vm/asm";

/** A run of characters between spaces, a brace, or quoted text. */
export interface Word extends Range {
  /** What it says, without its quotes and escapes. */
  text: string;
  isQuoted: boolean;
}

/** A `;` starts a comment only where a word could start, since descriptors hold that character. */
const PIECE = /\n|;[^\n]*|[{}]|"[^"\\\n]*(?:\\[^\n][^"\\\n]*)*("?)|[^\s{}"]+/g;
const ESCAPE = /\\(u[\da-fA-F]{4}|[^])/g;
const ESCAPES: Partial<Record<string, string>> = {
  b: "\b",
  t: "\t",
  n: "\n",
  f: "\f",
  r: "\r",
  '"': '"',
  "'": "'",
  "\\": "\\",
};
const LONGEST_SHOWN = 60;

/** The statements of a source. One goes on in the next line while a brace is open. */
export function splitLines({ text }: Source, diagnostics: Diagnostics): Line[] {
  const lines: Line[] = [];
  let words: Word[] = [];
  let depth = 0;
  let isLineStart = true;
  const finish = (): void => {
    if (words.length > 0) lines.push(new Line(words, diagnostics));
    words = [];
    depth = 0;
  };
  for (const { 0: piece, 1: closingQuote, index: offset } of text.matchAll(PIECE)) {
    const first = piece[0];
    if (first === ";") continue;
    // A directive ends a statement in any case, so that one lost brace makes one error.
    if (first === "\n" ? depth <= 0 : isLineStart && first === ".") finish();
    isLineStart = first === "\n";
    if (isLineStart) continue;
    if (first === "{") depth++;
    if (first === "}") depth--;
    const word = { text: piece, offset, length: piece.length, isQuoted: first === '"' };
    if (word.isQuoted) word.text = unquote(word, closingQuote !== "", diagnostics);
    words.push(word);
  }
  finish();
  return lines;
}

function unquote(word: Word, isClosed: boolean, diagnostics: Diagnostics): string {
  if (!isClosed) diagnostics.error(word, "the quote is not closed");
  const inner = word.text.slice(1, isClosed ? -1 : undefined);
  return inner.replace(ESCAPE, (escape, code: string, at: number) => {
    if (code.length > 1) return String.fromCharCode(parseInt(code.slice(1), 16));
    const range = { offset: word.offset + 1 + at, length: escape.length };
    if (ESCAPES[code] === undefined) diagnostics.error(range, `unknown escape ${escape}`);
    return ESCAPES[code] ?? "";
  });
}

/** A cursor over the words of one statement. Each failure gives the statement up. */
export class Line {
  #position = 0;

  constructor(
    readonly words: readonly Word[],
    readonly diagnostics: Diagnostics,
  ) {}

  /** How many words have not been taken. */
  get remaining(): number {
    return this.words.length - this.#position;
  }

  /** The word that was taken last. */
  get last(): Word {
    return this.words[Math.max(0, this.#position - 1)];
  }

  /** From the first word to the last. */
  get range(): Range {
    const [{ offset }] = this.words;
    const last = this.words[this.words.length - 1];
    return { offset, length: last.offset + last.length - offset };
  }

  /** The text of a word that is still to come. Empty if there is none, or if it is quoted. */
  peek(ahead = 0): string {
    const word = this.words.at(this.#position + ahead);
    return word && !word.isQuoted ? word.text : "";
  }

  /** Takes the next word. `what` is for the error, such as "a label". */
  next(what: string): Word {
    const isMissing = this.remaining === 0 || this.peek() === "{" || this.peek() === "}";
    return isMissing ? this.expected(what) : this.words[this.#position++];
  }

  /** Takes the next word if it is quoted. */
  quoted(): Word | undefined {
    return this.words.at(this.#position)?.isQuoted ? this.words[this.#position++] : undefined;
  }

  /** Takes the next word if it is this one, without quotes. */
  accept(text: string): boolean {
    const isNext = this.peek() === text;
    if (isNext) this.#position++;
    return isNext;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`"${text}"`);
  }

  /** Takes one of some words. */
  keyword<Name extends string>(what: string, known: readonly Name[]): Name {
    const word = this.next(`${/^[aeiou]/.test(what) ? "an" : "a"} ${what}`);
    const isKnown = !word.isQuoted && known.includes(word.text as Name);
    return isKnown ? (word.text as Name) : this.unknown(word, what, known);
  }

  /** Fails unless every word has been taken. */
  end(): void {
    if (this.remaining > 0) this.expected("the end of the line");
  }

  /** Fails at the next word, or at one that was taken, and says what it is. */
  expected(what: string, word = this.words.at(this.#position)): never {
    const afterLast = { offset: this.last.offset + this.last.length, length: 0 };
    this.fail(word ?? afterLast, `expected ${what}, found ${word ? describe(word) : "nothing"}`);
  }

  unknown(word: Word, what: string, known: Iterable<string>): never {
    this.diagnostics.unknown(word, what, abridge(word.text), known);
    return this.diagnostics.abandon();
  }

  fail(range: Range, message: string): never {
    this.diagnostics.error(range, message);
    return this.diagnostics.abandon();
  }
}

function describe({ text, isQuoted }: Word): string {
  if (isQuoted) return "quoted text";
  return /^[‘’“”„–—−]/.test(text) ? describeCharacter(text[0]) : `"${abridge(text)}"`;
}

function abridge(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}
