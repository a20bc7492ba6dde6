import { countOf } from "@vm/asm";
import * as beam from "@vm/beam-reader";
import { DecodeError } from "@vm/binary";
import { flattenList, formatAtom, formatUpTo, type Term } from "@vm/erlang-term";
import type { Adapter, Format, Summary } from "../adapter.js";
import { stripArchive, stripModule } from "./beam-strip.js";
import { termOptions } from "./erlang-term.js";
import { SUMMARY_LENGTH } from "./listing.js";
import { describeRaw } from "./raw.js";
import { abridge } from "./wording.js";

/** Releases were named R12 to R16, and then OTP 17 and on. */
const FIRST_OTP = 17;
const MOST_ATTRIBUTES = 1000;

const beamFormat: Format<beam.BeamFile> = {
  modelVersion: 1,
  decode: (bytes, options) => beam.decode(bytes, termOptions(options)),
  encode: beam.encode,
  summarize,
};

export const adapter: Adapter = {
  format: beamFormat,
  disassemble: (bytes, limits) => beam.disassemble(bytes, termOptions(limits)),
  strip: stripModule,
  stripArchive,
  listParts: (bytes, limits) => beam.listParts(bytes, termOptions(limits)),
  // Every build records its own paths and options, and one new line of source moves all later ones.
  debuggingInDiff: "ignore",
};

function summarize(file: beam.BeamFile): Summary {
  const release = beam.earliestRelease(file);
  const { version, source } = beam.readCompileInfo(file);
  const module = beam.findAtoms(file).at(0);
  const headline = [
    `${release < FIRST_OTP ? "R" : "OTP "}${release} or later`,
    typeof version === "string" && `compiler ${version}`,
    module !== undefined && `module ${formatAtom(module)}`,
    file.gzip && "gzipped",
  ];
  const attributes = beam.findChunk(file, "Attr")?.term;
  const fields: Summary["fields"] = typeof source === "string" ? [["source", source]] : [];
  if (file.unread) fields.push(["not read", countOf(file.unread.length, "byte")]);
  return {
    headline: headline.filter((part) => typeof part === "string").join(", "),
    fields,
    tables: [
      {
        title: "chunks",
        rows: file.chunks.map((chunk) => [beam.chunkName(chunk), describeChunk(chunk)]),
      },
      { title: "exports", rows: beam.readExports(file).map((entry) => [nameOf(entry)]) },
      {
        title: "imports",
        rows: beam.readImports(file).map((item) => [fullNameOf(item)]),
      },
      {
        title: "attributes",
        rows: attributes ? listAttributes(attributes) : [],
      },
      { title: "calls", rows: rowsOrReason(() => listCalls(file)) },
      { title: "docs", rows: rowsOrReason(() => listDocs(file)) },
    ],
  };
}

/** A summary shows what it can of a damaged file. */
function rowsOrReason(list: () => string[][]): string[][] {
  try {
    return list();
  } catch (error) {
    if (error instanceof DecodeError) return [[`not shown: ${error.reason}`]];
    throw error;
  }
}

function listCalls(file: beam.BeamFile): string[][] {
  return beam.readCalls(file, { foldFuns: true }).flatMap((caller) => {
    const names = caller.calls.map(
      (call) => `${call.kind === "fun" ? "fun " : ""}${fullNameOf(call)}`,
    );
    return names.length > 0 ? [[nameOf(caller), names.join(", ")]] : [];
  });
}

function listDocs(file: beam.BeamFile): string[][] {
  const docs = beam.readDocs(file);
  if (!docs) return [];
  const subjects = docs.entries.map((entry): [string, beam.Doc] => [
    `${abridge(entry.kind)} ${nameOf(entry)}`,
    entry.doc,
  ]);
  subjects.unshift(["module", docs.doc]);
  return subjects.flatMap(([subject, doc]) =>
    typeof doc === "string" ? [] : [[subject, openingOf(doc)]],
  );
}

/** The first paragraph of a text, in English if it has that. */
function openingOf(doc: Exclude<beam.Doc, string>): string {
  const text = doc.en ?? Object.values(doc).at(0);
  return typeof text === "string"
    ? abridge(text.trim().split("\n\n", 1)[0].replaceAll("\n", " "))
    : "";
}

function listAttributes(list: Term): string[][] {
  const { elements } = flattenList(list);
  const rows = elements.slice(0, MOST_ATTRIBUTES).map((item) => [formatUpTo(item, SUMMARY_LENGTH)]);
  const more = elements.length - rows.length;
  return more > 0 ? [...rows, [`and ${more} more`]] : rows;
}

function nameOf({ name, arity }: beam.FunctionName): string {
  return `${formatAtom(abridge(name))}/${arity}`;
}

function fullNameOf(item: beam.ImportName): string {
  return `${formatAtom(abridge(item.module))}:${nameOf(item)}`;
}

export function describeChunk(chunk: beam.Chunk): string {
  switch (chunk.id) {
    case "Atom":
    case "AtU8":
      return countOf(chunk.atoms.length, "atom");
    case "Code":
      return `${countOf(chunk.instructions.length, "instruction")}, opcode-max ${chunk.opcodeMax}`;
    case "ImpT":
    case "ExpT":
    case "LocT":
    case "FunT":
      return countOf(chunk.entries.length, "function");
    case "LitT":
      return countOf(chunk.literals.length, "literal");
    case "Line":
      return countOf(chunk.locations.length, "location");
    case "Type":
      return `${countOf(chunk.entries.length, "type")}, version ${chunk.version}`;
    case "DbgB":
      return countOf(chunk.items.length, "item");
    case "Recs":
      return countOf(chunk.records.length, "record");
    case "StrT":
      return countOf(chunk.data.length, "byte");
    case "raw":
      return describeRaw(chunk);
    default:
      return chunk.term ? `a ${chunk.term.compressed ? "compressed " : ""}term` : "empty";
  }
}
