import type { Range } from "@vm/asm";

export type TokenKind =
  "name" | "function" | "label" | "number" | "character" | "punctuation" | "stray" | "end";

export interface Token extends Range {
  kind: TokenKind;
  text: string;
  /** The comments between the previous token and this one, each without its `#`. */
  comments: string[];
}

export const PLAIN_NAME = String.raw`[A-Za-z_%][\w%.]*`;
/** JSON allows any name, so the text has a quoted form for those that Bril's grammar cannot spell. */
export const NAME = String.raw`(?:${PLAIN_NAME}|"(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")`;

const PATTERNS: [TokenKind, RegExp][] = [
  ["name", new RegExp(NAME, "y")],
  ["punctuation", /[:;=,(){}<>]/y],
  ["function", new RegExp(`@${NAME}`, "y")],
  ["label", new RegExp(`\\.${NAME}`, "y")],
  ["number", /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?(?![\w.])/y],
  ["character", /'[^\n][^'\n]*'/y],
  ["stray", /[+-]?\d[\w.]*|./suy],
];
const BLANK = /[ \t\n\f]+|#([^\n]*)/y;

/** The token that starts at or after `start`. */
export function readToken(text: string, start: number): Token {
  const comments: string[] = [];
  let offset = start;
  BLANK.lastIndex = offset;
  for (let blank = BLANK.exec(text); blank; blank = BLANK.exec(text)) {
    if (blank[0].startsWith("#")) comments.push(blank[1]);
    offset = BLANK.lastIndex;
  }
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = offset;
    const found = pattern.exec(text)?.[0];
    if (found) return { kind, text: found, offset, length: found.length, comments };
  }
  return { kind: "end", text: "", offset, length: 0, comments };
}

/** The name that some text spells, with or without quotes. */
export function unquote(text: string): string {
  return text.startsWith('"') ? (JSON.parse(text) as string) : text;
}
