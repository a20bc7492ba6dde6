import type { Reader, Writer } from "@vm/binary";
import type { Generation, Image } from "./model.js";

/** What a preamble announces. */
export interface ImageKind {
  type: Image["type"];
  generation: Generation;
  preamble: number;
  /** The major number of a listing's `VERSION`. */
  version: number;
}

export const IMAGE_KINDS: readonly ImageKind[] = [
  { type: "program", generation: "edpy", preamble: 0x609f, version: 6 },
  { type: "program", generation: "original", preamble: 0xf120, version: 2 },
  { type: "firmware", generation: "edpy", preamble: 0xe01f, version: 14 },
  { type: "firmware", generation: "original", preamble: 0xac20, version: 2 },
];

/** Addresses in a program count from the end of the preamble. */
export const PREAMBLE_SIZE = 2;
/** The preamble, the length and the CRC. */
export const ENVELOPE_SIZE = 6;
export const MAX_DATA_SIZE = 0xffff;
export const PAD = 0xff;
export const EVENT_SIZE = 5;
/** Where a program's event table starts. */
export const TABLE_ADDRESS = 8;
export const CRC_POLYNOMIAL = 0x1021;

export function kindOf({ type, generation }: Image): ImageKind | undefined {
  return IMAGE_KINDS.find((kind) => kind.type === type && kind.generation === generation);
}

/** The address of the first token. Only the EdPy generation ends its table with two zeros. */
export function codeAddress(generation: Generation, eventCount: number): number {
  return TABLE_ADDRESS + EVENT_SIZE * eventCount + (generation === "edpy" ? 2 : 0);
}

/** The robot refuses data of these lengths. */
export function needsPad(generation: Generation, length: number): boolean {
  return generation === "edpy" && length % 256 === 254;
}

/** CRC-16/CCITT-FALSE. */
export function crc16(bytes: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = shiftCrc(crc);
  }
  return crc;
}

export function shiftCrc(crc: number): number {
  return ((crc << 1) ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0)) & 0xffff;
}

export function formatHex(value: number, digits = 4): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

/** Checks all but the data's meaning, and leaves the reader at the data. */
export function readEnvelope(reader: Reader): ImageKind {
  const preamble = reader.u16("preamble");
  const kind = IMAGE_KINDS.find((known) => known.preamble === preamble);
  if (!kind) {
    const known = IMAGE_KINDS.map((each) => formatHex(each.preamble)).join(", ");
    reader.fail(
      "bad-magic",
      `expected one of ${known}; found ${formatHex(preamble)}`,
      0,
      "preamble",
    );
  }
  const length = reader.u16("length");
  const stated = reader.u16("crc");
  const { remaining, source } = reader;
  const sizes = `the header announces ${length} bytes of data, but ${remaining} follow`;
  if (remaining < length) reader.fail("truncated", sizes, source.length, "data");
  if (remaining > length) reader.fail("invalid", sizes, ENVELOPE_SIZE + length, "data");
  const actual = crc16(source.subarray(ENVELOPE_SIZE));
  if (actual !== stated) {
    const reason = `the header has the CRC ${formatHex(stated)}, but the data's is ${formatHex(actual)}`;
    reader.fail("checksum", reason, ENVELOPE_SIZE - 2, "crc");
  }
  if (needsPad(kind.generation, length)) {
    const reason = `the robot refuses data of ${length} bytes; it needs the pad byte 0xff`;
    reader.fail("invalid", reason, PREAMBLE_SIZE, "length");
  }
  return kind;
}

export function writeEnvelope(writer: Writer, kind: ImageKind, unpadded: Uint8Array): void {
  const data = new Uint8Array(unpadded.length + Number(needsPad(kind.generation, unpadded.length)));
  data.fill(PAD).set(unpadded);
  writer.u16(kind.preamble);
  writer.u16(data.length, "length");
  writer.u16(crc16(data));
  writer.bytes(data);
}
