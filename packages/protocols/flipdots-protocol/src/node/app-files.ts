import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { isZip, readZip } from "@vm/compression";
import { blame, ManagerError } from "./errors.js";

/** A file of an app. */
export interface AppFile {
  /** Its path in the app's folder, with `/` between the steps. */
  name: string;
  /** Its content. */
  bytes: Uint8Array;
  /** Whether it may be run as a program. Default: false. */
  isExecutable?: boolean;
}

const MAX_BYTES = 256 * 2 ** 20;
const MAX_FILES = 20_000;
const ANY_EXECUTE = 0o111;
/** A step that leaves its folder, or that some file system reads as more than a name. */
const UNSAFE_STEP = /^[. ]*$|[\\:\0]/;
/** What macOS and git leave among an app's files. */
const LITTER = /(^|\/)(__MACOSX|\.DS_Store|\.git|\._[^/]*)(\/|$)/;

/** Throws unless each file has a place of its own within the app's folder. */
export function checkNames(files: readonly AppFile[], app: string): void {
  const names = new Set<string>();
  for (const { name } of files) {
    if (name.split("/").some((step) => UNSAFE_STEP.test(step))) {
      throw new ManagerError(`${app}: ${JSON.stringify(name)} is not a safe name for a file`);
    }
    if (names.has(name)) throw new ManagerError(`${app}: it has ${JSON.stringify(name)} twice`);
    names.add(name);
  }
}

/** The bytes of an archive on the disk. */
export function readArchiveFile(path: string): Uint8Array {
  const stats = statSync(path);
  if (!stats.isFile()) throw new ManagerError(`${path}: it is neither a file nor a folder`);
  checkAmounts(path, 1, stats.size);
  return readFileSync(path);
}

/** Inflates and checks every file of a zip archive. */
export function filesOfArchive(bytes: Uint8Array, app: string): AppFile[] {
  if (!isZip(bytes)) throw new ManagerError(`${app}: an app is a folder, a zip archive or a jar`);
  const entries = blame(app, () => readZip(bytes, { limit: MAX_BYTES }));
  checkAmounts(app, entries.length, 0);
  return (
    entries
      .map((entry) => ({
        // Windows' own archiver has written backslashes, and tar starts each name with a dot.
        name: entry.name.replaceAll("\\", "/").replace(/^(\.\/)+/, ""),
        bytes: blame(`${app}!/${entry.name}`, () => entry.read()),
      }))
      // With backslashes, a folder is listed as an empty file.
      .filter(({ name, bytes }) => !LITTER.test(name) && (bytes.length > 0 || !name.endsWith("/")))
  );
}

/** Reads every file below a folder. A symbolic link to one of them becomes a copy of it. */
export function filesOfFolder(root: string): AppFile[] {
  const inside = realpathSync(root) + sep;
  const files: AppFile[] = [];
  const folders = [""];
  let size = 0;
  for (const folder of folders) {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      const name = folder + entry.name;
      if (LITTER.test(name)) continue;
      if (entry.isDirectory()) {
        folders.push(`${name}/`);
        continue;
      }
      const path = join(root, name);
      const stats = statSync(path);
      if (!stats.isFile() || !realpathSync(path).startsWith(inside)) {
        throw new ManagerError(`${path}: it is neither a file of the app nor a link to one`);
      }
      size += stats.size;
      checkAmounts(root, files.length + 1, size);
      const isExecutable = (stats.mode & ANY_EXECUTE) !== 0;
      files.push({ name, bytes: readFileSync(path), isExecutable });
    }
  }
  return files;
}

function checkAmounts(app: string, count: number, size: number): void {
  if (count > MAX_FILES) throw new ManagerError(`${app}: it has more than ${MAX_FILES} files`);
  if (size > MAX_BYTES) throw new ManagerError(`${app}: it has more than ${MAX_BYTES} bytes`);
}
