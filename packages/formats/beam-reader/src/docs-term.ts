import { DecodeError, decodeUtf8 } from "@vm/binary";
import { flattenList, formatUpTo, type Term } from "@vm/erlang-term";

const QUOTED_LENGTH = 60;

/** What a module's documentation and each of its entries have, with the values still terms. */
export interface DocTerms {
  doc: [language: string, content: Term][] | "none" | "hidden";
  line: number | undefined;
  metadata: [key: string, value: Term][];
}

interface ModuleTerms extends DocTerms {
  language: string;
  format: string;
  entries: EntryTerms[];
}

interface EntryTerms extends DocTerms {
  kind: string;
  name: string;
  arity: number;
  signature: string[];
}

/** Takes a `docs_v1` term apart, and refuses any other. */
export function splitDocs(term: Term): ModuleTerms {
  const version = term.type === "tuple" ? term.elements.at(0) : undefined;
  if (version?.type !== "atom" || version.value !== "docs_v1")
    refuse(term, "a docs_v1 tuple", "Docs");
  const [, anno, language, format, doc, metadata, entries] = tupleOf(term, 7, "Docs");
  return {
    language: textOf(language, "Docs.language"),
    format: textOf(format, "Docs.format"),
    ...splitDocumented(anno, doc, metadata, "Docs"),
    entries: listOf(entries, "Docs.entries").map((entry, at) =>
      splitEntry(entry, `Docs.entries[${at}]`),
    ),
  };
}

function splitEntry(entry: Term, path: string): EntryTerms {
  const [key, anno, signature, doc, metadata] = tupleOf(entry, 5, path);
  const [kind, name, arity] = tupleOf(key, 3, path);
  return {
    kind: textOf(kind, `${path}.kind`),
    name: textOf(name, `${path}.name`),
    arity:
      arity.type === "integer" ? Number(arity.value) : refuse(arity, "a number", `${path}.arity`),
    signature: listOf(signature, `${path}.signature`).map((line) =>
      textOf(line, `${path}.signature`),
    ),
    ...splitDocumented(anno, doc, metadata, path),
  };
}

function splitDocumented(anno: Term, doc: Term, metadata: Term, path: string): DocTerms {
  const word = doc.type === "atom" ? doc.value : undefined;
  return {
    doc: word === "none" || word === "hidden" ? word : pairsOf(doc, `${path}.doc`),
    line: lineOf(anno),
    metadata: pairsOf(metadata, `${path}.metadata`),
  };
}

/** An `erl_anno` is a line, a line and a column, or a list with one of those as its `location`. */
function lineOf(anno: Term): number | undefined {
  const properties = flattenList(anno).elements.map((each) =>
    each.type === "tuple" ? each.elements : [],
  );
  const property = properties.find(
    ([key]: (Term | undefined)[]) => key?.type === "atom" && key.value === "location",
  );
  const location = property?.at(1) ?? anno;
  const line = location.type === "tuple" ? location.elements.at(0) : location;
  return line?.type === "integer" && line.value > 0 ? Number(line.value) : undefined;
}

function tupleOf(term: Term, size: number, path: string): Term[] {
  const isRight = term.type === "tuple" && term.elements.length === size;
  return isRight ? term.elements : refuse(term, `a tuple of ${size} elements`, path);
}

function listOf(term: Term, path: string): Term[] {
  const { elements, tail } = flattenList(term);
  return tail ? refuse(term, "a list", path) : elements;
}

function pairsOf(term: Term, path: string): [string, Term][] {
  if (term.type !== "map") return refuse(term, "a map", path);
  return term.entries.map(([key, value]) => [textOf(key, path), value]);
}

function textOf(term: Term, path: string): string {
  if (term.type === "atom" || term.type === "string") return term.value;
  const text = term.type === "binary" ? decodeUtf8(term.value) : undefined;
  return text ?? refuse(term, "an atom or UTF-8 text", path);
}

function refuse(term: Term, expected: string, path: string): never {
  const reason = `expected ${expected}, found ${formatUpTo(term, QUOTED_LENGTH)}`;
  throw new DecodeError("invalid", 0, path, reason);
}
