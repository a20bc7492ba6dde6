import { statSync, writeFileSync, type BigIntStats } from "node:fs";
import { escapeControls, formatDiagnostic, type Assembly } from "@vm/asm";
import { decodeUtf8 } from "@vm/binary";
import type { Sink } from "@vm/catalog";
import { blame, inputFailure, usageFailure } from "../errors.js";
import { claim, identityOf } from "./claims.js";
import { systemPath } from "./paths.js";
import { checkReplaceable, realTarget, replaceFile } from "./replace.js";
import { stderr, stdout, type OutputStream } from "./streams.js";

/**
 * The place for a result, which the option `flag` names. It is checked now, before any work is
 * done or another file written.
 */
export function openOutput(path: string | undefined, flag = "-o"): Sink {
  if (isPrinted(path)) return { write: print };
  blame(path, () => {
    const existing = statOf(path);
    if (existing?.isDirectory() ?? path.endsWith("/")) throw inputFailure(path, "it is a folder");
    if (existing && (!existing.isFile() || streamTo(existing))) return;
    claim(existing ? identityOf(existing) : realTarget(path), { path, flag });
    checkReplaceable(path, existing);
  });
  return { write: (bytes) => blame(path, () => writeFile(path, bytes)) };
}

/** Whether a result goes to standard output, as it does without a path or with `-`. */
export function isPrinted(path: string | undefined): path is undefined | "-" {
  return path === undefined || path === "-";
}

export function writeAssembly(output: Sink, { bytes, warnings }: Assembly): void {
  for (const warning of warnings) stderr.line(formatDiagnostic(warning));
  output.write(bytes);
}

/** Writes a result on standard output, unless it is binary and that is a terminal. */
export function print(bytes: Uint8Array): void {
  if (!stdout.isTerminal) return stdout.write(bytes);
  const text = decodeUtf8(bytes);
  if (text !== undefined && !text.includes("\0")) return stdout.write(escapeControls(text));
  throw usageFailure("the output is binary; name a file with -o, or pipe it");
}

function writeFile(path: string, bytes: Uint8Array): void {
  const existing = statOf(path);
  const stream = existing && streamTo(existing);
  if (stream) stream.write(bytes);
  // A device or a pipe must be written to, not replaced.
  else if (existing && !existing.isFile()) writeFileSync(systemPath(path), bytes);
  else replaceFile(path, bytes, existing);
}

/** A path such as /dev/stdout leads to a stream. Replacing that would lose what has been printed. */
function streamTo(file: BigIntStats): OutputStream | undefined {
  return [stdout, stderr].find((standard) => standard.goesTo(file));
}

function statOf(path: string): BigIntStats | undefined {
  return statSync(systemPath(path), { bigint: true, throwIfNoEntry: false });
}
