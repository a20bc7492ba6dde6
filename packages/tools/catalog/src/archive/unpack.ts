import { DecodeError, toBytes } from "@vm/binary";
import { readZip, readZipFrame, type ZipEntry } from "@vm/compression";
import type { NamedBytes } from "../adapter.js";
import { InputError } from "../errors.js";
import { identify } from "../identify.js";
import { isAppleDouble } from "./apple-double.js";
import { readEscriptBody } from "./escript.js";
import { hasArchiveName, identifyArchive } from "./kind.js";

/** What {@link unpack} takes out of an archive. */
export interface UnpackOptions {
  /** The path of the one file to take. That of an inner archive takes all the files in it. */
  entry?: string;
  /** Raises the limit on how many bytes the files may inflate to together. */
  maxInflatedSize?: number;
  /** Whether a script or a header before an archive counts as a file, named `(prefix)`. */
  prefixes?: boolean;
}

/** A file from an archive. Its `name` is `ARCHIVE!/PATH`. */
export interface ArchivedFile extends NamedBytes {
  /** Its path in the outermost archive, such as `lib/inner.jar!/A.class`. */
  path: string;
  /** Whether it is the very file that the option `entry` names. */
  isNamed?: boolean;
  /** What is wrong with the way it is stored. */
  damage?: DecodeError | InputError;
  /** Whether the damage kept it from being inflated, so that `bytes` are as they were stored. */
  isRaw?: boolean;
  /** Why `bytes` is empty, for a file too large to inflate whose name is that of no system's. */
  passedOver?: DecodeError;
}

type Place = Pick<ArchivedFile, "name" | "path" | "isNamed">;

export const SEPARATOR = "!/";
/** The name of an entry whose record in the directory is damaged. */
const UNNAMED = "?";
const PREFIX = "(prefix)";
const MAX_DEPTH = 4;
const MAX_TOTAL_SIZE = 512 * 2 ** 20;
/** An archive's files may inflate to this many bytes, and `MAX_RATIO` more for each of its own. */
const FREE_SIZE = 4 * 2 ** 20;
const MAX_RATIO = 32;
/** A file takes 76 bytes of its archive or more, so only archives inside archives can pass this. */
const MAX_FILES = 10_000;
const BYTES_PER_EXTRA_FILE = 32;

/**
 * The files of an archive, and of the archives among them, each inflated as it is reached. Damage
 * to one never hides the others. Only an outermost archive that cannot be read at all throws.
 * The `._NAME` files that macOS adds are left out.
 */
export function unpack(archive: NamedBytes, options: UnpackOptions = {}): Generator<ArchivedFile> {
  const file = { name: archive.name, bytes: toBytes(archive.bytes), path: "" };
  return new Unpacker(file.bytes.length, options).filesOf(file, 1);
}

class Unpacker {
  /** An archive whose directory states more bytes than this is refused as a whole. */
  readonly #statedLimit: number;
  #bytesLeft: number;
  #filesLeft: number;
  readonly #entry: string | undefined;
  readonly #wantsPrefixes: boolean;

  constructor(archiveSize: number, options: UnpackOptions) {
    this.#wantsPrefixes = options.prefixes ?? false;
    this.#entry = options.entry?.replace(/\/$/, "");
    const usual = Math.min(MAX_TOTAL_SIZE, FREE_SIZE + MAX_RATIO * archiveSize);
    this.#bytesLeft = Math.max(usual, options.maxInflatedSize ?? 0);
    this.#statedLimit = Math.max(MAX_TOTAL_SIZE, this.#bytesLeft);
    this.#filesLeft = MAX_FILES + archiveSize / BYTES_PER_EXTRA_FILE;
  }

  *filesOf(archive: ArchivedFile, depth: number): Generator<ArchivedFile> {
    const body = readEscriptBody(archive);
    if (body) {
      yield* this.#prefixOf(archive, () => archive.bytes.slice(0, -body.bytes.length || undefined));
      const file = { ...this.#placeIn(archive, body.name), bytes: body.bytes };
      if (this.#isWanted(file.path)) yield file;
      return;
    }
    const warnings: DecodeError[] = [];
    const entries = readZip(archive.bytes, { limit: this.#statedLimit, warnings });
    this.#filesLeft -= entries.length + warnings.length;
    if (this.#filesLeft < 0) throw new InputError("the archives inside it hold too many files");
    if (warnings.length === 0)
      yield* this.#prefixOf(archive, () => readZipFrame(archive.bytes).prefix);
    for (const damage of warnings) {
      const place = this.#placeIn(archive, UNNAMED);
      if (this.#isWanted(place.path))
        yield { ...place, bytes: new Uint8Array(), damage, isRaw: true };
    }
    for (const entry of entries) {
      const place = this.#placeIn(archive, entry.name);
      if (!this.#isWanted(place.path)) continue;
      const file = this.#read(entry, place);
      if (isAppleDouble(file)) continue;
      if (file.isRaw ?? !identifyArchive(file)) yield file;
      else yield* this.#filesOfInner(file, depth + 1);
    }
  }

  *#prefixOf(archive: ArchivedFile, read: () => Uint8Array): Generator<ArchivedFile> {
    const bytes = this.#wantsPrefixes ? read() : undefined;
    if (bytes?.length) yield { ...this.#placeIn(archive, PREFIX), bytes };
  }

  *#filesOfInner(archive: ArchivedFile, depth: number): Generator<ArchivedFile> {
    try {
      if (depth > MAX_DEPTH) throw new InputError(`archives nest more than ${MAX_DEPTH} deep`);
      if (this.#filesLeft < 0) throw new InputError("the archives around it hold too many files");
      yield* this.filesOf(archive, depth);
      if (archive.damage) yield archive;
    } catch (error) {
      yield { ...archive, damage: asDamage(error), isRaw: true };
    }
  }

  #read(entry: ZipEntry, place: Place): ArchivedFile {
    const warnings: DecodeError[] = [];
    const limit = this.#bytesLeft;
    if (entry.size <= limit) this.#bytesLeft -= entry.size;
    try {
      const bytes = entry.read({ warnings, limit });
      this.#bytesLeft = limit - bytes.length;
      return { ...place, bytes, damage: warnings.at(0) };
    } catch (error) {
      const damage = asDamage(error);
      const empty = { ...place, bytes: new Uint8Array() };
      const isTooLarge = damage instanceof DecodeError && damage.code === "limit";
      const isAskedFor =
        place.isNamed || hasArchiveName(place.name) || identify(empty.bytes, place.name);
      if (isTooLarge && !isAskedFor) return { ...empty, passedOver: damage };
      return { ...place, bytes: entry.readRaw(), damage, isRaw: true };
    }
  }

  #placeIn(archive: ArchivedFile, entry: string): Place {
    const path = archive.path ? archive.path + SEPARATOR + entry : entry;
    return { name: archive.name + SEPARATOR + entry, path, isNamed: path === this.#entry };
  }

  #isWanted(path: string): boolean {
    const wanted = this.#entry ?? path;
    const holds = (outer: string, inner: string): boolean => inner.startsWith(outer + SEPARATOR);
    return path === wanted || holds(path, wanted) || holds(wanted, path);
  }
}

function asDamage(error: unknown): DecodeError | InputError {
  if (error instanceof DecodeError && error.code === "limit") {
    const reason = `${error.reason}; set maxInflatedSize (--max-inflated-size) to read it`;
    return new DecodeError(error.code, error.offset, error.path, reason);
  }
  if (error instanceof DecodeError || error instanceof InputError) return error;
  throw error;
}
