import type { Reader } from "@vm/binary";

// The signature and the fixed size of each record of a zip archive.

export const LOCAL_SIGNATURE = 0x04034b50;
export const LOCAL_SIZE = 30;
export const CENTRAL_SIGNATURE = 0x02014b50;
export const END_SIGNATURE = 0x06054b50;
export const END_SIZE = 22;
export const END64_SIGNATURE = 0x06064b50;
export const LOCATOR_SIGNATURE = 0x07064b50;
export const DESCRIPTOR_SIGNATURE = 0x08074b50;
/** The Zip64 end record and its locator, which come just before the plain end record. */
export const END64_SIZE = 76;
/** A signature of the archive, which may close the central directory. */
export const SEAL_SIGNATURE = 0x05054b50;
/** The most bytes of a name, a comment or a record's extra fields. */
export const LONGEST_FIELD = 0xffff;
/** What a field of 32 bits holds when its value is in a Zip64 record. */
export const SEE_ZIP64 = 0xffffffff;

// The methods of compression, the flags of an entry, and the ids of its extra fields.

export const STORED = 0;
export const DEFLATED = 8;
export const ENCRYPTED = 1;
/** The checksum and the sizes follow the data. */
export const HAS_DESCRIPTOR = 8;
export const HAS_UTF8_NAME = 0x800;
export const ZIP64_FIELD = 0x0001;
export const UNICODE_PATH_FIELD = 0x7075;

/** Whether a record of a kind starts at an offset, which may lie outside the input. */
export function hasSignature({ view }: Reader, offset: number, signature: number): boolean {
  return offset >= 0 && offset + 4 <= view.byteLength && view.getUint32(offset, true) === signature;
}

/** Where an entry's data starts. Undefined if no whole local header is at the offset. */
export function dataOffset(reader: Reader, offset: number): number | undefined {
  const { view } = reader;
  const end = offset + LOCAL_SIZE;
  if (end > view.byteLength || !hasSignature(reader, offset, LOCAL_SIGNATURE)) return undefined;
  // The header ends with the lengths of the name and the extra fields that follow it.
  return end + view.getUint16(end - 4, true) + view.getUint16(end - 2, true);
}
