import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { identify, InputError, type NamedBytes } from "@vm/catalog";
import { isZip, readZip, type ZipEntry } from "@vm/compression";
import { Failure, inputFailure, toFailure } from "../errors.js";

/** What the archives in one file may inflate to, nested ones included. */
const MAX_UNPACKED_SIZE = 512 * 2 ** 20;
const MAX_ARCHIVE_DEPTH = 4;

export function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    // Reading it as a file will say what is wrong.
    return false;
  }
}

/** The files in a folder and all below it, in order. Links are followed, to each folder once. */
export function* listFiles(folder: string, seen = new Set<string>()): Generator<string | Failure> {
  try {
    const real = realpathSync(folder);
    if (seen.has(real)) return;
    seen.add(real);
    for (const name of readdirSync(folder).sort()) {
      const path = join(folder, name);
      if (isFolder(path)) yield* listFiles(path, seen);
      else if (isFile(path)) yield path;
    }
  } catch (error) {
    yield toFailure(error, folder);
  }
}

/** Whether a path is neither a device, a pipe, nor a link that leads nowhere. */
function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code !== "ENOENT" && code !== "ELOOP";
  }
}

/** Whether a file is a zip archive, and not a system's file that happens to end with one. */
export function isArchive({ bytes }: NamedBytes): boolean {
  return isZip(bytes) && !identify(bytes)?.hasMagic?.(bytes);
}

/** The files in an archive, and in the archives among them. Each is named `archive!/entry`. */
export function* unpack(
  archive: NamedBytes,
  budget = { limit: MAX_UNPACKED_SIZE },
  depth = 1,
): Generator<NamedBytes | Failure> {
  try {
    if (depth > MAX_ARCHIVE_DEPTH) {
      throw new InputError(`archives nest more than ${MAX_ARCHIVE_DEPTH} deep`);
    }
    const entries = readZip(archive.bytes, budget);
    for (const { size } of entries) budget.limit -= size;
    for (const entry of entries) {
      const file = readEntry(`${archive.name}!/${entry.name}`, entry);
      if ("bytes" in file && isArchive(file)) yield* unpack(file, budget, depth + 1);
      else yield file;
    }
  } catch (error) {
    yield toFailure(error, archive.name);
  }
}

/** An archive's files, or any other file as it is. Throws for the first that cannot be read. */
export function expand(file: NamedBytes): NamedBytes[] {
  if (!isArchive(file)) return [file];
  const entries = Array.from(unpack(file), (entry) => {
    if (entry instanceof Failure) throw entry;
    return entry;
  });
  if (entries.length === 0) throw inputFailure(file.name, "the archive is empty");
  return entries;
}

function readEntry(name: string, entry: ZipEntry): NamedBytes | Failure {
  try {
    return { name, bytes: entry.read() };
  } catch (error) {
    return toFailure(error, name);
  }
}
