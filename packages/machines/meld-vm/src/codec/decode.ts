import {
  DecodeError,
  Reader,
  toBytes,
  type BytesLike,
  type PathStep,
  type SpanOptions,
} from "@vm/binary";
import { checkAggregate } from "../check.js";
import { AGGREGATES, PREDICATE_FLAGS, PRIORITY_FLAGS } from "../model.js";
import type {
  ExternalDeclaration,
  Import,
  Instruction,
  NodeEntry,
  Predicate,
  Priority,
  Program,
  Rule,
  Text,
  Type,
} from "../model.js";
import { readCode } from "./decode-code.js";
import {
  AGGREGATE_FLAG,
  flagsOf,
  keyOf,
  PRIORITY_TYPE,
  PriorityKind,
  readBool,
  readFloat,
  readIndex,
  readPadded,
  readText,
  readType,
  Size,
} from "./fields.js";
import { readHeader, refuseOtherInstructionSet, refuseWideNodes } from "./versions.js";

/** A program, and the file offset of each instruction of each piece of its code. */
export interface LocatedProgram {
  program: Program;
  addresses: Map<Instruction[], number[]>;
}

/** Code is read last, because its axioms are laid out by predicates that may come after it. */
interface Block {
  code: Instruction[];
  path: PathStep[];
  start: number;
  end: number;
}

const DESCRIPTOR_SIZE = 72;

/** Reads a bytecode file of version 0.11. Throws a `DecodeError` for anything else. */
export function decode(input: BytesLike, options: SpanOptions = {}): Program {
  const bytes = toBytes(input);
  return decodeLocated(bytes, options).program;
}

export function decodeLocated(bytes: Uint8Array, { spans }: SpanOptions = {}): LocatedProgram {
  const reader = new Reader(bytes, { spans, littleEndian: true });
  const blocks: Block[] = [];
  readHeader(reader);
  let program: Program;
  try {
    program = reader.region(reader.remaining, () => readContainer(reader, blocks));
  } catch (error) {
    refuseWideNodes(reader);
    throw error;
  }
  const addresses = new Map<Instruction[], number[]>();
  try {
    for (const { code, path, start, end } of blocks) {
      reader.path.splice(0, Infinity, ...path);
      reader.offset = start;
      reader.end = end;
      addresses.set(code, readCode(reader, program, code));
    }
  } catch (error) {
    const first = blocks.find(({ code }) => code === program.rules.at(0)?.code);
    if (error instanceof DecodeError && first) refuseOtherInstructionSet(bytes, first.start, error);
    throw error;
  } finally {
    spans?.sort((left, right) => left.offset - right.offset);
  }
  return { program, addresses };
}

function readContainer(reader: Reader, blocks: Block[]): Program {
  function skipCode(length = reader.u32()): Instruction[] {
    const start = reader.take(length);
    const code: Instruction[] = [];
    blocks.push({ code, path: [...reader.path], start, end: reader.offset });
    return code;
  }
  function counted<Item>(name: string, minSize: number, read: (reader: Reader) => Item): Item[] {
    return reader.list(name, reader.u32(`${name}Count`), minSize, read);
  }

  const predicateCount = reader.u8("predicatesCount");
  const ids = new Set<number>();
  const nodes = counted("nodes", 8, () => readNode(reader, ids));
  const types = reader.list("types", reader.u8("typesCount"), 1, () => readType(reader));
  const imports = counted("imports", 12, readImport);
  const exports = counted("exports", 4, readText);
  const argumentCount = reader.u8("argumentCount");
  const texts = counted("ruleTexts", 4, readText);
  const strings = counted("strings", 4, readText);
  const constants = counted("constants", 1, () => readIndex(reader, "type", types.length));
  const constantsCode = reader.field("constantsCode", () => skipCode());
  const functions = counted("functions", 4, () => skipCode());
  const externals = counted("externals", Size.ExternalFile, () => readExternal(reader, types));
  const lengths: number[] = [];
  const predicates = reader.list("predicates", predicateCount, DESCRIPTOR_SIZE, () => {
    lengths.push(reader.u32("codeLength"));
    return readDescriptor(reader, types);
  });
  const priority = reader.field("priority", readPriority);
  predicates.forEach((predicate, index) => {
    reader.path.push("predicates", index);
    predicate.code = reader.field("code", () => skipCode(lengths[index]));
    reader.path.length = 0;
  });
  const rules = readRules(reader, texts, predicateCount, skipCode);
  return {
    nodes,
    types,
    imports,
    exports,
    argumentCount,
    strings,
    constants,
    constantsCode,
    functions,
    externals,
    predicates,
    priority,
    rules,
  };
}

