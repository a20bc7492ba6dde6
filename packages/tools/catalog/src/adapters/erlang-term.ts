import { countOf } from "@vm/asm";
import { assemble, consult, decode, disassemble, encode, flattenList } from "@vm/erlang-term";
import { formatUpTo, sourceOf } from "@vm/erlang-term";
import type { AssembleOptions, DecodeOptions, RootTerm, Term } from "@vm/erlang-term";
import type { Adapter, Format, Input, ReadLimits, Summary } from "../adapter.js";
import { listValues, SUMMARY_LENGTH } from "./listing.js";

const termFormat: Format<RootTerm> = {
  modelVersion: 1,
  decode: (bytes, options) => decode(bytes, termOptions(options)),
  encode,
  summarize,
};

export const adapter: Adapter = {
  format: termFormat,
  language: {
    summarize: (input) => summarizeSource(termsOf(input)),
    reformat: (input) =>
      termsOf(input)
        .map((term) => disassemble(term))
        .join(""),
  },
  assemble: ({ bytes, name }, { consult, compressed, minorVersion = "2" }) =>
    assemble(sourceOf(bytes, name), {
      consult,
      compressed,
      minorVersion: Number(minorVersion),
    } as AssembleOptions),
  disassemble: (bytes, limits) =>
    listValues([termFormat.decode(bytes, limits)], formatUpTo, ".\n", bytes.length, limits),
};

export function termOptions({ maxItems, ...others }: ReadLimits): DecodeOptions {
  return { ...others, maxTerms: maxItems };
}

function termsOf({ bytes, name }: Input): Term[] {
  return consult(sourceOf(bytes, name));
}

function summarizeSource(terms: Term[]): Summary {
  const rows = terms.map((term) => [formatUpTo(term, SUMMARY_LENGTH)]);
  return {
    headline: `text, ${countOf(terms.length, "term")}`,
    fields: [],
    tables: [{ title: "terms", rows }],
  };
}

function summarize(term: RootTerm): Summary {
  const fields: Summary["fields"] = [["value", formatUpTo(term, SUMMARY_LENGTH)]];
  if (term.trailing) fields.push(["after it", countOf(term.trailing.length, "byte")]);
  const headline = `version 131, ${describe(term)}${term.compressed ? ", compressed" : ""}`;
  return { headline, fields, tables: [] };
}

function describe(term: Term): string {
  switch (term.type) {
    case "tuple":
      return `tuple of ${countOf(term.elements.length, "element")}`;
    case "list":
    case "string":
      return `list of ${countOf(flattenList(term).elements.length, "element")}`;
    case "map":
      return `map of ${countOf(term.entries.length, "key")}`;
    case "binary":
      return `binary of ${countOf(term.value.length, "byte")}`;
    default:
      return term.type;
  }
}
