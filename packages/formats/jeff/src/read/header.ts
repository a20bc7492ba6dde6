import { Reader, type SpanOptions } from "@vm/binary";
import { ENDIANNESSES, FLOAT_ORDER_SHIFT, FORMAT_VERSION, MAGIC } from "../flags.js";
import { defaultMaxItems } from "../limits.js";
import type { ByteOrder, JeffFile } from "../model/index.js";
import { hex, Input, type Pointer } from "./input.js";

/** What reading a file may cost. */
export interface Limits {
  /**
   * The characters it may expand to. An array element is 8, and an attribute 32 besides its name
   * and data. Default: 2^22, and 32 for each byte.
   */
  maxItems?: number;
}

/** The file header, up to the offsets of the classes. */
export interface Header {
  options: number;
  fileVersion: JeffFile["fileVersion"];
  packageCount: number;
  internalClassCount: number;
  classCount: number;
  fieldCount: number;
  methodCount: number;
  attributeSection: Pointer;
  symbolicData: Pointer;
  dataPool: Pointer;
  signature: Pointer;
}

export const HEADER_SIZE = 44;

/** Reads the fields that have no byte order, and returns a reader for the rest. */
export function startReading(bytes: Uint8Array, options: Limits & SpanOptions): Input {
  const reader = new Reader(bytes, { spans: options.spans });
  const byteOrder = reader.field("header", readStart);
  const maxItems = options.maxItems ?? defaultMaxItems(bytes.length);
  const scratch = new DataView(new ArrayBuffer(8));
  const context = { byteOrder, maxItems, items: 0, scratch };
  const input = new Input(bytes, context, options.spans);
  input.offset = reader.offset;
  return input;
}

function readStart(reader: Reader): ByteOrder {
  reader.magic(MAGIC, "magic");
  const major = reader.u8("formatVersionMajor");
  const minor = reader.u8("formatVersionMinor");
  if (major !== FORMAT_VERSION.major || minor !== FORMAT_VERSION.minor) {
    const reason = `expected version 1.0 of the format, found ${major}.${minor}`;
    reader.fail("unsupported", reason, MAGIC.length, "formatVersionMajor");
  }
  const flags = reader.u8("byteOrder");
  const floats =
    ENDIANNESSES.at(flags >> FLOAT_ORDER_SHIFT) ??
    reader.fail("invalid", `unknown flags in ${hex(flags)}`, reader.offset - 1, "byteOrder");
  return { integers: ENDIANNESSES[flags % ENDIANNESSES.length], floats };
}

export function readHeader(input: Input): Header {
  const options = input.u8("options");
  const length = input.u32("fileLength");
  if (length !== input.end) {
    const reason = `the header gives the file ${length} bytes, but it has ${input.end}`;
    input.fail(
      length > input.end ? "truncated" : "invalid",
      reason,
      input.offset - 4,
      "fileLength",
    );
  }
  const version = input.u16("fileVersion");
  const packageCount = input.u16("packageCount");
  const internalClassCount = input.u16("internalClassCount");
  const classCount = input.u16("classCount");
  if (classCount < internalClassCount) {
    const reason = `expected at least the ${internalClassCount} internal classes, found ${classCount}`;
    input.fail("invalid", reason, input.offset - 2, "classCount");
  }
  return {
    options,
    fileVersion: { major: version >> 8, minor: version & 0xff },
    packageCount,
    internalClassCount,
    classCount,
    fieldCount: input.u32("fieldCount"),
    methodCount: input.u32("methodCount"),
    attributeSection: sectionOffset(input, "attributeSection"),
    symbolicData: sectionOffset(input, "symbolicData"),
    dataPool: sectionOffset(input, "constantDataPool"),
    signature: sectionOffset(input, "signature"),
  };
}

/** It is checked later, from outside the header, so its name is the whole path. */
function sectionOffset(input: Input, name: string): Pointer {
  return { ...input.fileOffset(name), name: `header.${name}` };
}
