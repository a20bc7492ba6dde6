import type { Bytes } from "@vm/binary";
import { checkAddresses, checkInteger } from "./checks.js";
import { hex, type Image } from "./image.js";
import type { RecordReader } from "./record-reader.js";
import { DEFAULT_RECORD_SIZE, NO_DATA, RecordWriter, type RecordOptions } from "./record-writer.js";
import type { Place } from "./records.js";

// A record is ":", then a count of its data, a 16-bit offset, a type, the data and a checksum.

enum Type {
  Data,
  EndOfFile,
  ExtendedSegmentAddress,
  StartSegmentAddress,
  ExtendedLinearAddress,
  StartLinearAddress,
}

/** How many bytes of data each type has, where that is fixed. */
const DATA_SIZES = [undefined, 0, 2, 4, 2, 4];
/** The types with which a micro:bit's file holds the programs of several boards. */
const UNIVERSAL_HEX_TYPES = [0x0a, 0x0b, 0x0c, 0x0d, 0x0e];
const TYPE_AT = 3;
const DATA_AT = 4;
const UNCOUNTED = 5;
const CHECKSUM_TOTAL = 0;
const MAX_RECORD_SIZE = 255;
/** How many addresses a record's offset reaches. */
const BANK_SIZE = 0x10000;
/** An 8086 segment starts at this many times its number. */
const PARAGRAPH_SIZE = 16;

export function scanIntelHex(reader: RecordReader, place: Place): Omit<Image, "segments"> {
  let base = 0;
  let isSegmented = false;
  let entry: number | undefined;
  const setEntry = (address: number): void => {
    if (entry !== undefined && entry !== address) {
      reader.fail("invalid", `the entry point is ${hex(address)} here, but ${hex(entry)} before`);
    }
    entry = address;
  };

  while (reader.next()) {
    const type = readRecord(reader);
    const offset = reader.number(1, TYPE_AT);
    const end = reader.length - 1;
    switch (type) {
      case Type.Data: {
        // As on an 8086, an offset wraps around within its segment.
        const wrap = isSegmented ? Math.min(end, DATA_AT + BANK_SIZE - offset) : end;
        place(base + offset, DATA_AT, wrap);
        if (wrap < end) place(base, wrap, end);
        break;
      }
      case Type.ExtendedSegmentAddress:
      case Type.ExtendedLinearAddress:
        isSegmented = type === Type.ExtendedSegmentAddress;
        base = reader.number(DATA_AT, end) * (isSegmented ? PARAGRAPH_SIZE : BANK_SIZE);
        break;
      case Type.StartSegmentAddress:
        setEntry(
          reader.number(DATA_AT, DATA_AT + 2) * PARAGRAPH_SIZE + reader.number(DATA_AT + 2, end),
        );
        break;
      case Type.StartLinearAddress:
        setEntry(reader.number(DATA_AT, end));
        break;
      case Type.EndOfFile: {
        // Files for 8-bit processors have their entry point here.
        if (offset !== 0) entry ??= offset;
        const { line } = reader;
        if (reader.next()) reader.fail("invalid", `the file goes on after its end in line ${line}`);
        return entry === undefined ? {} : { entry };
      }
    }
  }
  return reader.failUnfinished("an end-of-file record (:00000001FF)");
}

function readRecord(reader: RecordReader): Type {
  reader.character(":", 'the ":" that starts an Intel HEX record');
  reader.readBytes(UNCOUNTED, CHECKSUM_TOTAL);
  const { record } = reader;
  const type = record[TYPE_AT];
  if (type === Type.Data) return type;
  const subject = `a record of type ${type.toString(16).toUpperCase().padStart(2, "0")}`;
  const size = DATA_SIZES.at(type);
  if (size === undefined) {
    const owner = UNIVERSAL_HEX_TYPES.includes(type)
      ? ", but of the micro:bit's Universal Hex"
      : "";
    reader.fail("unsupported", `${subject} is no part of Intel HEX${owner}`);
  }
  if (record[0] !== size) {
    reader.fail("invalid", `${subject} must have ${size} bytes of data, not ${record[0]}`);
  }
  if (type !== Type.EndOfFile && reader.number(1, TYPE_AT) !== 0) {
    reader.fail("invalid", `${subject} must have 0000 in its address field`);
  }
  return type;
}

export function writeIntelHex(image: Image, options: RecordOptions): Bytes {
  const { recordSize = DEFAULT_RECORD_SIZE } = options;
  checkInteger("recordSize", recordSize, 1, MAX_RECORD_SIZE);
  checkAddresses(image, 4, "Intel HEX");
  const writer = new RecordWriter(CHECKSUM_TOTAL, options.lineEnding);
  const begin = (type: Type, offset: number, size: number): void => {
    writer.begin(":");
    writer.number(size, 1);
    writer.number(offset, 2);
    writer.number(type, 1);
  };
  const writeValue = (type: Type, value: number): void => {
    const size = DATA_SIZES[type] ?? 0;
    begin(type, 0, size);
    writer.number(value, size);
    writer.end(NO_DATA);
  };

  let bank = 0;
  for (const { address, data } of image.segments) {
    for (let at = 0; at < data.length;) {
      if ((address + at) >>> 16 !== bank) {
        bank = (address + at) >>> 16;
        writeValue(Type.ExtendedLinearAddress, bank);
      }
      // Readers disagree about a record that leaves its bank, so none does.
      const offset = (address + at) % BANK_SIZE;
      const size = Math.min(recordSize, data.length - at, BANK_SIZE - offset);
      begin(Type.Data, offset, size);
      writer.end(data.subarray(at, at + size));
      at += size;
    }
  }
  if (image.entry !== undefined) writeValue(Type.StartLinearAddress, image.entry);
  writeValue(Type.EndOfFile, 0);
  return writer.finish();
}
