import {
  DecodeError,
  EncodeError,
  equalBytes,
  toBytes,
  type Bytes,
  type BytesLike,
} from "@vm/binary";
import { isZip, readZip, readZipFrame, writeZip } from "@vm/compression";
import type { NewZipEntry, ZipEntry } from "@vm/compression";
import { MAX_JAR_DEPTH, maxInflatedJarSize } from "../limits.js";
import { readOutline } from "../outline.js";
import { description } from "../system.js";
import { settleFolders, type Moved } from "./folders.js";
import { isManifest, withoutDigests } from "./manifest.js";

/** A file or a folder of a jar that is being rewritten. */
export interface JarEntry {
  /** Its path in the jar that holds it, which may lie in another. That of a folder ends with `/`. */
  name: string;
  /** Its size once it is inflated. */
  size: number;
  /** Inflates it. */
  read(): Bytes;
  /** Adds to the result's warnings. One that several entries get is listed once. */
  warn(message: string): void;
}

/** Gives the new bytes of one class, or nothing to leave it as it is. */
export type ClassTransform = (bytes: Bytes, entry: JarEntry) => BytesLike | undefined;

/** What becomes of an entry that is not a class. What is absent stays as it was. */
export interface ResourceChange {
  /** Its new path. */
  name?: string;
  /** Its new content. */
  bytes?: BytesLike;
}

/** The limit on rewriting a jar. */
export interface JarLimits {
  /** How many bytes may be inflated in all. Default: 256 MiB, and 32 for each byte of the jar. */
  maxInflatedSize?: number;
}

/** The options of {@link rewriteJar}. */
export interface RewriteOptions extends JarLimits {
  /** Is asked about each entry that is not a class, folders included. */
  resource?: (entry: JarEntry) => ResourceChange | undefined;
  /** Whether to rewrite the jars inside it too. Default: true. */
  nested?: boolean;
}

/** A jar that has been rewritten. */
export interface RewrittenJar {
  /** The new jar, which has the old one's bytes if nothing has changed. */
  bytes: Bytes;
  /** What the user should know, such as that the jar's signature is gone. */
  warnings: string[];
}

const CLASS_ENDING = ".class";
const JAR_NAME = /\.(jar|war|ear|aar)$/i;
/** The file that a signer writes, and those that go with it. */
const SIGNATURE_FILE = /^META-INF\/[^/]+\.SF$/i;
const SIGNATURE_PART = /^META-INF\/([^/]+\.(SF|RSA|DSA|EC)|SIG-[^/]+)$/i;

/**
 * Passes each class of a jar through a function, one at a time. A class that gets another name
 * moves to its new path. All else is copied, but for a signature that no longer holds. An error
 * names the entry in its `path`.
 */
export function rewriteJar(
  jar: BytesLike,
  transform: ClassTransform,
  options: RewriteOptions = {},
): RewrittenJar {
  const input = toBytes(jar);
  const rewrite = new Rewrite(transform, options, input.length);
  const bytes = rewrite.archive(input, []) ?? new Uint8Array(input);
  return { bytes, warnings: rewrite.listWarnings() };
}

class Rewrite {
  /** For each warning, the first entry that got it and how many did. */
  readonly #warnings = new Map<string, { first: string; count: number }>();
  #bytesLeft: number;

  constructor(
    readonly transform: ClassTransform,
    readonly options: RewriteOptions,
    jarSize: number,
  ) {
    this.#bytesLeft = options.maxInflatedSize ?? maxInflatedJarSize(jarSize);
  }

