import { DecodeError, isModel, type BytesLike } from "@vm/binary";
import { flattenList, toJS, type PlainValue, type Term } from "@vm/erlang-term";
import { decode } from "./decode.js";
import type { BeamFile, NamedEntry } from "./model.js";
import { findAtoms, findChunk } from "./tables.js";

/** A file's bytes, of which only the chunks that the answer needs are decoded, or its model. */
export type BeamSource = BytesLike | BeamFile;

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
  const file = open(source, "ExpT");
  const atoms = findAtoms(file);
  return (findChunk(file, "ExpT")?.entries ?? []).map((entry) => nameOf(atoms, entry));
}

/** The functions of other modules that the code names, in the file's order. */
export function readImports(source: BeamSource): ImportName[] {
  const file = open(source, "ImpT");
  const atoms = findAtoms(file);
  return (findChunk(file, "ImpT")?.entries ?? []).map((entry) => ({
    module: atoms[entry.module - 1],
    ...nameOf(atoms, entry),
  }));
}

/**
 * The module's attributes as plain values, such as `{ behaviour: ["gen_server"] }`. The lists of
 * an attribute that is given twice are joined, as `beam_lib` joins them. Empty for a stripped file.
 */
export function readAttributes(source: BeamSource): Record<string, PlainValue> {
  return readProperties(source, "Attr");
}

/** What the compiler recorded: its `version`, `options` and `source`. Empty for a stripped file. */
export function readCompileInfo(source: BeamSource): Record<string, PlainValue> {
  return readProperties(source, "CInf");
}

function readProperties(source: BeamSource, id: "Attr" | "CInf"): Record<string, PlainValue> {
  const term = findChunk(open(source, id), id)?.term;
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

function open(source: BeamSource, ...ids: string[]): BeamFile {
  return isModel(source, "chunks") ? source : decode(source, { only: ["Atom", "AtU8", ...ids] });
}

function nameOf(atoms: string[], { name, arity }: NamedEntry): FunctionName {
  return { name: atoms[name - 1], arity };
}
