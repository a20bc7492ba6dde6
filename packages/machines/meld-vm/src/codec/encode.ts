import { Writer, type Bytes } from "@vm/binary";
import { AGGREGATES, PREDICATE_FLAGS, PRIORITY_FLAGS } from "../model.js";
import type { ExternalDeclaration, Instruction, Predicate, Priority, Program } from "../model.js";
import { writeCode } from "./encode-code.js";
import {
  AGGREGATE_FLAG,
  bitsOf,
  codeOf,
  LAST_AGGREGATE_FIELD,
  MAGIC,
  PRIORITY_TYPE,
  PriorityKind,
  Size,
  VERSION,
  writeBool,
  writeFloat,
  writePadded,
  writeText,
  writeType,
} from "./fields.js";

/** Writes a bytecode file, with every length and jump worked out anew. */
export function encode(program: Program): Bytes {
  return Writer.encode((writer) => writeProgram(writer, program), { littleEndian: true });
}

function writeProgram(writer: Writer, program: Program): void {
  const { types, predicates, rules } = program;
  function counted<Item>(name: string, items: Item[], write: (item: Item) => void): void {
    writer.field(name, () => writer.u32(items.length));
    writer.list(name, items, (_, item) => write(item));
  }
  function sizedCode(code: Instruction[]): void {
    writer.sized32(() => writeCode(writer, code, program));
  }

  writer.latin1(MAGIC);
  writer.u32(VERSION.major);
  writer.u32(VERSION.minor);
  writer.field("predicates", () => writer.u8(predicates.length, "length"));
  counted("nodes", program.nodes, ({ id, sourceId }) => {
    writer.u32(id, "id");
    writer.u32(sourceId, "sourceId");
  });
  writer.field("types", () => writer.u8(types.length, "length"));
  writer.list("types", types, (_, type) => writeType(writer, type));
  counted("imports", program.imports, (entry) => {
    for (const key of ["name", "localName", "file"] as const) writeText(writer, entry[key], key);
  });
  counted("exports", program.exports, (name) => writeText(writer, name));
  writer.u8(program.argumentCount, "argumentCount");
  counted("rules", rules, ({ text }) => writeText(writer, text, "text"));
  counted("strings", program.strings, (text) => writeText(writer, text));
  counted("constants", program.constants, (type) => writer.u8(type));
  writer.field("constantsCode", () => sizedCode(program.constantsCode));
  counted("functions", program.functions, sizedCode);
  counted("externals", program.externals, (external) => writeExternal(writer, external));

  const codes: Uint8Array[] = [];
  writer.list("predicates", predicates, (_, predicate) => {
    const code = writer.nested((inner) =>
      inner.field("code", () => writeCode(inner, predicate.code, program)),
    );
    codes.push(code);
    writer.u32(code.length);
    writeDescriptor(writer, predicate);
  });
  writer.field("priority", () => writePriority(writer, program.priority));
  for (const code of codes) writer.bytes(code);
  counted("rules", rules, (rule) => {
    writer.field("code", () => sizedCode(rule.code));
    writeBool(writer, rule.persistent, "persistent");
    counted("predicates", rule.predicates, (predicate) => writer.u8(predicate));
  });
}

function writeExternal(writer: Writer, external: ExternalDeclaration): void {
  writer.u32(external.id, "id");
  writePadded(writer, external.name, Size.ExternalName, "name");
  writePadded(writer, external.file, Size.ExternalFile, "file");
  writer.zeros(Size.Pointer);
  writer.u32(external.parameters.length);
  writer.u8(external.result, "result");
  writer.list("parameters", external.parameters, (_, type) => writer.u8(type));
}

function writeDescriptor(writer: Writer, predicate: Predicate): void {
  const { aggregate, fields, aggregateHint = [] } = predicate;
  writer.u8(
    (bitsOf(writer, PREDICATE_FLAGS, predicate.flags) << 1) | (aggregate ? AGGREGATE_FLAG : 0),
  );
  writer.field("aggregate", () => {
    if (!aggregate) return writer.u8(0);
    const { kind, field } = aggregate;
    if ((field & LAST_AGGREGATE_FIELD) !== field) {
      writer.expected(`an integer from 0 to ${LAST_AGGREGATE_FIELD}`, field, "field");
    }
    writer.u8((codeOf(writer, AGGREGATES, kind, "kind") << 4) | field);
  });
  writer.u8(predicate.stratum, "stratum");
  writer.field("fields", () => writer.u8(fields.length, "length"));
  writer.list("fields", fields, (_, type) => writer.u8(type));
  writePadded(writer, predicate.name, Size.Name, "name");
  if (aggregateHint.length > Size.Hint)
    writer.fail(`at most ${Size.Hint} numbers fit`, "aggregateHint");
  writer.list("aggregateHint", aggregateHint, (_, byte) => writer.u8(byte));
  writer.zeros(Size.Hint - aggregateHint.length);
}

function writePriority(writer: Writer, priority: Priority): void {
  if (typeof priority === "string") {
    return writer.u8(
      codeOf(writer, { none: PriorityKind.None, data: PriorityKind.Data }, priority),
    );
  }
  writer.u8(PriorityKind.Initial);
  writer.u8(PRIORITY_TYPE);
  writer.u8(bitsOf(writer, PRIORITY_FLAGS, priority.flags));
  writeFloat(writer, priority.initial, "initial");
}
