import type { Range } from "../source.js";
import type { Vocabulary } from "./vocabulary.js";

/** The word at an offset. It is empty where there is none. */
export interface WordPlace extends Range {
  text: string;
  /** All that comes before it, as {@link Vocabulary.expect} takes it. */
  before: string;
}

const QUOTED = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/;

/** The word that an offset is in or at the end of. Undefined in a comment or in quoted text. */
export function placeAt(
  text: string,
  vocabulary: Vocabulary,
  offset: number,
): WordPlace | undefined {
  if (isHidden(text, vocabulary, offset)) return undefined;
  const lineStart = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const lineEnd = text.indexOf("\n", offset);
  const code = codeOf(text.slice(0, lineEnd < 0 ? undefined : lineEnd), vocabulary);
  const { word } = vocabulary;
  const pattern = new RegExp(word.source, word.unicode ? "giu" : "gi");
  let found = { offset, text: "" };
  for (const { 0: each, index } of code.slice(lineStart).matchAll(pattern)) {
    const start = lineStart + index;
    if (start > offset) break;
    if (start + each.length >= offset) found = { offset: start, text: each };
  }
  return { ...found, length: found.text.length, before: code.slice(0, found.offset) };
}

/** A text with spaces for its comments and `"` for its quoted text, so that offsets stay the same. */
export function codeOf(text: string, vocabulary: Vocabulary): string {
  return text.replace(hiddenPattern(vocabulary, "g"), (found, comment: string | undefined) =>
    found.replace(/[^\n]/g, comment === undefined ? '"' : " "),
  );
}

function isHidden(text: string, vocabulary: Vocabulary, offset: number): boolean {
  for (const { 0: found, index } of text.matchAll(hiddenPattern(vocabulary, "g"))) {
    if (index >= offset) break;
    const end = index + found.length;
    if (offset < end) return true;
    // At its very end, the offset is inside only if what is typed there would be.
    if (offset === end) return hiddenPattern(vocabulary, "y").exec(`${found}x`)?.[0] !== found;
  }
  return false;
}

function hiddenPattern({ comment, quoted = QUOTED }: Vocabulary, flags: string): RegExp {
  return new RegExp(`(${comment.source})|${quoted.source}`, flags);
}
