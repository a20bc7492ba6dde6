import type { Range } from "@vm/asm";

/** The original assembler's names, which its messages show. The last three are ours. */
export type TokenKind =
  | "COMMAND_NAME"
  | "COMMAND_COMMENT"
  | "STRING"
  | "LABEL"
  | "REGISTER"
  | "DIRECT"
  | "DIRECT_LABEL"
  | "INDIRECT"
  | "INDIRECT_LABEL"
  | "INSTRUCTION"
  | "SEPARATOR"
  | "ENDLINE"
  | "END"
  | "COMMAND_BYTES"
  | "BYTES"
  | "INVALID";

export interface Token extends Range {
  kind: TokenKind;
  text: string;
}

/** The longest match wins, and of two alike the earlier. So `r1` is a register and `r100` is not. */
const PATTERNS: [TokenKind, RegExp][] = [
  ["COMMAND_NAME", /\.name/y],
  ["COMMAND_COMMENT", /\.comment/y],
  ["COMMAND_BYTES", /\.bytes/y],
  ["BYTES", /x"[\da-f ]*"/y],
  ["STRING", /"[^"]*"?/y],
  ["LABEL", /[a-z\d_]+:/y],
  ["REGISTER", /r\d\d?/y],
  ["DIRECT", /%-?\d+/y],
  ["DIRECT_LABEL", /%:[a-z\d_]+/y],
  ["INDIRECT", /-?\d+/y],
  ["INDIRECT_LABEL", /:[a-z\d_]+/y],
  ["INSTRUCTION", /[a-z\d_]+/y],
  ["SEPARATOR", /,/y],
  ["ENDLINE", /\n/y],
  ["INVALID", /./suy],
];
const BLANK = /[ \t\u00a0]*(?:[#;][^\n]*)?/y;

/** Every token of a text, and then `END`. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (
    let offset = lengthAt(BLANK, source, 0);
    offset < source.length;
    offset += lengthAt(BLANK, source, offset)
  ) {
    let [kind, length]: [TokenKind, number] = ["INVALID", 0];
    for (const [candidate, pattern] of PATTERNS) {
      const found = lengthAt(pattern, source, offset);
      if (found > length) [kind, length] = [candidate, found];
    }
    tokens.push({ kind, offset, length, text: source.slice(offset, (offset += length)) });
  }
  tokens.push({ kind: "END", offset: source.length, length: 0, text: "" });
  return tokens;
}

function lengthAt(pattern: RegExp, source: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(source) ? pattern.lastIndex - offset : 0;
}
