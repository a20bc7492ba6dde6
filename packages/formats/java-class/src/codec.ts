import type { PathStep, Reader, Writer } from "@vm/binary";
import type { ConstantPool } from "./model/index.js";
import type { PoolWriter } from "./pool/builder.js";

/** What reading an index into the pool needs. */
export interface PoolInput {
  reader: Reader;
  pool: ConstantPool;
  /** The tag at an index, or 0. */
  tags: { tagAt(index: number): number };
  /** Is told each index that is read, if the pool has equal entries. */
  onUse: ((index: number) => void) | undefined;
}

/** A class file that is being read. */
export interface Input extends PoolInput {
  hasShortCode: boolean;
  wantsInstructions: boolean;
  except: readonly string[];
  maxDepth: number;
  depth: number;
}

/** A class file that is being written. */
export interface Output {
  writer: Writer;
  pool: PoolWriter;
  hasShortCode: boolean;
  /** Whether the model came with a pool, which code that is kept as bytes needs. */
  hasPool: boolean;
  /** The offset, in the code that was last written, of the instruction that has a `pc`. */
  locate: (pc: number, name?: PathStep) => number;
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
  ...u16,
  write: ({ writer, locate }, value, name) => writer.u16(locate(value, name), name),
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

/** Makes a codec of several fields put its name, when it has one, in their paths. */
export function compound<T>(codec: Codec<T>): Codec<T> {
  return {
    size: codec.size,
    read: (input, name) =>
      name === undefined ? codec.read(input) : input.reader.field(name, () => codec.read(input)),
    write(output, value, name) {
      if (name === undefined) codec.write(output, value);
      else output.writer.field(name, () => codec.write(output, value));
    },
  };
}

/** Fields one after another. With a `kind`, they are one case of a union. */
export function struct<T>(fields: Fields<T>, kind?: string): Codec<T> {
  const names = Object.keys(fields);
  const codecs = Object.values<Codec<unknown>>(fields);
  return compound({
    size: codecs.reduce((sum, { size }) => sum + size, 0),
    read(input) {
      const value: Record<string, unknown> = kind === undefined ? {} : { kind };
      for (let at = 0; at < names.length; at++)
        value[names[at]] = codecs[at].read(input, names[at]);
      return value as T;
    },
    write(output, value) {
      const record = value as Record<string, unknown>;
      names.forEach((name, at) => codecs[at].write(output, record[name], name));
    },
  });
}

/** A count, and then so many items. */
export function list<T>(item: Codec<T>, count = u16): Codec<T[]> {
  const most = 2 ** (8 * count.size) - 1;
  return {
    size: count.size,
    read(input, name = "items") {
      const { reader } = input;
      const isNamed = reader.spans !== undefined || reader.remaining < count.size;
      const length = count.read(input, isNamed ? `${name}Count` : undefined);
      return length === 0 ? [] : reader.list(name, length, item.size, () => item.read(input));
    },
    write(output, items, name = "items") {
      const { writer } = output;
      if (!Array.isArray(items)) writer.expected("a list", items, name);
      if (items.length > most) writer.expected(`at most ${most} items`, items.length, name);
      count.write(output, items.length);
      writer.list(name, items, (_, value) => item.write(output, value));
    },
  };
}

/** For each kind of a union, its tag and then its fields or a whole codec. */
export type Cases<T extends { kind: string }> = {
  [Kind in T["kind"]]: [tag: number, Fields<CaseOf<T, Kind>> | Codec<T>];
};

type CaseOf<T, Kind> = T extends { kind: infer Kinds } ? (Kind extends Kinds ? T : never) : never;

/** A byte that tells which case follows. */
export function union<T extends { kind: string }>(cases: Cases<T>): Codec<T> {
  const kinds = Object.keys(cases);
  const tags: number[] = [];
  const codecs: (Codec<T> | undefined)[] = [];
  for (const [kind, [tag, body]] of Object.entries<[number, object]>(cases)) {
    tags.push(tag);
    codecs[tag] = "read" in body ? (body as Codec<T>) : struct(body as Fields<T>, kind);
  }
  return compound({
    size: 1,
    read(input) {
      const { reader } = input;
      const tag = reader.u8("kind");
      const codec = codecs[tag] ?? reader.fail("invalid", `unknown tag ${tag}`, reader.offset - 1);
      return codec.read(input);
    },
    write(output, value) {
      const tag = tags[output.writer.choice(kinds, value.kind, "kind")];
      output.writer.u8(tag);
      codecs[tag]?.write(output, value);
    },
  });
}
