import type { Bytes, BytesLike } from "@vm/binary";

/** Intel HEX, Motorola S-records, ELF, or raw bytes. */
export type ImageFormat = "ihex" | "srec" | "elf" | "bin";

/** Bytes that lie one after the other in a device's memory. */
export interface Segment {
  /** The address of the first byte. */
  address: number;
  /** The bytes. */
  data: Bytes;
}

/** What goes into a device's memory, and where it starts to run. */
export interface Image {
  /** In order of address. None is empty, and none overlaps or touches another. */
  segments: Segment[];
  /** The address of the first instruction to run, if the file names one. */
  entry?: number;
  /** The text of an S0 record, which is usually a name. Only S-records have it. */
  header?: string;
}

/** An image, and the format that it was read from. `readImage` returns one. */
export interface ImageFile extends Image {
  /** The file's format. */
  format: ImageFormat;
}

/** An image to be written. Its segments may be in any order, and may touch or be empty. */
export interface ImageInput extends Omit<Image, "segments"> {
  /** The bytes for each address. */
  segments: readonly { address: number; data: BytesLike }[];
}

export const FORMATS: readonly ImageFormat[] = ["ihex", "srec", "elf", "bin"];

/** How many addresses Intel HEX, S-records and ELF32 have. */
export const ADDRESSES_32 = 2 ** 32;

/** The address after a segment's last byte. */
export function endOf({ address, data }: { address: number; data: Uint8Array }): number {
  return address + data.length;
}

export function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}
