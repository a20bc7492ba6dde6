import { existsSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ManagerError } from "./errors.js";

/** The id of the process that holds the lock, and that of the computer's start. */
export const LOCK_NAME = /^(\d+)\.([\da-f-]*)\.lock$/;
const BOOT_ID = "/proc/sys/kernel/random/boot_id";

/** A lock with this process's id may also be what an earlier process with that id has left. */
const held = new Set<string>();

/**
 * Keeps other processes out of a folder, until the function that it returns is called. Each one
 * writes its own file before it looks for others, so two that come at once cannot both get in.
 */
export function lockFolder(folder: string): () => void {
  // After a power cut, another program may well have the id of the process that held the lock.
  const boot = existsSync(BOOT_ID) ? readFileSync(BOOT_ID, "latin1").trim() : "";
  const own = `${process.pid}.${boot}.lock`;
  const path = join(realpathSync(folder), own);
  if (held.has(path)) throw new ManagerError(`${folder}: this process has it open already`);
  writeFileSync(path, "");
  held.add(path);
  function release(): void {
    held.delete(path);
    rmSync(path, { force: true });
  }

  for (const name of readdirSync(folder)) {
    const match = name === own ? null : LOCK_NAME.exec(name);
    if (!match) continue;
    if (match[2] === boot && isAlive(Number(match[1]))) {
      release();
      throw new ManagerError(`${folder}: another manager has it open, in process ${match[1]}`);
    }
    rmSync(join(folder, name), { force: true });
  }
  return release;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
