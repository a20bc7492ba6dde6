import { narrowInteger, type Reader, type Writer } from "@vm/binary";
import type { TypeChunk, TypeEntry } from "../model.js";
import { knowsVersions, type ChunkCodec } from "./codec.js";

const LATER_KINDS = "cons float fun integer map nil pid port reference tuple";

/** What each of an entry's 16 bits means, by version. `min`, `max` and `unit` announce fields. */
const BITS = [
  `atom bitstring match-context ${LATER_KINDS} bit13 bit14 bit15`,
  `atom bitstring match-context ${LATER_KINDS} min max unit`,
  `atom bitstring ${LATER_KINDS} min max unit bit15`,
  `atom bitstring ${LATER_KINDS} record min max unit`,
].map((names) => names.split(" "));

const FIELDS = ["min", "max", "unit"] as const;

/** Version 1 always has both bounds, and writes this empty range for "none". */
const NO_RANGE = { min: 0, max: -1 };

export const typeChunk: ChunkCodec<TypeChunk> = {
  knows: knowsVersions(1, 2, 3, 4),

  read({ reader }, id) {
    const version = reader.u32("version");
    const entries = reader.list("entries", reader.u32("count"), 2, () =>
      readEntry(reader, version),
    );
    return { id, version, entries };
  },

  write({ writer }, { version, entries }) {
    writer.choice([1, 2, 3, 4], version, "version");
    writer.u32(version);
    writer.u32(entries.length, "entries");
    writer.list("entries", entries, (_, entry) => writeEntry(writer, entry, version));
  },
};

function readEntry(reader: Reader, version: number): TypeEntry {
  const bits = reader.u16("kinds");
  const names = BITS[version - 1].filter((_, bit) => bits & (1 << bit));
  const entry: TypeEntry = { kinds: names.filter((name) => !isField(name)) };
  if (version === 1 || names.includes("min")) entry.min = narrowInteger(reader.i64("min"));
  if (version === 1 || names.includes("max")) entry.max = narrowInteger(reader.i64("max"));
  if (names.includes("unit")) entry.unit = reader.u8("unit") + 1;
  const hasNoRange = version === 1 && entry.min === NO_RANGE.min && entry.max === NO_RANGE.max;
  return hasNoRange ? { kinds: entry.kinds } : entry;
}

function writeEntry(writer: Writer, entry: TypeEntry, version: number): void {
  const names = BITS[version - 1];
  const kinds = names.filter((name) => !isField(name));
  for (const kind of entry.kinds) writer.choice(kinds, kind, "kinds");
  const isSet = (name: string): boolean =>
    isField(name) ? entry[name] !== undefined : entry.kinds.includes(name);
  writer.u16(names.reduce((bits, name, bit) => (isSet(name) ? bits | (1 << bit) : bits), 0));

  if (version === 1 && (isSet("min") !== isSet("max") || isSet("unit"))) {
    writer.fail("version 1 has both bounds or neither, and no unit");
  }
  const { min, max, unit } = version === 1 ? { ...NO_RANGE, ...entry } : entry;
  if (min !== undefined) writer.i64(min, "min");
  if (max !== undefined) writer.i64(max, "max");
  if (unit !== undefined) writer.u8(unit - 1, "unit");
}

function isField(name: string): name is (typeof FIELDS)[number] {
  return FIELDS.some((field) => field === name);
}
