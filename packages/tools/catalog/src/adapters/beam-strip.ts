import type { Assembly } from "@vm/asm";
import * as beam from "@vm/beam-reader";
import { description } from "@vm/beam-reader/system";
import { DecodeError, EncodeError, type Bytes } from "@vm/binary";
import type { NamedBytes } from "../adapter.js";
import { replaceAllInArchive } from "../archive/replace.js";
import { unpack } from "../archive/unpack.js";
import { InputError } from "../errors.js";
import { identify } from "../identify.js";

interface Settings {
  keep?: string[];
  maxInflatedSize?: number;
}

export function stripModule({ name, bytes }: NamedBytes, { keep }: Settings): Assembly {
  const stripped = strip(bytes, { keep });
  return { bytes: stripped, warnings: warnOfAbsent(name, [stripped], keep) };
}

/** Strips each module in an `.ez` file, an escript or any other zip, and copies the other files. */
export function stripArchive(archive: NamedBytes, { keep, maxInflatedSize }: Settings): Assembly {
  const contents = new Map<string, Uint8Array>();
  for (const { bytes, name, path, damage } of unpack(archive, { maxInflatedSize })) {
    if (damage) throw new InputError(`in ${path}: ${damage.message}`);
    if (identify(bytes, name)?.id !== description.id) continue;
    try {
      // A zip compresses its files itself, and an escript whose body is gzipped does not start.
      contents.set(path, strip(bytes, { keep, gzip: false }));
    } catch (error) {
      throw error instanceof DecodeError ? new InputError(`in ${path}: ${error.message}`) : error;
    }
  }
  if (contents.size === 0) throw new InputError("the archive holds no BEAM file");
  return {
    bytes: replaceAllInArchive(archive, contents, maxInflatedSize),
    warnings: warnOfAbsent(archive.name, [...contents.values()], keep),
  };
}

function strip(bytes: Uint8Array, options: beam.StripOptions): Bytes {
  try {
    return beam.strip(bytes, options);
  } catch (error) {
    if (!(error instanceof EncodeError) || error.path !== "keep") throw error;
    // The command knows this error by its name, and its class would load all that machines share.
    throw Object.assign(new Error(`--keep: ${error.reason}`), { name: "OptionError" });
  }
}

/** An id that no module has may be misspelt, and then the chunk that was meant is gone. */
function warnOfAbsent(
  name: string,
  modules: Uint8Array[],
  keep: string[] = [],
): Assembly["warnings"] {
  const has = (bytes: Uint8Array, id: string): boolean =>
    beam.decode(bytes, { only: [] }).chunks.some((chunk) => beam.chunkName(chunk) === id);
  return keep
    .filter((id) => !modules.some((bytes) => has(bytes, id)))
    .map((id) => ({ severity: "warning", message: `${name}: there is no ${id} chunk to keep` }));
}
