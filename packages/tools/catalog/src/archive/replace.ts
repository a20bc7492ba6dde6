import {
  DecodeError,
  EncodeError,
  equalBytes,
  toBytes,
  Writer,
  type Bytes,
  type BytesLike,
} from "@vm/binary";
import { readZip, readZipFrame, writeZip } from "@vm/compression";
import type { NamedBytes } from "../adapter.js";
import { InputError } from "../errors.js";
import { readEscriptBody } from "./escript.js";
import { SEPARATOR, unpack } from "./unpack.js";

/**
 * An archive in which the file at a path, as {@link unpack} gives it, has other content. Every other
 * file keeps its bytes. Throws an `InputError` for an archive that is damaged.
 */
export function replaceInArchive(archive: NamedBytes, path: string, input: BytesLike): Bytes {
  const content = toBytes(input);
  let bytes: Bytes;
  try {
    bytes = replace(archive, path, content);
  } catch (error) {
    if (!(error instanceof DecodeError || error instanceof EncodeError)) throw error;
    throw new InputError(`the archive is damaged, so it cannot be written again: ${error.message}`);
  }
  const found = [...unpack({ name: archive.name, bytes }, { entry: path })];
  if (found.length === 1 && !found[0].damage && equalBytes(found[0].bytes, content)) return bytes;
  throw new InputError(`${path} could not be read back from the new archive`);
}

function replace(archive: NamedBytes, path: string, content: Uint8Array): Bytes {
  const body = readEscriptBody(archive);
  if (body) {
    return Writer.encode((writer) => {
      writer.bytes(archive.bytes.subarray(0, archive.bytes.length - body.bytes.length));
      writer.bytes(content);
    });
  }
  const [name, ...rest] = path.split(SEPARATOR);
  const entries = readZip(archive.bytes, { limit: Infinity, folders: true });
  const named = entries.filter((entry) => entry.name === name);
  if (named.length !== 1) {
    throw new InputError(`the archive has ${named.length} files whose name is ${name}`);
  }
  const [old] = named;
  const bytes =
    rest.length > 0 ? replace({ name, bytes: old.read() }, rest.join(SEPARATOR), content) : content;
  return writeZip(
    entries.map((entry) => (entry === old ? { ...entry, bytes } : entry)),
    { ...readZipFrame(archive.bytes), allowDuplicates: true },
  );
}
