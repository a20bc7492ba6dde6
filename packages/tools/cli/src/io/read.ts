import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { isText } from "@vm/asm";
import { identify, identifyArchive, type NamedBytes } from "@vm/catalog";
import { blame, inputFailure } from "../errors.js";
import { claim, identityOf } from "./claims.js";
import { systemPath } from "./paths.js";
import { readSome, STDIN } from "./streams.js";

/** A file of more bytes than this is looked at before it is read whole. */
const LARGE = 64 * 2 ** 20;
/** What is looked at of each end. A zip's end record lies within the last 64 KiB and 22 bytes. */
const SAMPLE_SIZE = 2 ** 17;
const LONGEST_STREAM = 2 ** 30;

/** Reads a file, or standard input for `-`. */
export function readInput(path: string): NamedBytes {
  return read(path, () => undefined);
}

/**
 * As {@link readInput}, for a file whose system has yet to be found. Of a large file or an endless
 * one that belongs to none, such as a film or /dev/zero, this gives only a sample that says so.
 */
export function readCandidate(path: string): NamedBytes {
  return read(path, (sample) => (isKnown(sample) ? undefined : sample));
}

/** The bytes of a file or of standard input, as they come. */
export function* readChunks(path: string): Generator<Uint8Array> {
  const descriptor = blame(path, () => openInput(path));
  try {
    yield* chunksOf(descriptor, nameOf(path));
  } finally {
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}

export function nameOf(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** Notes that an open file is an input, so that no result is written over it. */
export function claimInput(descriptor: number, path: string): void {
  const stats = fstatSync(descriptor, { bigint: true });
  if (stats.isFile()) claim(identityOf(stats), { path: nameOf(path) });
}

function openInput(path: string): number {
  return path === "-" ? STDIN : openSync(systemPath(path), "r");
}

/** `settle` sees a sample of a large file, and may give what to return in the place of the whole. */
function read(path: string, settle: (sample: NamedBytes) => NamedBytes | undefined): NamedBytes {
  const name = nameOf(path);
  return blame(name, () => {
    const descriptor = openInput(path);
    try {
      claimInput(descriptor, path);
      const stats = fstatSync(descriptor);
      if (!stats.isFile()) return readStream(descriptor, name, settle);
      const sample = stats.size > LARGE ? sampleOf(descriptor, stats.size) : undefined;
      return (
        (sample && settle({ name, bytes: sample })) ?? { name, bytes: readFileSync(descriptor) }
      );
    } finally {
      if (descriptor !== STDIN) closeSync(descriptor);
    }
  });
}

function sampleOf(descriptor: number, size: number): Uint8Array {
  const sample = new Uint8Array(2 * SAMPLE_SIZE);
  readSync(descriptor, sample, 0, SAMPLE_SIZE, 0);
  readSync(descriptor, sample, SAMPLE_SIZE, SAMPLE_SIZE, size - SAMPLE_SIZE);
  return sample;
}

/** A pipe or a device, which may never end. */
function readStream(
  descriptor: number,
  name: string,
  settle: (sample: NamedBytes) => NamedBytes | undefined,
): NamedBytes {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunksOf(descriptor, name)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > LONGEST_STREAM) throw inputFailure(name, "it goes on for more than 1 GiB");
    if (size <= LARGE || size - chunk.length > LARGE) continue;
    const sample = { name, bytes: Buffer.concat(chunks, SAMPLE_SIZE) };
    const settled = settle(sample);
    if (settled) return settled;
    if (!isKnown(sample) && !isText(sample.bytes)) {
      throw inputFailure(name, "it goes on for more than 64 MiB, and starts as no known file does");
    }
  }
  return { name, bytes: Buffer.concat(chunks) };
}

function* chunksOf(descriptor: number, name: string): Generator<Uint8Array> {
  const next = (): Uint8Array => blame(name, () => readSome(descriptor));
  for (let bytes = next(); bytes.length > 0; bytes = next()) yield bytes;
}

function isKnown(file: NamedBytes): boolean {
  return (identify(file.bytes, file.name) ?? identifyArchive(file)) !== undefined;
}
