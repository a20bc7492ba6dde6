import type { PathStep, Reader } from "@vm/binary";
import type { Codec, PoolInput } from "./codec.js";
import type { Constant, NamedConstant } from "./model/index.js";
import { nameAt, resolveConstant, textAt } from "./pool/resolve.js";
import { describeMismatch, hasTag, Tag, tagSet, TEXT, type TagSet } from "./pool/tags.js";

// Fields that are an index in the file, and what the index names in the model.

/** Reads an index, and checks the kind of entry that it names. */
export function readIndex(
  { reader, tags, uses }: Omit<PoolInput, "pool">,
  expected: TagSet,
  name?: PathStep,
  size: 1 | 2 = 2,
): number {
  const index = size === 2 ? reader.u16(name) : reader.u8(name);
  const tag = tags.tagAt(index);
  if (!hasTag(expected, tag)) {
    reader.fail("invalid", describeMismatch(expected, index, tag), reader.offset - size, name);
  }
  uses?.push(index);
  return index;
}

/** Moves past the next index if it is 0, which stands for nothing. */
export function skipZero(reader: Reader, name?: PathStep): boolean {
  const isZero = reader.remaining >= 2 && reader.view.getUint16(reader.offset) === 0;
  if (isZero) reader.take(2, name);
  return isZero;
}

export const text: Codec<string> = {
  size: 2,
  read: (input, name) => textAt(input.pool, readIndex(input, TEXT, name)),
  write: ({ writer, pool }, value, name) => writer.u16(pool.nextUse(pool.text(value, name))),
};

function named(kind: NamedConstant["kind"]): Codec<string> {
  const tags = tagSet(Tag[kind]);
  return {
    size: 2,
    read: (input, name) => nameAt(input.pool, readIndex(input, tags, name)),
    write: ({ writer, pool }, value, name) =>
      writer.u16(pool.nextUse(pool.named(kind, value, name))),
  };
}

export const className = named("Class");
export const moduleName = named("Module");
export const packageName = named("Package");

export function constant<T extends Constant>(tags: TagSet): Codec<T> {
  return {
    size: 2,
    read: (input, name) => resolveConstant(input.pool, readIndex(input, tags, name)) as T,
    write: ({ writer, pool }, value, name) =>
      writer.u16(pool.nextUse(pool.addOfKind(tags, value, name))),
  };
}

/** An index that may be 0. */
export function optional<T>(codec: Codec<T>): Codec<T | null> {
  return {
    size: 2,
    read: (input, name) => (skipZero(input.reader, name) ? null : codec.read(input, name)),
    write: (output, value, name) =>
      value === null ? output.writer.u16(0) : codec.write(output, value, name),
  };
}
