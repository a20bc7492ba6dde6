import type { Writer } from "@vm/binary";
import { fieldsOf, itemsOf, list, textOf, writeMarshaled, type Value } from "@vm/caml-marshal";
import { readCode, writeCode } from "./code.js";
import { readOrSalvage, readValueToEnd, type Input } from "./input.js";
import { MAX_RECORD_FIELDS } from "./limits.js";
import { MAGIC_SIZE, writeMagic } from "./magic.js";
import type { Archive, Unit } from "./model.js";

// A unit's record has grown between releases, but has always had these at its two ends.
enum Field {
  Name = 0,
  Position = 1,
  CodeSize = 2,
  Relocations = 3,
  DebugPosition = -2,
  DebugSize = -1,
}
const FEWEST_FIELDS = 6;

/** The record of each unit. Undefined if the descriptor has another shape. */
export function recordsOf({
  kind,
  descriptor: { value },
}: Pick<Archive, "kind" | "descriptor">): Value[][] | undefined {
  const records = (kind === "object" ? [value] : itemsOf(fieldsOf(value)?.at(0) ?? 1))?.map(
    fieldsOf,
  );
  const isRecord = (fields: Value[] = []): fields is Value[] =>
    fields.length >= FEWEST_FIELDS && fields.length <= MAX_RECORD_FIELDS;
  return records?.every(isRecord) ? records : undefined;
}

export function nameOf(record: Value[]): string {
  return textOf(record[Field.Name]) ?? "?";
}

/** What the linker is to put at each byte offset of a unit's code, which has so many words. */
export function relocationsOf(record: Value[], words: number): Map<Value, Value> {
  const relocations = new Map<Value, Value>();
  // Units may share a long list, but none needs more of it than it has words.
  let cell = fieldsOf(record[Field.Relocations]);
  for (let count = 0; cell && count < words; count++, cell = fieldsOf(cell[1])) {
    const [what, offset] = fieldsOf(cell[0]) ?? [];
    relocations.set(offset, what);
  }
  return relocations;
}

/** The units lie one after another, each with its debug information, and the descriptor comes last. */
export function readArchive(input: Input, kind: Archive["kind"], version: number): Archive {
  const { reader, values } = input;
  reader.take(MAGIC_SIZE, "magic");
  const end = reader.u32("descriptorOffset");
  const start = reader.offset;
  if (end < start || end > reader.end)
    reader.fail(
      "invalid",
      `0x${end.toString(16)} is outside the file`,
      start - 4,
      "descriptorOffset",
    );
  reader.offset = end;
  const descriptor = reader.field("descriptor", () => readValueToEnd(input));
  const refuse = (reason: string): never => reader.fail("invalid", reason, end, "descriptor");

  function readUnit(record: Value[]): Unit {
    const [position, size, debugPosition, debugSize] = [
      Field.Position,
      Field.CodeSize,
      Field.DebugPosition,
      Field.DebugSize,
    ].map((field) => {
      const value = record.at(field);
      return typeof value === "number" ? value : refuse("a unit's position or size is no integer");
    });
    if (position !== reader.offset || debugPosition !== (debugSize === 0 ? 0 : position + size)) {
      refuse(`the unit ${nameOf(record)} does not lie straight after what comes before it`);
    }
    const code = readOrSalvage(input, size, false, () => readCode(input));
    // The linker reads the debug information only under `-g`.
    const debug = reader.field("debug", () =>
      readOrSalvage(input, debugSize, true, () => values.readAll(reader)),
    );
    return {
      ...("part" in code ? { instructions: code.part } : { instructions: [], rawCode: code }),
      ...("part" in debug ? { debug: debug.part } : { debug: [], rawDebug: debug }),
    };
  }

  const records = recordsOf({ kind, descriptor }) ?? refuse("expected the record of each unit");
  reader.offset = start;
  const units = reader.field("units", () =>
    reader.region(end - start, () =>
      records.map((record, at) => reader.field(at, () => readUnit(record))),
    ),
  );
  return { kind, version, units, descriptor };
}

export function writeArchive(writer: Writer, file: Archive): void {
  const { kind, units, descriptor } = file;
  const originals =
    recordsOf(file) ?? writer.fail("expected the record of each unit", "descriptor");
  const records = originals.map((record) => [...record]);
  if (units.length !== records.length)
    writer.expected(`the ${records.length} of the descriptor`, units.length, "units");
  writeMagic(writer, file);
  const offsetAt = writer.length;
  writer.u32(0);

  let index = 0;
  writer.list("units", units, (_, { instructions, debug, rawCode, rawDebug }) => {
    if ((rawCode && instructions.length > 0) || (rawDebug && debug.length > 0)) {
      writer.fail("a part is given both raw and decoded; remove rawCode or rawDebug");
    }
    const position = writer.length;
    writeCode(writer, instructions);
    if (rawCode) writer.bytes(rawCode.data, "rawCode.data");
    const debugPosition = writer.length;
    writer.list("debug", debug, writeMarshaled);
    if (rawDebug) writer.bytes(rawDebug.data, "rawDebug.data");
    const record = records[index++];
    record.splice(Field.Position, 2, position, debugPosition - position);
    record.splice(
      Field.DebugPosition,
      2,
      writer.length > debugPosition ? debugPosition : 0,
      writer.length - debugPosition,
    );
  });

  const end = writer.length;
  writer.patch(offsetAt, () => writer.u32(end));
  // A copy would lose any sharing of the records, so there is none unless a unit has moved.
  const hasMoved = records.some((record, at) =>
    record.some((field, place) => field !== originals[at][place]),
  );
  const value = hasMoved ? withRecords(kind, descriptor.value, records) : descriptor.value;
  writer.field("descriptor", () => writeMarshaled(writer, { ...descriptor, value }));
}

/** A copy of the descriptor in which each record has new fields. */
function withRecords(kind: Archive["kind"], value: Value, records: Value[][]): Value {
  const refill = (block: Value, fields: Value[]): Value =>
    typeof block === "object" && "fields" in block ? { ...block, fields } : fields;
  if (kind === "object") return refill(value, records[0]);
  const [units, ...others] = fieldsOf(value) ?? [];
  return refill(value, [
    list((itemsOf(units) ?? []).map((unit, at) => refill(unit, records[at]))),
    ...others,
  ]);
}
