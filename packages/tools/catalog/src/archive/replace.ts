import {
  DecodeError,
  EncodeError,
  equalBytes,
  toBytes,
  Writer,
  type Bytes,
  type BytesLike,
} from "@vm/binary";
import { readZip, readZipFrame, writeZip, type ZipEntry } from "@vm/compression";
import type { NamedBytes } from "../adapter.js";
import { InputError } from "../errors.js";
import { readEscriptBody } from "./escript.js";
import { SEPARATOR, unpack } from "./unpack.js";

type Contents = Map<string, Uint8Array>;

/**
 * An archive in which the file at a path, as {@link unpack} gives it, has other content. Every other
 * file keeps its bytes. Throws an `InputError` for an archive that is damaged.
 */
export function replaceInArchive(archive: NamedBytes, path: string, input: BytesLike): Bytes {
  return replaceAllInArchive(archive, new Map([[path, toBytes(input)]]));
}

/** As {@link replaceInArchive}, for the new content of each of several paths. */
export function replaceAllInArchive(
  archive: NamedBytes,
  contents: Contents,
  maxInflatedSize?: number,
): Bytes {
  let bytes: Bytes;
  try {
    bytes = replace(archive, contents);
  } catch (error) {
    if (!(error instanceof DecodeError || error instanceof EncodeError)) throw error;
    throw new InputError(`the archive is damaged, so it cannot be written again: ${error.message}`);
  }
  const unseen = new Map(contents);
  const entry = contents.size === 1 ? [...contents.keys()][0] : undefined;
  for (const file of unpack({ name: archive.name, bytes }, { entry, maxInflatedSize })) {
    const content = contents.get(file.path);
    if (content && !file.damage && equalBytes(file.bytes, content)) unseen.delete(file.path);
  }
  if (unseen.size === 0) return bytes;
  throw new InputError(`${[...unseen.keys()][0]} could not be read back from the new archive`);
}

function replace(archive: NamedBytes, contents: Contents): Bytes {
  const body = readEscriptBody(archive);
  if (body) {
    const [content] = contents.values();
    return Writer.encode((writer) => {
      writer.bytes(archive.bytes.subarray(0, archive.bytes.length - body.bytes.length));
      writer.bytes(content);
    });
  }
  const entries = readZip(archive.bytes, { limit: Infinity, folders: true });
  const byName = new Map<string, ZipEntry[]>();
  for (const entry of entries) {
    if (!byName.get(entry.name)?.push(entry)) byName.set(entry.name, [entry]);
  }
  const changed = new Map<ZipEntry, Uint8Array>();
  for (const [name, inner] of byEntry(contents)) {
    const named = byName.get(name) ?? [];
    if (named.length !== 1) {
      throw new InputError(`the archive has ${named.length} files whose name is ${name}`);
    }
    const [old] = named;
    changed.set(old, inner.get("") ?? replace({ name, bytes: old.read() }, inner));
  }
  return writeZip(
    entries.map((entry) => (changed.has(entry) ? { ...entry, bytes: changed.get(entry) } : entry)),
    { ...readZipFrame(archive.bytes), allowDuplicates: true },
  );
}

/** Groups paths by their first step. What is left of one that names the entry itself is empty. */
function byEntry(contents: Contents): Map<string, Contents> {
  const groups = new Map<string, Contents>();
  for (const [path, content] of contents) {
    const [name, ...rest] = path.split(SEPARATOR);
    const group = groups.get(name) ?? new Map<string, Uint8Array>();
    groups.set(name, group.set(rest.join(SEPARATOR), content));
  }
  return groups;
}