function readNode(reader: Reader, ids: Set<number>): NodeEntry {
  const id = reader.u32("id");
  if (ids.has(id)) reader.fail("invalid", `node ${id} is listed twice`, reader.offset - 4);
  ids.add(id);
  return { id, sourceId: reader.u32("sourceId") };
}

function readImport(reader: Reader): Import {
  return {
    name: reader.field("name", readText),
    localName: reader.field("localName", readText),
    file: reader.field("file", readText),
  };
}

function readExternal(reader: Reader, types: Type[]): ExternalDeclaration {
  const id = reader.u32("id");
  const name = readPadded(reader, Size.ExternalName, "name");
  const file = readPadded(reader, Size.ExternalFile, "file");
  if (readPadded(reader, Size.Pointer, "pointer")) {
    reader.fail("invalid", "expected zeros", reader.offset - Size.Pointer, "pointer");
  }
  const count = reader.u32("parametersCount");
  const result = readIndex(reader, "type", types.length, "result");
  const parameters = reader.list("parameters", count, 1, () =>
    readIndex(reader, "type", types.length),
  );
  return { id, name, file, result, parameters };
}

function readDescriptor(reader: Reader, types: Type[]): Predicate {
  const bits = reader.u8("flags");
  const flags = flagsOf(reader, PREDICATE_FLAGS, bits >> 1);
  const aggregateAt = reader.offset;
  const refuse = (reason: string): never =>
    reader.fail("invalid", reason, aggregateAt, "aggregate");
  const aggregate = reader.u8("aggregate");
  const stratum = reader.u8("stratum");
  const fields = reader.list("fields", reader.u8("fieldsCount"), 1, () =>
    readIndex(reader, "type", types.length),
  );
  const name = readPadded(reader, Size.Name, "name");
  const hint = readPadded(reader, Size.Hint, "aggregateHint");

  const predicate: Predicate = { name, fields, flags, stratum, code: [] };
  if (hint) predicate.aggregateHint = Array.from(hint, (character) => character.charCodeAt(0));
  if (bits & AGGREGATE_FLAG) {
    const kind = keyOf(AGGREGATES, aggregate >> 4) ?? refuse(`unknown aggregate ${aggregate >> 4}`);
    predicate.aggregate = { kind, field: aggregate & 0xf };
  } else if (aggregate !== 0) {
    refuse("the predicate has an aggregate, but not the flag for one");
  }
  const reason = checkAggregate(predicate, types);
  return reason ? refuse(reason) : predicate;
}

function readPriority(reader: Reader): Priority {
  const kind = reader.u8("kind");
  if (kind === PriorityKind.None) return "none";
  if (kind === PriorityKind.Data) return "data";
  if (kind !== PriorityKind.Initial) {
    reader.fail("unsupported", `priorities of kind ${kind} are not read`, reader.offset - 1);
  }
  if (reader.u8("type") !== PRIORITY_TYPE) {
    reader.fail("invalid", "a priority must be a float", reader.offset - 1);
  }
  const flags = flagsOf(reader, PRIORITY_FLAGS, reader.u8("flags"));
  return { initial: readFloat(reader, "initial"), flags };
}

function readRules(
  reader: Reader,
  texts: Text[],
  predicateCount: number,
  skipCode: () => Instruction[],
): Rule[] {
  const count = reader.u32("rulesCount");
  if (count !== texts.length) {
    reader.fail(
      "invalid",
      `${count} rules have code, but ${texts.length} have text`,
      reader.offset - 4,
      "rules",
    );
  }
  let index = 0;
  return reader.list("rules", count, 9, () => {
    const code = reader.field("code", () => skipCode());
    const persistent = readBool(reader, "persistent");
    const predicates = reader.list("predicates", reader.u32("predicatesCount"), 1, () =>
      readIndex(reader, "predicate", predicateCount),
    );
    return { text: texts[index++], persistent, predicates, code };
  });
}
