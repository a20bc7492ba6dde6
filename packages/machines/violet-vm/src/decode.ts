import { Reader, toBytes, type BytesLike, type SpanOptions } from "@vm/binary";
import { sizeOf } from "./code.js";
import { checksumOf, FRAME_END, FRAME_START, hexOf, isModelled } from "./model.js";
import { MAX_FRAME_SIZE, MAX_PROGRAM_SIZE, OPERATION_CODES } from "./model.js";
import { RESPONSE_END, RESPONSE_START } from "./model.js";
import type { Frame, Operation, ProgramItem, VioletResponse } from "./model.js";
import { splitProgram } from "./survey.js";

const LENGTH_SIZE = 3;
const HEADER_SIZE = 1 + LENGTH_SIZE;
const FOOTER_SIZE = 1 + FRAME_END.length;

/** Reads a server's response, or a frame by itself. Bad input throws a `DecodeError`. */
export function decode(input: BytesLike, options: SpanOptions = {}): VioletResponse {
  const bytes = toBytes(input);
  const reader = new Reader(bytes, { spans: options.spans });
  const response: VioletResponse = { operations: [] };
  const { operations } = response;
  if (bytes.length > 0 && isModelled(bytes[0])) response.form = "unmarked";
  else readStart(reader);

  reader.path.push("operations");
  while (reader.remaining > 0 && bytes[reader.offset] !== RESPONSE_END) {
    operations.push(reader.field(operations.length, readOperation));
  }
  reader.path.pop();

  if (reader.remaining === 0) {
    if (response.form && operations.length === 1 && operations[0].type === "frame") {
      return { operations, form: "frame" };
    }
    reader.fail("truncated", "the response lacks its closing 0xff", reader.offset, "end");
  }
  reader.u8("end");
  const trailer = reader.rest("trailer");
  return trailer ? { ...response, trailer } : response;
}

function readStart(reader: Reader): void {
  const first = reader.u8("start");
  if (first === RESPONSE_START) return;
  const reason = `expected 0x7f for a response or 0x05 for a frame, found 0x${hexOf(first, 2)}`;
  reader.fail("bad-magic", reason, 0, "start");
}

function readOperation(reader: Reader): Operation {
  const code = reader.u8("code");
  const lengthAt = reader.take(LENGTH_SIZE, "length");
  const length = reader.view.getUint32(lengthAt - 1) & 0xffffff;
  const refuseLength = (reason: string): never =>
    reader.fail("invalid", reason, lengthAt, "length");
  if (length > reader.remaining) {
    const reason = `the operation has ${length} bytes, but ${reader.remaining} remain`;
    reader.fail("truncated", reason, lengthAt, "length");
  }

  return reader.region(length, (): Operation => {
    switch (code) {
      case OPERATION_CODES.delay:
        if (length !== 1) refuseLength(`a delay has 1 byte, not ${length}`);
        return { type: "delay", units: reader.u8("units") };
      case OPERATION_CODES.sources: {
        const id = reader.u32("id");
        return { type: "sources", id, values: reader.bytes(reader.remaining, "values") };
      }
      case OPERATION_CODES.frame:
        if (length > MAX_FRAME_SIZE) {
          refuseLength(`a rabbit takes a frame of up to ${MAX_FRAME_SIZE} bytes, not ${length}`);
        }
        return readFrame(reader);
      case OPERATION_CODES.leave:
        if (length !== 4) refuseLength(`the id of the frame to leave has 4 bytes, not ${length}`);
        return { type: "leave", id: reader.u32("id") };
      default:
        return { type: "other", code, data: reader.bytes(length, "data") };
    }
  });
}

function readFrame(reader: Reader): Frame {
  const start = reader.offset - HEADER_SIZE;
  reader.magic(FRAME_START, "magic");
  // The footer is found from the operation's length, since spare bytes may precede it.
  const frame = reader.region(Math.max(0, reader.remaining - FOOTER_SIZE), readContent);
  const checksumAt = reader.offset;
  const found = reader.u8("checksum");
  reader.magic(FRAME_END, "endMagic");

  const lack = checksumOf(reader.source.subarray(start, reader.offset));
  if (lack === 0) return frame;
  const isAsSpecified =
    checksumOf(reader.source.subarray(start + HEADER_SIZE, reader.offset)) === 0;
  const hint = isAsSpecified ? ", which leaves the operation's code and length out of the sum" : "";
  const reason = `expected 0x${hexOf((found + lack) & 0xff, 2)}, found 0x${hexOf(found, 2)}${hint}`;
  return reader.fail("checksum", reason, checksumAt, "checksum");
}

function readContent(reader: Reader): Frame {
  const id = reader.u32("id");
  const transition = reader.u8("transition");
  const program = readProgram(reader);
  const music = readMusic(reader);
  const spare = reader.rest("spare");
  return { type: "frame", id, transition, program, music, ...(spare && { spare }) };
}

function readProgram(reader: Reader): ProgramItem[] {
  const sizeAt = reader.offset;
  const size = reader.u32("programSize");
  if (size > reader.remaining) {
    const reason = `the program has ${size} bytes, but ${reader.remaining} remain in the frame`;
    reader.fail("truncated", reason, sizeAt, "programSize");
  }
  if (size > MAX_PROGRAM_SIZE) {
    const reason = `addresses reach ${MAX_PROGRAM_SIZE} bytes of program, not ${size}`;
    reader.fail("invalid", reason, sizeAt, "programSize");
  }
  const items = splitProgram(reader.source.subarray(reader.offset, reader.offset + size));
  reader.path.push("program");
  for (const [index, item] of items.entries()) reader.take(sizeOf(item), index);
  reader.path.pop();
  return items;
}

function readMusic(reader: Reader): Uint8Array[] {
  const count = reader.u32("musicCount");
  const room = reader.remaining - 4 * count;
  let previous = 0;
  const sizes = reader.list("musicEnds", count, 4, () => {
    const end = reader.u32();
    if (end < previous || end > room) {
      const reason = `expected an end from ${previous} to ${room}, found ${end}`;
      reader.fail("invalid", reason, reader.offset - 4);
    }
    const size = end - previous;
    previous = end;
    return size;
  });
  return reader.field("music", () => sizes.map((size, index) => reader.bytes(size, index)));
}
