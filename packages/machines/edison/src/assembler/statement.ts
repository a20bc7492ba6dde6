import { describeCharacter, linesOf, type Diagnostics, type Range, type Source } from "@vm/asm";

/** What lies between the spaces and commas of a line. */
export interface Word extends Range {
  text: string;
}

/** A character in single quotes, or text with strings in it, or the `#` of a comment. */
const WORD = /\$?'.'(?![^\s,#])|(?:[^\s,#"]+|"(?:[^"\\]+|\\.?)*"?)+|#/gsu;
const STRING = /^"((?:[^"\\]|\\.)*)"$|^'(.*)'$/su;
const NUMBER = /^([-+]?)(?:(\w+)\/(2|10|16)|0([xob])(\w+)|(\d+))$/i;
const PREFIX_BASES: Record<string, number> = { x: 16, o: 8, b: 2 };

/** A line's words, and the means to complain of them. Each complaint but a warning gives it up. */
export class Statement {
  readonly head: Word;
  readonly operands: Word[];

  constructor(
    words: Word[],
    readonly source: Source,
    readonly diagnostics: Diagnostics,
  ) {
    this.head = words[0];
    this.operands = words.slice(1);
  }

  get line(): number {
    return this.source.position(this.head.offset).line;
  }

  /** Its line, in an error about another statement. The file is named if the two differ in it. */
  placeFor(other: Statement): string {
    return `line ${this.line}${other.source === this.source ? "" : ` of ${this.source.name}`}`;
  }

  fail(word: Word, message: string): never {
    // A character that looks like another is the likelier cause.
    const stray = /^[^"']*?([^ -~])/u.exec(word.text)?.[1];
    this.diagnostics.error(
      word,
      stray ? `${message}; it holds ${describeCharacter(stray)}` : message,
    );
    this.diagnostics.abandon();
  }

  unknown(word: Word, what: string, name: string, known: Iterable<string>): never {
    if (/[^ -~]/.test(name)) this.fail(word, `unknown ${what} "${name}"`);
    this.diagnostics.unknown(word, what, name, known);
    this.diagnostics.abandon();
  }

  /** The operands, if their number suits `usage`, in which those that may be left out have brackets. */
  expect(usage: string): Word[] {
    const parts = usage.split(" ").filter(Boolean);
    const least = parts.filter((part) => !part.startsWith("[")).length;
    const most = usage.includes("…") ? Infinity : parts.length;
    const { head, operands } = this;
    if (operands.length >= least && operands.length <= most) return operands;
    const expected = usage
      ? `expected ${head.text} ${usage}`
      : `expected nothing after ${head.text}`;
    return this.fail(operands.length > most ? operands[most] : head, expected);
  }

  /** A number or a character, with or without `$`. */
  number(word: Word): number {
    const text = word.text.replace(/^\$/, "");
    if (/^'.'$/su.test(text)) return text.codePointAt(1) ?? 0;
    const parts: (string | undefined)[] = NUMBER.exec(text) ?? [];
    const [, sign, suffixed, suffix, prefix, prefixed, plain] = parts;
    const digits = suffixed ?? prefixed ?? plain ?? "";
    const isOctal = plain !== undefined && /^0\d/.test(plain);
    const base = prefix ? PREFIX_BASES[prefix.toLowerCase()] : Number(suffix ?? (isOctal ? 8 : 10));
    if (digits === "" || Array.from(digits).some((digit) => Number.isNaN(parseInt(digit, base)))) {
      const hint = isOctal ? ", in which a leading zero means octal" : "";
      this.fail(word, `expected a number, found "${word.text}"${hint}`);
    }
    const size = parseInt(digits, base);
    if (isOctal && size !== Number(digits)) {
      this.diagnostics.warning(word, `a leading zero means octal, so this is ${size}`);
    }
    return sign === "-" ? 0 - size : size;
  }

  integer(word: Word, min: number, max: number, what: string): number {
    return this.within(word, this.number(word), min, max, what);
  }

  within(word: Word, value: number, min: number, max: number, what: string): number {
    if (value >= min && value <= max) return value;
    return this.fail(word, `${what} must be from ${min} to ${max}, but is ${value}`);
  }

  /** The text of a word in quotes. Undefined for any other word. */
  string(word: Word): string | undefined {
    const parts: (string | undefined)[] = STRING.exec(word.text) ?? [];
    if (parts.length === 0 && word.text.startsWith('"'))
      this.fail(word, "the string is not closed");
    return parts[1]?.replace(/\\(.)/gsu, "$1") ?? parts[2];
  }

  /** Numbers, and the UTF-8 bytes of strings. */
  values(words: Word[], min: number, max: number): number[] {
    return words.flatMap((word) => {
      const text = this.string(word);
      if (text === undefined) return this.integer(word, min, max, "the value");
      return Array.from(new TextEncoder().encode(text));
    });
  }
}

/** The lines that have words. */
export function* statementsOf(source: Source, diagnostics: Diagnostics): Generator<Statement> {
  for (const { offset, length } of linesOf(source)) {
    const words: Word[] = [];
    for (const { 0: text, index } of source.text.slice(offset, offset + length).matchAll(WORD)) {
      if (text === "#") break;
      words.push({ text, offset: offset + index, length: text.length });
    }
    if (words.length > 0) yield new Statement(words, source, diagnostics);
  }
}
