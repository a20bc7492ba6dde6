import { countOf } from "@vm/asm";
import { decode, encode, flattenList, formatUpTo } from "@vm/erlang-term";
import type { DecodeOptions, RootTerm, Term } from "@vm/erlang-term";
import type { Adapter, Format, ReadLimits, Summary } from "../adapter.js";
import { listValues, SUMMARY_LENGTH } from "./listing.js";

const termFormat: Format<RootTerm> = {
  modelVersion: 1,
  decode: (bytes, options) => decode(bytes, termOptions(options)),
  encode,
  summarize,
};

export const adapter: Adapter = {
  format: termFormat,
  disassemble: (bytes, limits) =>
    listValues([termFormat.decode(bytes, limits)], formatUpTo, ".\n", bytes.length, limits),
};

export function termOptions({ maxItems, ...others }: ReadLimits): DecodeOptions {
  return { ...others, maxTerms: maxItems };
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
