import {
  DecodeError,
  EncodeError,
  isModel,
  joinLines,
  toHex,
  type BytesLike,
  type Line,
  type PlaceOptions,
} from "@vm/binary";
import { fieldsOf, formatUpTo, type Marshaled, type Value } from "@vm/caml-marshal";
import { nameOf, recordsOf, relocationsOf } from "./archive.js";
import { countWords, WORD_SIZE } from "./code.js";
import { decode, encode, type DecodeOptions } from "./codec.js";
import { maxListingLength } from "./limits.js";
import type { Archive, CamlFile, Damaged, Executable, Instruction, Section } from "./model.js";
import { CODES, OPCODES } from "./opcodes.js";
import { findSection, firstText, globalNames } from "./queries.js";

/** What a global or a primitive stands for, given the operand and its own address. */
type Resolver = (role: string, operand: number, address: number) => string | undefined;

const STRING_CONSTANT = 2;
const LONGEST_CONSTANT = 60;
const MOST_CONSTANT_VALUES = 40;

/** Counts a text that the file may repeat at little cost. */
type Counter = <Text extends string | undefined>(text: Text) => Text;

/** Decodes a file with the options, and lists it. */
export function disassemble(bytes: BytesLike, options?: DecodeOptions & PlaceOptions): string;
/**
 * The code as text. Addresses count words; jumps, globals and primitives are resolved. A model is
 * listed as `encode` would write it. One that `encode` refuses is listed as it stands.
 */
export function disassemble(file: CamlFile | BytesLike, options?: PlaceOptions): string;
export function disassemble(
  source: CamlFile | BytesLike,
  options: DecodeOptions & PlaceOptions = {},
): string {
  const { places } = options;
  const file = isModel(source, "kind") ? asWritten(source) : decode(source, options);
  const maxLength = maxListingLength(isModel(source, "kind") ? Infinity : source.byteLength);
  let length = 0;
  const count: Counter = (text) => {
    length += text?.length ?? 0;
    if (length <= maxLength) return text;
    throw new DecodeError("limit", 0, "", `the listing passes ${maxLength} characters`);
  };
  const listValue = ({ value }: Marshaled, path: string): Line => ({
    text: count(formatUpTo(value, maxLength - length)),
    path,
  });
  switch (file.kind) {
    case "executable":
      return joinLines(listExecutable(file, count), places);
    case "interface": {
      const lines = file.values.map((value, at) => listValue(value, `values[${at}]`));
      if (file.tree) lines.push(listValue(file.tree.content, "tree.content"));
      if (file.trailing) lines.push({ text: `trailing ${toHex(file.trailing)}`, path: "trailing" });
      return joinLines(lines, places);
    }
    default:
      return joinLines(listArchive(file, count), places);
  }
}

/** The model that a reader of its bytes would get, as far as a listing shows it. */
function asWritten(file: CamlFile): CamlFile {
  try {
    if (file.kind === "executable") return executableAsWritten(file);
    if (!("units" in file)) return reread(file);
    return reread({ ...file, units: file.units.map((unit) => ({ ...unit, debug: [] })) });
  } catch (error) {
    if (error instanceof EncodeError || error instanceof DecodeError) return file;
    throw error;
  }
}

/** Code and debugging events are most of a file. Neither would change, so they skip the trip. */
function executableAsWritten(file: Executable): Executable {
  const isKept = ({ id }: Section): boolean => id === "CODE" || id === "DBUG";
  const others = file.sections.filter((section) => !isKept(section));
  const written = reread({ ...file, sections: others }).sections;
  let next = 0;
  const sections = file.sections.map((section) => (isKept(section) ? section : written[next++]));
  return { ...file, sections };
}

function reread<File extends CamlFile>(file: File): File {
  return decode(encode(file), { warnings: [] }) as File;
}

