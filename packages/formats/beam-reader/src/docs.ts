import { DecodeError, isModel, toBytes } from "@vm/binary";
import { decode as decodeTerm, toJS } from "@vm/erlang-term";
import type { PlainValue, Term } from "@vm/erlang-term";
import { decode } from "./decode.js";
import { splitDocs, type DocTerms } from "./docs-term.js";
import type { BeamSource, FunctionName } from "./queries.js";
import { chunkName } from "./tables.js";
import { withoutUnchecked } from "./unchecked.js";

/** The first byte of a `.chunk` file, as of any encoded term. */
const TERM_VERSION = 131;

/**
 * What is written about something, by language, such as `{ en: "Adds two numbers." }`. `none` means
 * that nothing is, and `hidden` that it is no part of the module's interface. In the format
 * `application/erlang+html` the content is an array of strings and `[tag, attributes, content]`.
 */
export type Doc = Record<string, PlainValue> | "none" | "hidden";

/** What a module and each of its entries have. */
export interface Documented {
  /** Its text. */
  doc: Doc;
  /** Its line in the source, if that is recorded. */
  line?: number;
  /** Facts such as `since` and `deprecated`. */
  metadata: Record<string, PlainValue>;
}

/** A module's documentation, as EEP 48 lays it out. {@link readDocs} returns it. */
export interface ModuleDocs extends Documented {
  /** The language of the source, such as `erlang` or `elixir`. */
  language: string;
  /** The media type of every text, such as `text/markdown`. */
  format: string;
  /** The functions, types and other things in the module, in the file's order. */
  entries: DocEntry[];
}

/** The documentation of one thing in a module. */
export interface DocEntry extends Documented, FunctionName {
  /** Such as `function`, `type`, `callback` or `macro`. */
  kind: string;
  /** How to show its head, such as `["map(enumerable, fun)"]`. */
  signature: string[];
}

/**
 * The documentation in a module's `Docs` chunk, or in the bytes of a `.chunk` file. Undefined for a
 * module that has none. Throws a `DecodeError` if it is damaged.
 */
export function readDocs(source: BeamSource): ModuleDocs | undefined {
  const term = findTerm(source);
  if (!term) return undefined;
  const { entries, ...module } = splitDocs(term);
  return { ...toPlain(module), entries: entries.map(toPlain) };
}

function findTerm(source: BeamSource): Term | undefined {
  if (!isModel(source, "chunks") && toBytes(source)[0] === TERM_VERSION) return decodeTerm(source);
  const file = isModel(source, "chunks") ? source : decode(source, { only: ["Docs"] });
  const chunk = withoutUnchecked(file.chunks).findLast((each) => chunkName(each) === "Docs");
  if (chunk?.id !== "raw") return chunk?.id === "Docs" ? chunk.term : undefined;
  if (chunk.damage !== undefined) throw new DecodeError("invalid", 0, "Docs", chunk.damage);
  return chunk.data.length > 0 ? decodeTerm(chunk.data) : undefined;
}

function toPlain<Rest>({
  doc,
  line,
  metadata,
  ...rest
}: Rest & DocTerms): Omit<Rest, keyof DocTerms> & Documented {
  const plain = (pairs: [string, Term][]): Record<string, PlainValue> =>
    Object.fromEntries(pairs.map(([key, value]) => [key, toJS(value, { charlists: "string" })]));
  return {
    ...rest,
    ...(line !== undefined && { line }),
    doc: typeof doc === "string" ? doc : plain(doc),
    metadata: plain(metadata),
  };
}
