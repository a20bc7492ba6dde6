import type { DecodeError, Reader, Writer } from "@vm/binary";
import type { Locator } from "./code/labels.js";
import type { Targets } from "./code/targets.js";
import type { CodeRange, ConstantPool } from "./model/index.js";
import type { PoolWriter } from "./pool/builder.js";
import type { PoolChecksums } from "./pool/checksums.js";

/** What reading an index into the pool needs. */
export interface PoolInput {
  reader: Reader;
  pool: ConstantPool;
  /** The tag at an index, or 0. */
  tags: { tagAt(index: number): number };
  /** Each index that has been read, if the pool has equal entries. */
  uses: number[] | undefined;
}

/** A class file that is being read. */
export interface Input extends PoolInput {
  majorVersion: number;
  /** The access flags of the field or method that is being read. */
  memberFlags: number;
  warnings: DecodeError[] | undefined;
  damagedCount: number;
  /** Made when the first damaged attribute is found. */
  checksums: PoolChecksums | undefined;
  hasShortCode: boolean;
  wantsInstructions: boolean;
  /** The code whose attributes are being read, if its instructions were decoded. */
  targets: Targets | undefined;
  /** For each index that has named an attribute, the number of that name. */
  attributeNames: (number | undefined)[];
  /** The file from its first long method's code on. */
  copy: { start: number; buffer: ArrayBuffer } | undefined;
  except: readonly string[] | undefined;
  maxDepth: number;
  depth: number;
}

/** A class file that is being written. */
export interface Output {
  /** Locates in the code whose tables are being written. */
  locator: Locator;
  /** Memory for the labels of each method in turn. */
  labelTable: Int32Array;
  /** For the number of each attribute's name that has been written, its index in the pool. */
  attributeNames: (number | undefined)[];
  writer: Writer;
  pool: PoolWriter;
  checksums: PoolChecksums;
  hasShortCode: boolean;
  /** Whether the model came with a pool, which code that is kept as bytes needs. */
  hasPool: boolean;
  depth: number;
}

/** One description of a structure, which both reads and writes it. A list's item has no name. */
export interface Codec<T> {
  /** The fewest bytes that it takes. */
  size: number;
  read(input: Input, name?: string): T;
  write(output: Output, value: T, name?: string): void;
}

/** A codec for each field, in the file's order. */
export type Fields<T> = { [Key in Exclude<keyof T, "kind">]: Codec<T[Key]> };

export const u8: Codec<number> = {
  size: 1,
  read: ({ reader }, name) => reader.u8(name),
  write: ({ writer }, value, name) => writer.u8(value, name),
};

export const u16: Codec<number> = {
  size: 2,
  read: ({ reader }, name) => reader.u16(name),
  write: ({ writer }, value, name) => writer.u16(value, name),
};

export const u32: Codec<number> = {
  size: 4,
  read: ({ reader }, name) => reader.u32(name),
  write: ({ writer }, value, name) => writer.u32(value, name),
};

/** An offset into the code, which follows its instruction when that moves. */
export const pc: Codec<number> = {
  size: 2,
  read({ reader, targets }, name) {
    const value = reader.u16(name);
    targets?.notePc(value);
    return value;
  },
  write: ({ writer, locator }, value, name) => writer.u16(locator.locate(value, name), name),
};

/** A byte that chooses one of some names. */
export function choice<T>(options: readonly T[]): Codec<T> {
  return {
    size: 1,
    read({ reader }, name) {
      const number = reader.u8(name);
      if (number < options.length) return options[number];
      const reason = `expected 0 to ${options.length - 1}, found ${number}`;
      return reader.fail("invalid", reason, reader.offset - 1, name);
    },
    write: ({ writer }, value, name) => writer.u8(writer.choice(options, value, name)),
  };
}

/**
 * Fields one after another. With a `kind`, they are one case of a union. The structures that make
 * up most of a file replace its `read` with an object literal, which is several times quicker.
 */
export function struct<T>(fields: Fields<T>, kind?: string): Codec<T> {
  const names = Object.keys(fields);
  const codecs = Object.values<Codec<unknown>>(fields);
  return {
    size: codecs.reduce((sum, { size }) => sum + size, 0),
    read: (input, name) =>
      readFields(input, name, kind === undefined ? {} : { kind }, names, codecs) as T,
    write(output, value, name) {
      const record = value as Record<string, unknown>;
      if (name !== undefined) output.writer.path.push(name);
      for (let at = 0; at < names.length; at++)
        codecs[at].write(output, record[names[at]], names[at]);
      if (name !== undefined) output.writer.path.pop();
    },
  };
}

function readFields(
  input: Input,
  name: string | undefined,
  value: Record<string, unknown>,
  names: string[],
  codecs: Codec<unknown>[],
): unknown {
  if (name !== undefined) input.reader.path.push(name);
  for (let at = 0; at < names.length; at++) value[names[at]] = codecs[at].read(input, names[at]);
  if (name !== undefined) input.reader.path.pop();
  return value;
}

