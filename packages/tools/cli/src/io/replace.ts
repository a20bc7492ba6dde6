import { accessSync, closeSync, constants, fchmodSync, fchownSync, fstatSync } from "node:fs";
import { lstatSync, openSync, readlinkSync, realpathSync, renameSync, rmSync } from "node:fs";
import { chmodSync, statSync, writeFileSync, type BigIntStats } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { inputFailure } from "../errors.js";
import { decodePath, systemPath } from "./paths.js";
import { holdSignalsBriefly } from "./signals.js";

const PERMISSIONS = 0o777;
const ANY_WRITE = 0o222n;
const NEW_FILE = 0o666;
const ANY_READ = 0o444;
const ANY_EXECUTE = 0o111;

/** Refuses a plain file that could not be replaced, or that is marked so that it will not be. */
export function checkReplaceable(path: string, existing: BigIntStats | undefined): void {
  // A rename needs no permission on the file, and the superuser has every one.
  if (existing && (existing.mode & ANY_WRITE) === 0n) {
    throw inputFailure(path, "the file is read-only");
  }
  if (existing) accessSync(systemPath(path), constants.W_OK);
  accessSync(systemPath(dirname(realTarget(path))), constants.W_OK);
}

/** Writes a plain file whole or not at all. One that exists keeps its owner and permissions. */
export function replaceFile(
  path: string,
  bytes: Uint8Array,
  existing: BigIntStats | undefined,
): void {
  const target = realTarget(path);
  const draft = systemPath(join(dirname(target), `.vm-${process.pid}-${Date.now()}.tmp`));
  holdSignalsBriefly();
  const descriptor = openSync(
    draft,
    "wx",
    existing ? Number(existing.mode) & PERMISSIONS : NEW_FILE,
  );
  try {
    let isAlike: boolean;
    try {
      writeFileSync(descriptor, bytes);
      isAlike = !existing || copyAttributes(descriptor, existing);
    } finally {
      closeSync(descriptor);
    }
    if (isAlike) return renameSync(draft, systemPath(target));
    // Only the superuser can give a file away. The draft has shown that there is room for this.
    rmSync(draft);
    writeFileSync(systemPath(target), bytes);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Whether a path leads to a plain file that someone may run. */
export function isExecutable(path: string): boolean {
  const stats = statSync(systemPath(path), { throwIfNoEntry: false });
  return stats?.isFile() === true && (stats.mode & ANY_EXECUTE) !== 0;
}

/** Lets whoever may read a plain file run it, unless someone already may. */
export function makeExecutable(path: string): void {
  const stats = statSync(systemPath(path));
  if (!stats.isFile() || (stats.mode & ANY_EXECUTE) !== 0) return;
  chmodSync(systemPath(path), (stats.mode & PERMISSIONS) | ((stats.mode & ANY_READ) >> 2));
}

/** Returns whether the file could be given the other's owner and group. */
function copyAttributes(descriptor: number, { uid, gid, mode }: BigIntStats): boolean {
  const own = fstatSync(descriptor, { bigint: true });
  try {
    if (own.uid !== uid || own.gid !== gid) fchownSync(descriptor, Number(uid), Number(gid));
  } catch {
    return false;
  }
  fchmodSync(descriptor, Number(mode) & PERMISSIONS);
  return true;
}

/** Where a path leads through every symbolic link, even if no file is there yet. */
export function realTarget(path: string): string {
  const folder = decodePath(realpathSync.native(systemPath(dirname(path)), "buffer"));
  const isLink = lstatSync(systemPath(path), { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink) return join(folder, basename(path));
  return realTarget(resolve(folder, decodePath(readlinkSync(systemPath(path), "buffer"))));
}
