import { decodeUtf8, type PartLine } from "@vm/binary";
import { flattenList, type Term } from "@vm/erlang-term";
import { splitDocs, type DocTerms } from "../docs-term.js";
import type { Printer } from "../printer.js";
import { printTerm, sortBy } from "./terms.js";

/** The metadata that a reader sees. Compilers also keep lines, paths and syntax trees there. */
const SHOWN_METADATA = ["deprecated", "equiv", "group", "since"];

/** What a module's documentation says, without its lines. Throws if it is not as EEP 48 has it. */
export function listDocs(term: Term, printer: Printer): PartLine[] {
  const print = (each: Term): string => printTerm(each, printer);

  function* paragraphs(content: Term): Generator<string> {
    const text = content.type === "binary" ? decodeUtf8(content.value) : undefined;
    if (text !== undefined) return yield* text.split("\n");
    const { elements, tail } = flattenList(content);
    yield* (tail ? [content] : elements).map(print);
  }

  function* list(subject: string, { doc, metadata }: DocTerms): Generator<string> {
    if (doc === "hidden") yield `${subject} is hidden`;
    for (const [language, content] of typeof doc === "string" ? [] : sortBy(doc, ([key]) => key)) {
      for (const text of paragraphs(content)) yield `${subject} [${language}] ${text}`;
    }
    for (const [key, value] of sortBy(metadata, ([key]) => key)) {
      if (SHOWN_METADATA.includes(key)) yield `${subject} ${key} ${print(value)}`;
    }
  }

  const docs = splitDocs(term);
  const entries = docs.entries.map((entry) => ({
    ...entry,
    subject: `${entry.kind} ${printer.name(entry)}`,
  }));
  const lines: PartLine[] = [];
  for (const each of [{ ...docs, subject: "module" }, ...sortBy(entries, (each) => each.subject)]) {
    for (const text of list(each.subject, each)) lines.push({ text: printer.count(text) });
  }
  return lines;
}
