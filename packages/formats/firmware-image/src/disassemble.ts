import { decodeLatin1, joinLines, toBytes, toHex } from "@vm/binary";
import type { BytesLike, Line, PlaceOptions } from "@vm/binary";
import { SCANS, textFormatOf } from "./codec.js";
import { hex } from "./image.js";
import { RecordReader } from "./record-reader.js";
import { readRecords } from "./records.js";

/** Lists the data of each record of a HEX or S-record file at its full address, in the file's order. */
export function disassemble(input: BytesLike, { places }: PlaceOptions = {}): string {
  const bytes = toBytes(input);
  const scan = SCANS[textFormatOf(bytes)];
  const { entry } = readRecords(bytes, scan);
  const lines: Line[] = [];
  const reader = new RecordReader(bytes);
  scan(reader, (address, start, end) => {
    const data = reader.record.subarray(start, end);
    const letters = decodeLatin1(data).replace(/[^ -~]/g, ".");
    lines.push({
      path: `records[${reader.index}]`,
      text: `${address.toString(16).padStart(8, "0")}  ${toHex(data, " ")}  ${letters}`,
    });
  });
  if (entry !== undefined) lines.push(`entry ${hex(entry)}`);
  return joinLines(lines, places);
}
