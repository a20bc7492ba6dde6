import { decodeLatin1, EncodeError, encodeLatin1, type Bytes } from "@vm/binary";
import { checkAddresses, checkInteger, highestAddress } from "./checks.js";
import type { Image } from "./image.js";
import type { RecordReader } from "./record-reader.js";
import { DEFAULT_RECORD_SIZE, NO_DATA, RecordWriter, type RecordOptions } from "./record-writer.js";
import type { Place } from "./records.js";

// A record is "S" and its type, then a count of the rest, an address, the data and a checksum.

/** How S-records are written. */
export interface SRecordOptions extends RecordOptions {
  /** The bytes of an address: 2 for S1 records, 3 for S2, 4 for S3. Default: the fewest that do. */
  addressSize?: 2 | 3 | 4;
}

type Role = "header" | "data" | "count" | "end";

/** The records from S0 to S9. S4 is reserved. */
const TYPES: ([role: Role, addressSize: number] | undefined)[] = [
  ["header", 2],
  ["data", 2],
  ["data", 3],
  ["data", 4],
  undefined,
  ["count", 2],
  ["count", 3],
  ["end", 4],
  ["end", 3],
  ["end", 2],
];
const UNCOUNTED = 1;
const CHECKSUM_TOTAL = 0xff;
/** The most bytes of address and data, which the count covers together with the checksum. */
const MAX_CONTENT_SIZE = 254;

export function scanSRecords(reader: RecordReader, place: Place): Omit<Image, "segments"> {
  const facts: Omit<Image, "segments"> = {};
  let dataRecords = 0;
  let endLine: number | undefined;
  let lastRole: Role | undefined;

  while (reader.next()) {
    reader.character("Ss", 'the "S" that starts an S-record');
    const type = reader.character("0123456789", "the digit of a record's type");
    const [role, addressSize] = TYPES[type] ?? reader.fail("unsupported", "S4 is a reserved type");
    if (endLine !== undefined && role !== "count") {
      reader.fail("invalid", `the file goes on after its end in line ${endLine}`);
    }
    reader.readBytes(UNCOUNTED, CHECKSUM_TOTAL);
    const start = 1 + addressSize;
    const end = reader.length - 1;
    if (end < start)
      reader.fail("invalid", `an S${type} record needs ${addressSize} address bytes`);
    const address = reader.number(1, start);

    if (role === "data") {
      place(address, start, end);
      dataRecords++;
    } else if (role === "header") {
      if (end > start) facts.header ??= decodeLatin1(reader.record, start, end);
    } else if (role === "count") {
      checkCount(reader, dataRecords);
    } else {
      if (end > start) reader.fail("invalid", `an S${type} record must have no data`);
      // The record is needed as an end, so a file without an entry point has zero here.
      if (address !== 0) facts.entry = address;
      endLine = reader.line;
    }
    lastRole = role;
  }
  // A count shows as well as an end does that nothing is missing.
  if (lastRole === "end" || lastRole === "count") return facts;
  return reader.failUnfinished("an end record (S7, S8 or S9) or a count (S5 or S6)");
}

/** Some tools give the count more bytes than its type has, and some let it wrap around. */
function checkCount(reader: RecordReader, dataRecords: number): void {
  const end = reader.length - 1;
  const count = reader.number(1, end);
  if (count === dataRecords % 256 ** (end - 1)) return;
  reader.fail("invalid", `this counts ${count} data records, but the file has ${dataRecords}`);
}

export function writeSRecords(image: Image, options: SRecordOptions): Bytes {
  const { recordSize = DEFAULT_RECORD_SIZE, addressSize = sizeFor(highestAddress(image)) } =
    options;
  checkInteger("addressSize", addressSize, 2, 4);
  checkInteger("recordSize", recordSize, 1, MAX_CONTENT_SIZE - addressSize);
  checkAddresses(image, addressSize, `S${addressSize - 1} records`);
  const writer = new RecordWriter(CHECKSUM_TOTAL, options.lineEnding);
  const recordsOf = (role: Role, size: number): ((address: number, data: Uint8Array) => void) => {
    const mark = `S${TYPES.findIndex((type) => type?.[0] === role && type[1] === size)}`;
    return (address, data) => {
      writer.begin(mark);
      writer.number(size + data.length + 1, 1);
      writer.number(address, size);
      writer.end(data);
    };
  };

  recordsOf("header", 2)(0, encodeHeader(image.header));
  const writeData = recordsOf("data", addressSize);
  let count = 0;
  for (const { address, data } of image.segments) {
    for (let at = 0; at < data.length; at += recordSize, count++) {
      writeData(address + at, data.subarray(at, at + recordSize));
    }
  }
  if (sizeFor(count) < 4) recordsOf("count", sizeFor(count))(count, NO_DATA);
  recordsOf("end", addressSize)(image.entry ?? 0, NO_DATA);
  return writer.finish();
}

function sizeFor(value: number): number {
  if (value <= 0xffff) return 2;
  return value <= 0xffffff ? 3 : 4;
}

function encodeHeader(header: unknown = ""): Uint8Array {
  const room = MAX_CONTENT_SIZE - 2;
  const bytes = typeof header === "string" ? encodeLatin1(header) : undefined;
  if (bytes && bytes.length <= room) return bytes;
  throw new EncodeError("header", `expected at most ${room} characters of Latin-1 text`);
}