function* listExecutable(file: Executable, count: Counter): Generator<Line> {
  const names = linkedNames(file);
  const resolve: Resolver = (role, operand, address) => count(names(role, operand, address));
  yield* listCode(findSection(file, "CODE")?.instructions ?? [], resolve, "CODE");
  for (const section of file.sections)
    if (section.id === "raw") yield* listDamaged(section.name, section);
}

function* listArchive(file: Archive, count: Counter): Generator<Line> {
  for (const [at, record] of (recordsOf(file) ?? []).entries()) {
    const { instructions = [], rawCode, rawDebug } = file.units.at(at) ?? {};
    const operandCount = instructions.reduce((sum, { operands }) => sum + operands.length, 0);
    const relocations = relocationsOf(record, instructions.length + operandCount);
    const resolve: Resolver = (_, __, address) =>
      count(describeRelocation(relocations.get(WORD_SIZE * address)));
    if (at > 0) yield "";
    yield { text: `unit ${count(nameOf(record))}`, path: `units[${at}]` };
    yield* listCode(instructions, resolve, `units[${at}]`);
    yield* [...listDamaged("code", rawCode), ...listDamaged("debug", rawDebug)];
  }
}

function listDamaged(name: string, { data, damage }: Partial<Damaged> = {}): string[] {
  return data && damage ? [`raw ${name} ${toHex(data)}`, `  damaged: ${damage}`] : [];
}

function linkedNames(file: Executable): Resolver {
  const primitives = findSection(file, "PRIM")?.names ?? [];
  const constants = fieldsOf(findSection(file, "DATA")?.content.value) ?? [];
  const globals = globalNames(file);
  return (role, operand) => {
    if (role === "p") return primitives[operand];
    // A module's slot holds 0 until the module has run.
    return (
      globals.get(operand) ??
      (typeof constants[operand] === "object" ? formatConstant(constants[operand]) : undefined)
    );
  };
}

function describeRelocation(relocation: Value | undefined): string | undefined {
  // A literal is the first constructor, and so a plain block.
  if (!Array.isArray(relocation)) return firstText(relocation);
  // Up to OCaml 5.1 it is the compiler's own record of the constant, around any string.
  const [literal = 0] = relocation;
  const base = Array.isArray(literal) && literal.length === 1 ? literal[0] : undefined;
  const isString = typeof base === "object" && "tag" in base && base.tag === STRING_CONSTANT;
  return formatConstant(isString ? (base.fields.at(0) ?? 0) : literal);
}

/** A large constant is not walked, since every instruction may name it. */
function formatConstant(value: Value): string {
  const parts = [value];
  for (const part of parts) {
    const fields =
      typeof part === "object" && "closure" in part ? [part.closure] : (fieldsOf(part) ?? []);
    if (parts.length + fields.length > MOST_CONSTANT_VALUES) return "(…)";
    parts.push(...fields);
  }
  return formatUpTo(value, LONGEST_CONSTANT);
}

function* listCode(instructions: Instruction[], resolve: Resolver, owner: string): Generator<Line> {
  let [address, index] = [0, 0];
  for (const instruction of instructions) {
    const first = address + 1 + countWords(instruction);
    const line = `${String(address).padStart(8)}  ${instruction.op} ${formatOperands(instruction, first, resolve)}`;
    address = first + instruction.operands.length;
    yield { text: line.trimEnd(), path: `${owner}.instructions[${index++}]` };
  }
}

/** An offset counts from the operand that holds it, or in a table from the table's start. */
function formatOperands(
  { op, operands, integerCases = 0 }: Instruction,
  first: number,
  resolve: Resolver,
): string {
  const signature = OPCODES[CODES.get(op) ?? 0][1];
  const texts = operands.map((operand, index) => {
    const role = signature.at(index);
    if (role === "n") return String(operand);
    if (role === "j") return String(first + index + operand);
    if (role) return resolve(role, operand, first + index) ?? String(operand);
    const target = String(first + signature.length + operand);
    if (op !== "SWITCH") return target;
    return `${index < integerCases ? `int ${index}` : `tag ${index - integerCases}`} -> ${target}`;
  });
  return texts.join(", ");
}
