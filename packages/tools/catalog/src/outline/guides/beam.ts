import * as beam from "@vm/beam-reader";
import { Reader } from "@vm/binary";
import { gzip, isGzip, readGzip } from "@vm/compression";
import { DEFAULT_LIMITS, formatAtom, formatUpTo, type Term } from "@vm/erlang-term";
import { describeChunk } from "../../adapters/beam.js";
import type { Field } from "../field.js";
import type { Guide, Reading } from "../guide.js";
import { describeScalar, MEANING_LENGTH } from "../scalar.js";
import { rootTermParts } from "./erlang-term.js";
import { TermPart } from "./term-part.js";

const ROOT_TERM = /^(....\.term|LitT\.literals\[\])$/;
const ATOM_INDEX = /^...T\.entries\[\]\.(module|name)$/;
const FUNCTION_ENTRY = /^(ExpT|LocT|FunT)\.entries\[\]$/;
const INSTRUCTION = "Code.instructions[]";
const OPERAND = /^Code\.instructions\[\]\.operands\[\](\.value\[\])?$/;

export const guide: Guide<beam.BeamFile> = {
  scopes: ["Code.instructions"],

  unwrap(bytes) {
    if (!isGzip(bytes)) return undefined;
    // The limits follow the size of the file, and not that of the inflated data.
    beam.decode(bytes, { warnings: [] });
    return {
      bytes: readGzip(new Reader(bytes), { limit: DEFAULT_LIMITS.maxInflatedSize }),
      note: "The file is gzipped. These are its inflated bytes, and an edit compresses them again.",
      wrap: (content) => gzip(content),
    };
  },

  read: (file) => new BeamReading(file),
};

class BeamReading implements Reading {
  readonly #atoms: string[];
  /** The index of each label's instruction. */
  readonly #labels = new Map<number, number>();

  constructor(private readonly file: beam.BeamFile) {
    this.#atoms = beam.findAtoms(file);
    beam.findChunk(file, "Code")?.instructions.forEach(({ op, operands }, index) => {
      if (op === "label") this.#labels.set(Number(operands[0].value), index);
    });
  }

  memberOf: Reading["memberOf"] = ({ parent }, step, repeat) => {
    if (parent) return step === "id" && !parent.parent ? null : undefined;
    const { chunks } = this.file;
    const chunk = chunks.filter((each) => beam.chunkName(each) === step).at(repeat);
    return chunk && [chunks, chunks.indexOf(chunk)];
  };

  hides({ parent }: Field, key: string): boolean {
    return parent ? key === "id" && !parent.parent : key === "chunks";
  }

  describe({ shape, value, step, parent, node, study }: Field): string | undefined {
    if (value === undefined) return undefined;
    if (parent && !parent.parent && typeof value === "object" && value && "id" in value)
      return describeChunk(value as beam.Chunk);
    if (ROOT_TERM.test(shape)) return formatUpTo(value as Term, MEANING_LENGTH);
    if (/^At..\.atoms\[\]$/.test(shape))
      return `${describeScalar(value as string)} (atom ${Number(step) + 1})`;
    if (ATOM_INDEX.test(shape)) return `${value as number} → ${this.#atom(value as number)}`;
    if (OPERAND.test(shape)) return this.#operand(value as beam.Operand);
    if (shape === INSTRUCTION && node !== undefined)
      return study.textOf(node) ?? (value as beam.Instruction).op;
    if (shape === "Type.entries[]") return (value as beam.TypeEntry).kinds.join(" | ");
    if (shape !== "ImpT.entries[]" && !FUNCTION_ENTRY.test(shape)) return undefined;
    const { module, name, arity } = value as { module?: number; name: number; arity: number };
    return `${module === undefined ? "" : `${this.#atom(module)}:`}${this.#atom(name)}/${arity}`;
  }

  target({ shape, value }: Field): string | undefined {
    if (value === undefined) return undefined;
    if (ATOM_INDEX.test(shape)) return this.#pathOf({ type: "atom", value: value as number });
    if (OPERAND.test(shape)) return this.#pathOf(value as beam.Operand);
    if (FUNCTION_ENTRY.test(shape))
      return this.#pathOf({ type: "label", value: (value as { label: number }).label });
    if (shape !== INSTRUCTION) return undefined;
    const label = (value as beam.Instruction).operands.find(({ type }) => type === "label");
    return label && this.#pathOf(label);
  }

  children: Reading["children"] = (field, usual) => {
    if (field.value === undefined) return undefined;
    if (ROOT_TERM.test(field.shape)) return rootTermParts(field, usual);
    if (field.shape !== "LitT.literals" || field.isPlaced) return undefined;
    return (field.value as Term[]).map((term, at) => new TermPart(`[${at}]`, term, field));
  };

  #atom(index: number): string {
    const name = index > 0 ? this.#atoms.at(index - 1) : undefined;
    return name === undefined ? (index === 0 ? "[]" : `atom(${index})`) : formatAtom(name);
  }

  #operand(operand: beam.Operand): string | undefined {
    if (operand.type === "atom") return `atom ${operand.value} → ${this.#atom(operand.value)}`;
    if (operand.type !== "literal") return undefined;
    const term = beam.findChunk(this.file, "LitT")?.literals.at(operand.value);
    return term && `literal ${operand.value} → ${formatUpTo(term, MEANING_LENGTH)}`;
  }

  #pathOf({ type, value }: beam.Operand): string | undefined {
    if (type === "literal") return `LitT.literals[${value}]`;
    const table = beam.findChunk(this.file, "AtU8") ? "AtU8" : "Atom";
    if (type === "atom") return value > 0 ? `${table}.atoms[${value - 1}]` : undefined;
    const index = type === "label" ? this.#labels.get(value) : undefined;
    return index === undefined ? index : `Code.instructions[${index}]`;
  }
}
