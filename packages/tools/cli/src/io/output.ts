import { chmodSync, readlinkSync, lstatSync, realpathSync, renameSync } from "node:fs";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { escapeControls, formatDiagnostic, type Assembly } from "@vm/asm";
import { decodeUtf8 } from "@vm/binary";
import { blame, usageFailure } from "../errors.js";
import { stderr, stdout } from "./streams.js";

const PERMISSIONS = 0o777;

/** Writes a result to a file, whole or not at all. Without a path, or with `-`, it is printed. */
export function writeOutput(path: string | undefined, bytes: Uint8Array): void {
  if (path !== undefined && path !== "-") blame(path, () => replaceFile(path, bytes));
  else if (!stdout.isTerminal) stdout.write(bytes);
  else stdout.write(asTerminalText(bytes));
}

export function writeAssembly(path: string | undefined, { bytes, warnings }: Assembly): void {
  for (const warning of warnings) stderr.line(formatDiagnostic(warning));
  writeOutput(path, bytes);
}

function asTerminalText(bytes: Uint8Array): string {
  const text = decodeUtf8(bytes);
  if (text !== undefined && !text.includes("\0")) return escapeControls(text);
  throw usageFailure("the output is binary; name a file with -o, or pipe it");
}

function replaceFile(path: string, bytes: Uint8Array): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  const stream = existing && [stdout, stderr].find((standard) => standard.goesTo(existing));
  if (stream) {
    // Such as /dev/stdout. Replacing that file would lose what has been printed.
    stream.write(bytes);
    return;
  }
  if (existing && !existing.isFile()) {
    // A device or a pipe must be written to, not replaced.
    writeFileSync(path, bytes);
    return;
  }
  const target = followLinks(path);
  const draft = join(dirname(target), `.vm-${process.pid}-${Date.now()}.tmp`);
  try {
    writeFileSync(draft, bytes, { flag: "wx" });
    if (existing) chmodSync(draft, existing.mode & PERMISSIONS);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Where a symbolic link leads, even if no file is there yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}
