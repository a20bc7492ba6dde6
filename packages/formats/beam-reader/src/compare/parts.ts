import {
  crc32,
  DecodeError,
  toHex,
  type BytesLike,
  type FilePart,
  type PartLine,
} from "@vm/binary";
import { flattenList, type Limits, type Term } from "@vm/erlang-term";
import { decode } from "../decode.js";
import { listFunctions } from "../functions.js";
import type {
  BeamFile,
  CodeChunk,
  Instruction,
  Operand,
  RawChunk,
  RecordDefinition,
} from "../model.js";
import { Printer } from "../printer.js";
import { findChunk } from "../tables.js";
import { CodeLister } from "./code.js";
import { listDocs } from "./docs.js";
import { comparable, printTerm, sortBy } from "./terms.js";

/** What only debuggers and compilers read. These are not decoded, and stand as their checksums. */
const DEBUGGING = ["Abst", "CInf", "DbgB", "Dbgi", "ExCk", "ExDc", "ExDp", "LocT"];
const BYTES_PER_LINE = 32;
/** A `vsn` from here on is taken for the MD5 that the compiler puts there if the source has none. */
const SMALLEST_HASH = 2n ** 64n;

/** A listing shows the integer 2 and the plain number 2 alike, but the loader tells them apart. */
class ExactPrinter extends Printer {
  override operand(operand: Operand): string {
    return super.operand(operand) + (operand.type === "unsigned" ? "u" : "");
  }
}

/**
 * A module's exports, attributes, documentation and functions as lines that say nothing of how its
 * atoms, labels, literals, imports, funs, strings and types are numbered. Source lines are marked as
 * debugging data. The `diff` of `@vm/catalog` compares two such lists.
 */
export function listParts(bytes: BytesLike, limits: Partial<Limits> = {}): FilePart[] {
  const { maxDepth, maxTerms, maxInflatedSize } = limits;
  const file = decode(bytes, { maxDepth, maxTerms, maxInflatedSize, except: DEBUGGING });
  const literals = findChunk(file, "LitT");
  if (literals) literals.literals = literals.literals.map(comparable);

  const functions = listFunctions(file);
  if (functions.length === 0) throw new DecodeError("invalid", 0, "", "the module has no function");
  const printer = new ExactPrinter(file, functions, maxInflatedSize);
  const code = new CodeLister(file, functions, printer);
  const exports = findChunk(file, "ExpT")?.entries.map((entry) => code.entry(entry)) ?? [];
  const records = findChunk(file, "Recs")?.records ?? [];
  return [
    { name: "module", lines: listModule(file, printer) },
    { name: "exports", lines: exports.sort().map((text) => ({ text })) },
    { name: "attributes", lines: listAttributes(findChunk(file, "Attr")?.term, printer) },
    { name: "docs", lines: listDocsChunk(findChunk(file, "Docs")?.term, printer) },
    ...records.map((record) => listRecord(record, printer)),
    ...functions.map((item) => code.function(item)),
  ];
}

/** The module's name, and whatever no other part shows. */
function listModule(file: BeamFile, printer: Printer): PartLine[] {
  const meta = findChunk(file, "Meta")?.term;
  const code = findChunk(file, "Code");
  const raw = file.chunks.filter((chunk) => chunk.id === "raw");
  return [
    { text: `name ${printer.atom(1)}` },
    ...(code ? listHeader(code) : []),
    ...(meta ? [{ text: `Meta ${printTerm(meta, printer)}` }] : []),
    ...sortBy(raw, ({ name }) => name).flatMap((chunk) => listRaw(chunk, printer)),
    ...(file.trailing ? listBytes("trailing", file.trailing, printer) : []),
  ];
}

/** The counts follow from the code, so they are listed only where they are wrong. */
function listHeader({ opcodeMax, labelCount, functionCount, instructions }: CodeChunk): PartLine[] {
  const lines: PartLine[] = [{ text: `opcodeMax ${opcodeMax}`, isDebugging: true }];
  const isUncounted = ({ op, operands }: Instruction): boolean =>
    op === "label" && Number(operands[0].value) >= (labelCount ?? Infinity);
  if (instructions.some(isUncounted)) lines.push({ text: `too few labels: ${labelCount ?? 0}` });
  if (functionCount !== undefined) lines.push({ text: `stated functions: ${functionCount}` });
  return lines;
}

function listRaw({ name, data }: RawChunk, printer: Printer): PartLine[] {
  if (!DEBUGGING.includes(name) && name !== "Line") return listBytes(name, data, printer);
  const text = `${name} of ${data.length} bytes, CRC-32 0x${crc32(data).toString(16)}`;
  return [{ text, isDebugging: true }];
}

function listBytes(name: string, data: Uint8Array, printer: Printer): PartLine[] {
  const lines: PartLine[] = [{ text: `${name} of ${data.length} bytes` }];
  for (let at = 0; at < data.length; at += BYTES_PER_LINE) {
    lines.push({ text: printer.count(`  ${toHex(data.subarray(at, at + BYTES_PER_LINE))}`), at });
  }
  return lines;
}

/** The order of attributes counts only among those of one name, whose values are joined. */
function listAttributes(list: Term | undefined, printer: Printer): PartLine[] {
  if (!list) return [];
  const { elements, tail } = flattenList(list);
  return sortBy(tail ? [list] : elements, nameOf).map((attribute) => ({
    text: printTerm(attribute, printer),
    ...(isDefaultVersion(attribute) && { isDebugging: true }),
  }));
}

function nameOf(attribute: Term): string {
  const key = attribute.type === "tuple" ? attribute.elements.at(0) : undefined;
  return key?.type === "atom" ? key.value : "";
}

function isDefaultVersion(attribute: Term): boolean {
  if (attribute.type !== "tuple" || attribute.elements.length !== 2) return false;
  const { elements } = flattenList(attribute.elements[1]);
  const version = elements.length === 1 ? elements[0] : undefined;
  const isHash = version?.type === "integer" && version.value >= SMALLEST_HASH;
  return isHash && nameOf(attribute) === "vsn";
}

function listDocsChunk(term: Term | undefined, printer: Printer): PartLine[] {
  if (!term) return [];
  try {
    return listDocs(term, printer);
  } catch (error) {
    if (!(error instanceof DecodeError) || error.code === "limit") throw error;
    return [{ text: printTerm(term, printer) }];
  }
}

function listRecord({ name, exported, fields }: RecordDefinition, printer: Printer): FilePart {
  const atom = (value: number): string => printer.operand({ type: "atom", value });
  const lines = fields.map((field) => ({
    text: `field ${atom(field.name)}${field.default ? ` = ${printer.operand(field.default)}` : ""}`,
  }));
  return {
    name: `record ${atom(name)}`,
    lines: [{ text: `exported ${atom(exported)}` }, ...lines],
  };
}
