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
import { countWords } from "./code.js";
import { decode, encode, type DecodeOptions } from "./codec.js";
import { Counter } from "./counter.js";
import { readEvents } from "./events.js";
import type { Archive, CamlFile, Damaged, Executable, Instruction, Section } from "./model.js";
import { CODES, OPCODES } from "./opcodes.js";
import { programOf, programsOf, type Program } from "./programs.js";

/** The text for a global or a primitive, given the operand and its own address. */
type Resolver = (role: string, operand: number, address: number) => string | undefined;

/** Lists a program, given the path of the part of the model that holds its instructions. */
type Lister = (program: Program, owner: string) => Iterable<Line>;

const ADDRESS_WIDTH = 8;
const LONGEST_CONSTANT = 60;
const MOST_CONSTANT_VALUES = 40;

/** The options of {@link disassemble}. */
export interface DisassembleOptions extends PlaceOptions {
  /** Whether to give source lines. Reading them builds all of a `lazy` file's events. Default: true. */
  sourceLines?: boolean;
}

/** Decodes a file with the options, and lists it. */
export function disassemble(bytes: BytesLike, options?: DecodeOptions & DisassembleOptions): string;
/**
 * The code as text. Addresses count words; jumps, globals and primitives are resolved. A comment
 * gives the source line wherever a debugging event changes it. A model is listed as `encode` would
 * write it. One that `encode` refuses is listed as it stands.
 */
export function disassemble(file: CamlFile | BytesLike, options?: DisassembleOptions): string;
export function disassemble(
  source: CamlFile | BytesLike,
  options: DecodeOptions & DisassembleOptions = {},
): string {
  const { places, sourceLines = true } = options;
  const file = isModel(source, "kind") ? asWritten(source) : decode(source, options);
  const counter = new Counter(isModel(source, "kind") ? Infinity : source.byteLength);
  const list: Lister = (program, owner) =>
    listCode(sourceLines ? program : { ...program, events: [] }, owner, counter);
  const listValue = ({ value }: Marshaled, path: string): Line => ({
    text: counter.count(formatUpTo(value, counter.room)),
    path,
  });
  switch (file.kind) {
    case "executable":
      return joinLines(listExecutable(file, list), places);
    case "interface": {
      const lines = file.values.map((value, at) => listValue(value, `values[${at}]`));
      if (file.tree) lines.push(listValue(file.tree.content, "tree.content"));
      if (file.trailing) lines.push({ text: `trailing ${toHex(file.trailing)}`, path: "trailing" });
      return joinLines(lines, places);
    }
    default:
      return joinLines(listArchive(file, list, counter), places);
  }
}

/** The model that a reader of its bytes would get, as far as a listing shows it. */
function asWritten(file: CamlFile): CamlFile {
  try {
    if (file.kind === "executable") return executableAsWritten(file);
    return "units" in file ? archiveAsWritten(file) : reread(file);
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

function archiveAsWritten(file: Archive): Archive {
  const written = reread({ ...file, units: file.units.map((unit) => ({ ...unit, debug: [] })) });
  const units = written.units.map((unit, at) => ({ ...unit, debug: file.units[at].debug }));
  return { ...written, units };
}

function reread<File extends CamlFile>(file: File): File {
  return decode(encode(file), { warnings: [] }) as File;
}

function* listExecutable(file: Executable, list: Lister): Generator<Line> {
  yield* list(programOf(file), "CODE");
  for (const section of file.sections)
    if (section.id === "raw") yield* listDamaged(section.name, section);
}

function* listArchive(file: Archive, list: Lister, counter: Counter): Generator<Line> {
  let at = 0;
  for (const program of programsOf(file)) {
    const { rawCode, rawDebug } = file.units.at(at) ?? {};
    const path = `units[${at}]`;
    if (at++ > 0) yield "";
    yield { text: `unit ${counter.count(program.name)}`, path };
    yield* list(program, path);
    yield* [...listDamaged("code", rawCode), ...listDamaged("debug", rawDebug)];
  }
}

function listDamaged(name: string, { data, damage }: Partial<Damaged> = {}): string[] {
  return data && damage ? [`raw ${name} ${toHex(data)}`, `  damaged: ${damage}`] : [];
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

function* listCode(program: Program, owner: string, counter: Counter): Generator<Line> {
  const resolve: Resolver = (role, operand, address) => {
    const referent = program.resolve(role, operand, address);
    return counter.count(
      typeof referent === "object" ? formatConstant(referent.constant) : referent,
    );
  };
  const events = readEvents(program.events);
  let [address, index, nextEvent, shown] = [0, 0, 0, ""];
  for (const instruction of program.instructions) {
    for (; nextEvent < events.length && events[nextEvent].address <= address; nextEvent++) {
      const { source, isEntry } = events[nextEvent];
      const comment = source ? counter.count(`; ${source.file}:${source.line}`) : shown;
      if (comment !== shown || (source && isEntry))
        yield `${" ".repeat(ADDRESS_WIDTH)}  ${comment}`;
      shown = comment;
    }
    const first = address + 1 + countWords(instruction);
    const line = `${String(address).padStart(ADDRESS_WIDTH)}  ${instruction.op} ${formatOperands(instruction, first, resolve)}`;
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