  /** The new form of the archive at a path of entries. Undefined if nothing in it changes. */
  archive(bytes: Uint8Array, path: string[]): Bytes | undefined {
    const entries = readZip(bytes, { limit: Infinity, folders: true });
    const names = new Set<string>();
    let moved = entries.map((old): Moved => {
      const place = [...path, old.name];
      if (names.has(old.name) && old.size > 0) this.#warn(place, "the jar has this entry twice");
      names.add(old.name);
      return { oldName: old.name, entry: blaming(old.name, () => this.#entry(old, place)) };
    });
    if (moved.every(({ entry }, index) => entry === entries[index])) return undefined;
    if (entries.some(({ name }) => SIGNATURE_FILE.test(name))) moved = this.#unsign(moved, path);
    return writeZip(settleFolders(moved), { ...readZipFrame(bytes), allowDuplicates: true });
  }

  listWarnings(): string[] {
    return Array.from(this.#warnings, ([message, { first, count }]) => {
      const others = count > 1 ? ` and ${count - 1} more` : "";
      return first === "" ? message : `${first}${others}: ${message}`;
    });
  }

  /** What an entry becomes, which is the same object if it stays as it is. */
  #entry(old: ZipEntry, place: string[]): NewZipEntry {
    let content: Bytes | undefined;
    const entry: JarEntry = {
      name: old.name,
      size: old.size,
      read: () => (content ??= this.#read(old, place)).slice(),
      warn: (message) => this.#warn(place, message),
    };
    const { name = old.name, bytes } = this.#class(entry) ?? this.#resource(entry, place);
    const isSame = bytes === undefined || (content && equalBytes(toBytes(bytes), content));
    if (isSame) return name === old.name ? old : { ...old, name };
    // It waits for the other entries in an archive of its own, so that it waits compressed.
    return readZip(writeZip([{ ...old, name, bytes }]), { limit: Infinity, folders: true })[0];
  }

  #class(entry: JarEntry): ResourceChange | undefined {
    if (!entry.name.endsWith(CLASS_ENDING)) return undefined;
    const old = entry.read();
    if (!description.hasMagic?.(old)) {
      // macOS keeps the attributes of a file NAME in `._NAME`.
      if (!/(^|\/)\._[^/]*$/.test(entry.name)) entry.warn("this is no class file, and is copied");
      return undefined;
    }
    const bytes = this.transform(old, entry);
    if (bytes === undefined) return {};
    const [from, to] = [entry.read(), bytes].map((each) => readOutline(each).name + CLASS_ENDING);
    if (from === to) return { bytes };
    // A class may lie under a root such as `META-INF/versions/11/`.
    if (`/${entry.name}`.endsWith(`/${from}`)) {
      return { name: entry.name.slice(0, -from.length) + to, bytes };
    }
    entry.warn("the class is renamed, but stays at a path that is not that of its name");
    return { bytes };
  }

  #resource(entry: JarEntry, place: string[]): ResourceChange {
    const { resource, nested = true } = this.options;
    const change = resource?.(entry) ?? {};
    if (!nested || !JAR_NAME.test(entry.name)) return change;
    const inner = toBytes(change.bytes ?? entry.read());
    if (!isZip(inner)) return change;
    if (place.length >= MAX_JAR_DEPTH) {
      throw new DecodeError("limit", 0, "", `jars nest more than ${MAX_JAR_DEPTH} deep`);
    }
    return { ...change, bytes: this.archive(inner, place) ?? change.bytes };
  }

  #read(entry: ZipEntry, place: string[]): Bytes {
    if (entry.size > this.#bytesLeft) {
      const reason = "the jar inflates to too much; set maxInflatedSize (--max-inflated-size)";
      throw new DecodeError("limit", 0, "", reason);
    }
    const damage: DecodeError[] = [];
    const bytes = entry.read({ warnings: damage, limit: this.#bytesLeft });
    this.#bytesLeft -= bytes.length;
    for (const { reason } of damage) this.#warn(place, reason);
    return bytes;
  }

  /** Java refuses to load a class from a jar whose signature does not match. */
  #unsign(moved: Moved[], path: string[]): Moved[] {
    const message = "rewriting voids the jar's signature, so that is removed; sign the jar again";
    this.#warn(path, message);
    return moved
      .filter(({ oldName }) => !SIGNATURE_PART.test(oldName))
      .map(({ oldName, entry }) => {
        const manifest =
          isManifest(oldName) && entry.read?.({ warnings: [], limit: this.#bytesLeft });
        return { oldName, entry: manifest ? { ...entry, bytes: withoutDigests(manifest) } : entry };
      });
  }

  #warn(place: string[], message: string): void {
    const { first, count } = this.#warnings.get(message) ?? { first: place.join("!/"), count: 0 };
    this.#warnings.set(message, { first, count: count + 1 });
  }
}

/** Puts an entry's name into the path of an error that is about its content. */
function blaming<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DecodeError || error instanceof EncodeError)) throw error;
    const path = error.path === "" ? name : name + (JAR_NAME.test(name) ? "!/" : ", ") + error.path;
    if (error instanceof EncodeError) throw new EncodeError(path, error.reason, { cause: error });
    throw new DecodeError(error.code, error.offset, path, error.reason);
  }
}

/** Does work that lists its warnings, and passes them on as an entry's. */
export function reporting<Result>(entry: JarEntry, work: (warnings: string[]) => Result): Result {
  const warnings: string[] = [];
  const result = work(warnings);
  for (const warning of warnings) entry.warn(warning);
  return result;
}
