import { countOf, escapeControls, Source, SourceError } from "@vm/asm";
import { readWrittenBytes } from "@vm/catalog";
import { DumpError, NOTATIONS, type Dump, type DumpOptions } from "@vm/link";
import { inputFailure, oneLine } from "../errors.js";
import { nameOf, readInput } from "../io/read.js";
import { stderr } from "../io/streams.js";

const CHUNK_SIZE = 65536;
const LINE_FEED = 0x0a;

/** Reads the whole text before it gives a byte, since its last line may change how it is read. */
export function* readWritten(path: string, options: DumpOptions): Generator<Uint8Array> {
  const { name, bytes: file } = readInput(path);
  let dump: Dump | undefined;
  try {
    dump = readWrittenBytes(file, options);
  } catch (error) {
    throw error instanceof DumpError ? toSourceError(error, new Source(file, name)) : error;
  }
  if (!dump) {
    const reason =
      "these are not bytes written as text; leave out --hex, or name a notation with --as";
    throw inputFailure(name, reason);
  }
  const { bytes, warnings, alternatives } = dump;
  const base = dump.offsets ? `, with ${dump.offsets} offsets` : "";
  const doubts = alternatives.map((other) => `it could also be ${NOTATIONS[other]}: --as ${other}`);
  const notes = [
    `read ${countOf(bytes.length, "byte")} as ${NOTATIONS[dump.notation]}${base}`,
    ...[...warnings, ...doubts].map((warning) => `warning: ${warning}`),
  ];
  for (const note of notes) stderr.line(`${oneLine(name)}: ${escapeControls(note)}`);
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE);
}

function toSourceError({ notation, line, column, reason }: DumpError, source: Source): SourceError {
  const message = `${reason} (read as ${NOTATIONS[notation]}; --as names another notation)`;
  const place = { line, column, offset: 0, length: 1 };
  const location = { ...place, file: source.name, lineText: source.line(line) };
  return new SourceError([{ severity: "error", message, location }]);
}

/** Says so if the start of a capture that had errors is text which `--hex` can read. */
export function suggestHex(path: string, start: Uint8Array): void {
  try {
    const lines = start.subarray(0, start.lastIndexOf(LINE_FEED) + 1 || undefined);
    const dump = readWrittenBytes(lines);
    if (!dump?.bytes.length) return;
    stderr.line(`${oneLine(nameOf(path))}: this looks like ${NOTATIONS[dump.notation]}; try --hex`);
  } catch (error) {
    if (!(error instanceof DumpError)) throw error;
  }
}
