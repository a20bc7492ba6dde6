import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import type { SourceSyntax } from "@vm/binary";

const STYLE = HighlightStyle.define([
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.number, class: "token-number" },
  { tag: tags.string, class: "token-string" },
  { tag: tags.labelName, class: "token-label" },
  { tag: tags.meta, class: "token-meta" },
]);

const RULES: [pattern: RegExp, token: string][] = [
  [/^"(?:[^"\\]|\\.)*"?|^'(?:[^'\\]|\\.)'/, "string"],
  [/^[.\w]+:(?!\w)|^[:@~]\w+/, "labelName"],
  [/^[.#][a-z][\w-]*/i, "meta"],
  [/^[$%]?-?\d\w*(\.\d+)?/, "number"],
];

/** One highlighter for every assembly language: they differ mostly in their comments and keywords. */
export function languageOf(
  { comment, keywords = [] }: SourceSyntax = { comment: ";.*" },
): Extension {
  const commentPattern = new RegExp(comment, "y");
  const language = StreamLanguage.define({
    startState: () => ({ hasMnemonic: false }),
    token(stream, state) {
      if (stream.sol()) state.hasMnemonic = false;
      if (stream.eatSpace()) return null;
      commentPattern.lastIndex = stream.pos;
      if (commentPattern.test(stream.string)) {
        stream.pos = commentPattern.lastIndex;
        return "comment";
      }
      const token = RULES.find(([pattern]) => stream.match(pattern))?.[1];
      const isWord = !token && Boolean(stream.match(/^[\p{L}_][\p{L}\w.#]*/u));
      if (!token && !isWord) stream.next();
      const isKeyword =
        isWord && (!state.hasMnemonic || keywords.includes(stream.current().toLowerCase()));
      state.hasMnemonic ||= isWord || token === "meta";
      return isKeyword ? "keyword" : (token ?? null);
    },
  });
  return [language, syntaxHighlighting(STYLE)];
}
