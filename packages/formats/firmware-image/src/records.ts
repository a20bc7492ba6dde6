import type { Span } from "@vm/binary";
import { ADDRESSES_32, hex, type Image } from "./image.js";
import { RecordReader } from "./record-reader.js";
import { joinPieces, type Piece } from "./segments.js";

/** Takes the bytes from `start` to `end` of the current record, which belong at an address. */
export type Place = (address: number, start: number, end: number) => void;

/** Reads all the records of one format, and returns what they say beside their data. */
export type Scan = (reader: RecordReader, place: Place) => Omit<Image, "segments">;

/** Reads a text format into segments. */
export function readRecords(bytes: Uint8Array, scan: Scan, spans?: Span[]): Image {
  const reader = new RecordReader(bytes, spans);
  const { record } = reader;
  // All data goes here in the order of the file. Records that follow on from each other are a run.
  const pool = new Uint8Array(bytes.length >> 1);
  const runs: { address: number; start: number }[] = [];
  let used = 0;
  let nextAddress = -1;

  const facts = scan(reader, (address, start, end) => {
    if (address !== nextAddress) runs.push({ address, start: used });
    nextAddress = address + end - start;
    if (nextAddress > ADDRESSES_32) {
      reader.fail("invalid", `the data at ${hex(address)} runs past the last address, 0xffffffff`);
    }
    const shift = used - start;
    for (let at = start; at < end; at++) pool[at + shift] = record[at];
    used = end + shift;
  });

  const pieces = runs.map(({ address, start }, index): Piece => {
    return { address, data: pool.subarray(start, runs.at(index + 1)?.start ?? used) };
  });
  const segments = joinPieces(pieces, ({ address }) => refuseOverlap(bytes, scan, address));
  return { segments, ...facts };
}

/** Reads the file again to find two lines that give an address, so that a sound file need keep none. */
function refuseOverlap(bytes: Uint8Array, scan: Scan, shared: number): never {
  const reader = new RecordReader(bytes);
  let firstLine: number | undefined;
  const reason = (): string => `the data at ${hex(shared)} overlaps that of line ${firstLine ?? 0}`;
  scan(reader, (address, start, end) => {
    if (shared < address || shared >= address + end - start) return;
    if (firstLine !== undefined) reader.fail("invalid", reason());
    firstLine = reader.line;
  });
  return reader.fail("invalid", reason());
}
