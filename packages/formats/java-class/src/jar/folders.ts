import { EncodeError } from "@vm/binary";
import type { NewZipEntry } from "@vm/compression";

/** An entry of the new jar, and the name that it had in the old one. */
export interface Moved {
  oldName: string;
  entry: NewZipEntry;
}

/**
 * The entries of a jar whose files have moved. A folder that has been emptied is dropped, and two
 * that meet become one. If the jar listed a file's folder, it lists the new one and its parents.
 * Throws an `EncodeError` if two files meet.
 */
export function settleFolders(moved: Moved[]): NewZipEntry[] {
  const oldFolders = new Map(moved.map(({ oldName, entry }) => [oldName, entry]));
  const wereFilled = new Set(moved.flatMap(({ oldName }) => parentsOf(oldName)));
  const kept = moved.filter(({ oldName }) => !wereFilled.has(oldName));
  const areFilled = new Set(kept.flatMap(({ entry }) => parentsOf(entry.name)));
  const stays = ({ oldName, entry }: Moved): boolean =>
    !wereFilled.has(oldName) || areFilled.has(entry.name);
  const listed = new Set(moved.filter(stays).map(({ entry }) => entry.name));

  const entries: NewZipEntry[] = [];
  const origins = new Map<string, string>();
  for (const { oldName, entry } of moved.filter(stays)) {
    const { name } = entry;
    const isFolder = name.endsWith("/");
    const model = isFolder ? entry : oldFolders.get(parentsOf(oldName).at(-1) ?? "");
    if (name !== oldName && model) {
      for (const parent of parentsOf(name).filter((each) => !listed.has(each))) {
        listed.add(parent);
        entries.push({ ...model, name: parent });
      }
    }
    const origin = origins.get(name) ?? oldName;
    origins.set(name, origin);
    if (origin === oldName) entries.push(entry);
    else if (!isFolder) throw new EncodeError("", `${origin} and ${oldName} would both be ${name}`);
    if (!isFolder && areFilled.has(`${name}/`) && !wereFilled.has(`${oldName}/`)) {
      throw new EncodeError("", `${name} would be both a file and a folder`);
    }
  }
  return entries;
}

/** The folders that lead to an entry, outermost first, each with its closing slash. */
export function parentsOf(name: string): string[] {
  return Array.from(name.matchAll(/\/(?=[^])/g), ({ index }) => name.slice(0, index + 1));
}
