import type { Reader } from "@vm/binary";
import {
  CENTRAL_SIGNATURE,
  dataOffset,
  END64_SIGNATURE,
  END64_SIZE,
  END_SIGNATURE,
  END_SIZE,
  hasSignature,
  LOCAL_SIGNATURE,
  LOCAL_SIZE,
  LONGEST_FIELD,
} from "./records.js";

/** Where the central directory lies. */
export interface Directory {
  start: number;
  end: number;
  /** How many bytes come before the archive's own offset 0, such as a launching script. */
  prefix: number;
  /** Where the plain end record is. */
  endRecord: number;
}

/**
 * Finds the directory through the archive's end record. Bytes may follow that record, such as a
 * newline from a download or zeros that fill a block. Undefined if the archive has no end.
 */
export function findDirectory(reader: Reader): Directory | undefined {
  const last = reader.end - END_SIZE;
  // A file that does not start as an archive is searched only as far back as other tools search.
  const first = hasSignature(reader, 0, LOCAL_SIGNATURE) ? 0 : Math.max(0, last - LONGEST_FIELD);
  for (let offset = last; offset >= first; offset--) {
    if (!hasSignature(reader, offset, END_SIGNATURE)) continue;
    const directory = readEnd(reader, offset);
    const endsFile = reader.view.getUint16(offset + END_SIZE - 2, true) === last - offset;
    if (!endsFile && offset > 0 && !hasSignature(reader, directory.start, CENTRAL_SIGNATURE)) {
      continue;
    }
    return isStoredEntry(reader, directory.prefix) ? undefined : directory;
  }
  return undefined;
}

function readEnd(reader: Reader, plain: number): Directory {
  const isWide = hasSignature(reader, plain - END64_SIZE, END64_SIGNATURE);
  const end = isWide ? plain - END64_SIZE : plain;
  // The counts of entries come first. They are not needed, and older tools let them overflow.
  reader.offset = end + (isWide ? 40 : 12);
  const [size, offset] = isWide
    ? [reader.u64(), reader.u64()].map(Number)
    : [reader.u32(), reader.u32()];
  return { start: end - size, end, prefix: end - size - offset, endRecord: plain };
}

/**
 * Whether the data of another archive's entry starts at an offset. A jar that is cut short must
 * not pass for the jar that it holds.
 */
function isStoredEntry(reader: Reader, start: number): boolean {
  const first = Math.max(0, start - LOCAL_SIZE - 2 * LONGEST_FIELD);
  for (let offset = start - LOCAL_SIZE; offset >= first; offset--) {
    if (dataOffset(reader, offset) === start) return true;
  }
  return false;
}
