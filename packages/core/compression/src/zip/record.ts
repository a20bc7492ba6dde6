import { Reader, type Bytes } from "@vm/binary";
import type { Placed } from "./entry.js";
import { dataOffset, HAS_DESCRIPTOR, LOCAL_SIZE } from "./records.js";

/** The fields of an entry's two headers, as they are stored. `readRecord` of an entry returns it. */
export interface ZipRecord {
  /** The name as it was decoded. */
  name: string;
  /** The name as it is stored. */
  nameBytes: Bytes;
  /** The system that made the entry in the high byte, which is 3 for Unix, and a version. */
  versionMadeBy: number;
  /** The version of the format that reading it takes, times ten. */
  versionNeeded: number;
  /** Its general-purpose flags. */
  flags: number;
  /** 0 if it is stored, and 8 if it is deflated. */
  method: number;
  /** The MS-DOS date in the high 16 bits, and the time in the low ones. */
  time: number;
  /** The stated CRC-32 of its content. */
  checksum: number;
  /** Bit 0 marks text. */
  internalAttributes: number;
  /** The MS-DOS attributes in the low byte, and any Unix mode in the high 16 bits. */
  externalAttributes: number;
  /** The extra fields in the directory. */
  extra: Bytes;
  /** The extra fields before its data. */
  localExtra: Bytes;
  /** Its comment. */
  comment: Bytes;
  /**
   * Its stored bytes, as a view of the archive. Absent unless their stated size ends just where the
   * next part of the archive starts.
   */
  data?: Uint8Array;
}

/** A descriptor may lack its signature, and has sizes of 32 or 64 bits. */
const DESCRIPTOR_SIZES = [12, 16, 20, 24];

export function readRecord(bytes: Uint8Array, entry: Placed): ZipRecord {
  const { name, flags, method, checksum, offset } = entry;
  const reader = new Reader(bytes, { littleEndian: true });
  reader.offset = entry.recordOffset;
  reader.take(4, "signature");
  const [versionMadeBy, versionNeeded] = [reader.u16(), reader.u16()];
  reader.take(4, "flags and method");
  const time = reader.u32();
  reader.take(12, "checksum and sizes");
  const lengths = [reader.u16(), reader.u16(), reader.u16()];
  reader.take(2, "disk");
  const [internalAttributes, externalAttributes] = [reader.u16(), reader.u32()];
  reader.take(4, "offset");
  const [nameBytes, extra, comment] = lengths.map((length) => reader.bytes(length));

  const start = dataOffset(reader, offset);
  const localLength =
    start === undefined ? 0 : reader.view.getUint16(offset + LOCAL_SIZE - 2, true);
  const gap = start === undefined ? -1 : entry.bound - start - entry.storedSize;
  const isWhole = flags & HAS_DESCRIPTOR ? DESCRIPTOR_SIZES.includes(gap) : gap === 0;
  return {
    name,
    nameBytes,
    versionMadeBy,
    versionNeeded,
    flags,
    method,
    time,
    checksum,
    internalAttributes,
    externalAttributes,
    extra,
    localExtra: reader.source.slice((start ?? 0) - localLength, start ?? 0),
    comment,
    data: isWhole ? reader.source.subarray(start, entry.bound - gap) : undefined,
  };
}