/** A list's item that starts with an offset into the code and a length. */
export function ranged<T>(fields: Fields<T>): Codec<CodeRange & T> {
  const rest = struct(fields);
  const names = Object.keys(fields);
  const codecs = Object.values<Codec<unknown>>(fields);
  return {
    size: 4 + rest.size,
    read(input) {
      const start = input.reader.u16("start");
      const range = { start, end: start + input.reader.u16("length") };
      input.targets?.notePc(start);
      input.targets?.noteEnd(range.end);
      return readFields(input, undefined, range, names, codecs) as CodeRange & T;
    },
    write(output, value) {
      writeRange(output, value.start, value.end);
      rest.write(output, value);
    },
  };
}

/** Writes a range as its offset and its length. */
export function writeRange({ writer, locator }: Output, startPc: number, endPc: number): void {
  // An empty range may lie at the end of the code.
  const start =
    startPc === endPc ? locator.locateEnd(startPc, "start") : locator.locate(startPc, "start");
  const end = locator.locateEnd(endPc, "end");
  if (end < start) writer.fail("the range ends before it starts", "end");
  writer.u16(start, "start");
  writer.u16(end - start, "end");
}

/** A count, and then so many items. */
export function list<T>(item: Codec<T>, count = u16): Codec<T[]> {
  return {
    size: count.size,
    read(input, name = "items") {
      const length = readCount(input.reader, count.size, name);
      return length === 0 ? [] : readItems(input, name, length, item);
    },
    write(output, items, name = "items") {
      if (Array.isArray(items) && items.length === 0) return count.write(output, 0);
      const { path } = output.writer;
      const last = enterList(output, items, name, count.size);
      for (let index = 0; index < items.length; index++) {
        path[last] = index;
        item.write(output, items[index]);
      }
      leaveList(output);
    },
  };
}

/**
 * Writes a list's count, and returns the place in the writer's path for the index of each item.
 * The longest tables have a loop of their own between this and {@link leaveList}, since a call
 * that can go to any codec is slow.
 */
export function enterList({ writer }: Output, items: unknown, name: string, size = 2): number {
  const most = size === 1 ? 0xff : 0xffff;
  if (!Array.isArray(items)) return writer.expected("a list", items, name);
  if (items.length > most) writer.expected(`at most ${most} items`, items.length, name);
  if (size === 1) writer.u8(items.length);
  else writer.u16(items.length);
  return writer.path.push(name, 0) - 1;
}

export function leaveList({ writer: { path } }: Output): void {
  path.pop();
  path.pop();
}

/** Reads a list whose length is known. */
export function readItems<T>(
  input: Input,
  name: string,
  length: number,
  item: Pick<Codec<T>, "size" | "read">,
): T[] {
  const { reader } = input;
  if (reader.spans) return reader.list(name, length, item.size, () => item.read(input));

  // The same as above, without two calls for each item.
  const { path } = reader;
  const items = new Array<T>(reader.checkCount(length, item.size, name));
  const last = path.push(name, 0) - 1;
  for (let index = 0; index < length; index++) {
    path[last] = index;
    items[index] = item.read(input);
  }
  path.pop();
  path.pop();
  return items;
}

function readCount(reader: Reader, size: number, listName: string): number {
  const name = reader.spans || reader.remaining < size ? `${listName}Count` : undefined;
  return size === 1 ? reader.u8(name) : reader.u16(name);
}

/** For each kind of a union, its tag and then its fields or a whole codec. */
export type Cases<T extends { kind: string }> = {
  [Kind in T["kind"]]: [tag: number, Fields<CaseOf<T, Kind>> | Codec<T>];
};

type CaseOf<T, Kind> = T extends { kind: infer Kinds } ? (Kind extends Kinds ? T : never) : never;

/** A byte that tells which case follows. */
export function union<T extends { kind: string }>(cases: Cases<T>): Codec<T> {
  const kinds = Object.keys(cases);
  const tags = new Map<string, number>();
  const codecs: (Codec<T> | undefined)[] = [];
  for (const [kind, [tag, body]] of Object.entries<[number, object]>(cases)) {
    tags.set(kind, tag);
    codecs[tag] = "read" in body ? (body as Codec<T>) : struct(body as Fields<T>, kind);
  }
  return {
    size: 1,
    read(input, name) {
      const { reader } = input;
      if (name !== undefined) reader.path.push(name);
      const tag = reader.u8("kind");
      const codec = codecs[tag] ?? reader.fail("invalid", `unknown tag ${tag}`, reader.offset - 1);
      const value = codec.read(input);
      if (name !== undefined) reader.path.pop();
      return value;
    },
    write(output, value, name) {
      const { writer } = output;
      if (name !== undefined) writer.path.push(name);
      const tag = tags.get(value.kind) ?? writer.choice(kinds, value.kind, "kind");
      writer.u8(tag);
      codecs[tag]?.write(output, value);
      if (name !== undefined) writer.path.pop();
    },
  };
}
