import { countOf, escapeControls, Source, SourceError } from "@vm/asm";
import { readWrittenBytes } from "@vm/catalog";
import { DumpError, NOTATIONS, type Dump, type Notation, type OffsetBase } from "@vm/link/dump";
import { inputFailure, oneLine, toFailure, usageFailure } from "../errors.js";
import { nameOf, readInput } from "../io/read.js";
import { stderr } from "../io/streams.js";

const CHUNK_SIZE = 65536;
const LINE_FEED = 0x0a;

/** Reads the whole text before it gives a byte, since its last line may change how it is read. */
export async function readWritten(
  path: string,
  named: string | undefined,
  offsets: OffsetBase | undefined,
): Promise<Uint8Array[]> {
  const notations = Object.keys(NOTATIONS) as Notation[];
  const notation = notations.find((each) => each === named);
  if (named !== notation)
    throw usageFailure(`--as takes one of ${notations.join(", ")}, not "${String(named)}"`);
  const { name, bytes: file } = readInput(path);
  let dump: Dump | undefined;
  try {
    dump = await readWrittenBytes(file, { notation, offsets });
  } catch (error) {
    const isPlaced = error instanceof DumpError;
    throw toFailure(isPlaced ? toSourceError(error, new Source(file, name)) : error, name);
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
  return Array.from({ length: Math.ceil(bytes.length / CHUNK_SIZE) }, (_, index) =>
    bytes.subarray(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE),
  );
}

function toSourceError({ notation, line, column, reason }: DumpError, source: Source): SourceError {
  const message = `${reason} (read as ${NOTATIONS[notation]}; --as names another notation)`;
  const place = { line, column, offset: 0, length: 1 };
  const location = { ...place, file: source.name, lineText: source.line(line) };
  return new SourceError([{ severity: "error", message, location }]);
}

/** Says so if the start of a capture that had errors is text which `--hex` can read. */
export async function suggestHex(path: string, start: Uint8Array): Promise<void> {
  try {
    const lines = start.subarray(0, start.lastIndexOf(LINE_FEED) + 1 || undefined);
    const dump = await readWrittenBytes(lines);
    if (!dump?.bytes.length) return;
    stderr.line(`${oneLine(nameOf(path))}: this looks like ${NOTATIONS[dump.notation]}; try --hex`);
  } catch (error) {
    if (!(error instanceof DumpError)) throw error;
  }
}
