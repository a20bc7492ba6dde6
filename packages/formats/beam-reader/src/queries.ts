import { DecodeError, isModel, type BytesLike } from "@vm/binary";
import { decodeInflated } from "@vm/compression";
import { DEFAULT_LIMITS, flattenList, toJS, type PlainValue, type Term } from "@vm/erlang-term";
import { atomChunk } from "./chunks/atoms.js";
import type { ChunkCodec, TableInput } from "./chunks/codec.js";
import { functionChunk, importChunk } from "./chunks/tables.js";
import { decode } from "./decode.js";
import { readFile } from "./form.js";
import type { BeamFile, Chunk, NamedEntry } from "./model.js";
import { atomAt, findAtoms, findChunk } from "./tables.js";

/** A file's bytes, of which only the chunks that the answer needs are decoded, or its model. */
export type BeamSource = BytesLike | BeamFile;

type TableCodec = ChunkCodec<Chunk, TableInput>;

/** A function of the module itself. */
export interface FunctionName {
  /** The function's name. */
  name: string;
  /** Its number of arguments. */
  arity: number;
}

/** A function of any module. */
export interface ImportName extends FunctionName {
  /** The module's name. */
  module: string;
}

/** The module's name. */
export function readModuleName(source: BeamSource): string {
  const name = findAtoms(open(source)).at(0);
  if (name === undefined) throw new DecodeError("invalid", 0, "", "no atom names the module");
  return name;
}

/** The exported functions, in the file's order. */
export function readExports(source: BeamSource): FunctionName[] {
  const file = open(source, { ExpT: functionChunk });
  const atoms = findAtoms(file);
  return (findChunk(file, "ExpT")?.entries ?? []).map((entry) => nameOf(atoms, entry));
}

/** The functions of other modules that the code names, in the file's order. */
export function readImports(source: BeamSource): ImportName[] {
  const file = open(source, { ImpT: importChunk });
  const atoms = findAtoms(file);
  return (findChunk(file, "ImpT")?.entries ?? []).map((entry) => ({
    module: atomAt(atoms, entry.module),
    ...nameOf(atoms, entry),
  }));
}

/**
 * The module's attributes as plain values, such as `{ behaviour: ["gen_server"] }`. The lists of
 * an attribute that is given twice are joined, as `beam_lib` joins them. It is empty for a file that
 * is stripped, or whose `Attr` chunk is damaged.
 */
export function readAttributes(source: BeamSource): Record<string, PlainValue> {
  return readProperties(source, "Attr");
}

/**
 * What the compiler recorded: its `version`, `options` and `source`. It is empty for a file that is
 * stripped, or whose `CInf` chunk is damaged.
 */
export function readCompileInfo(source: BeamSource): Record<string, PlainValue> {
  return readProperties(source, "CInf");
}

function readProperties(source: BeamSource, id: "Attr" | "CInf"): Record<string, PlainValue> {
  const file = isModel(source, "chunks") ? source : decode(source, { only: ["Atom", "AtU8", id] });
  const term = findChunk(file, id)?.term;
  const groups = new Map<string, Term[]>();
  for (const pair of term ? flattenList(term).elements : []) {
    if (pair.type !== "tuple" || pair.elements.length !== 2) continue;
    const [key, value] = pair.elements;
    if (key.type !== "atom") continue;
    if (!groups.get(key.value)?.push(value)) groups.set(key.value, [value]);
  }
  const plain = (values: Term[]): PlainValue => toJS(join(values), { charlists: "string" });
  return Object.fromEntries([...groups].map(([key, values]) => [key, plain(values)]));
}

function join(values: Term[]): Term {
  if (values.length === 1) return values[0];
  const elements = values.flatMap((value) => {
    const list = flattenList(value);
    return list.tail ? [value] : list.elements;
  });
  return { type: "list", elements };
}

function open(source: BeamSource, tables: Record<string, TableCodec> = {}): BeamFile {
  if (isModel(source, "chunks")) return source;
  return readTables(source, { Atom: atomChunk, AtU8: atomChunk, ...tables });
}

/** Decodes some chunks without `decode`, which would bring every other decoder. */
export function readTables(bytes: BytesLike, codecs: Record<string, TableCodec>): BeamFile {
  return readFile(bytes, {
    budget: { inflateBudget: DEFAULT_LIMITS.maxInflatedSize, readInflated: decodeInflated },
    isWanted: (id) => Object.hasOwn(codecs, id),
    readContent: (input, id) => codecs[id].read(input, id as Chunk["id"]),
  });
}

function nameOf(atoms: string[], { name, arity }: NamedEntry): FunctionName {
  return { name: atomAt(atoms, name), arity };
}
