import { AccessFlags } from "@vm/java-class";
import type { ByteOrder, Endianness } from "./model/index.js";

export const MAGIC = "JEFF";
export const FORMAT_VERSION = { major: 1, minor: 0 };

/** The bits of the header's `nOptions`, which say what a file's classes use. */
export const OptionFlags = {
  long: 0x01,
  basicPlaneOnly: 0x02,
  float: 0x04,
  strictFloat: 0x08,
  nativeMethod: 0x10,
  finalizer: 0x20,
  monitor: 0x40,
} as const;

/** The bits of an attribute's `flags`, which say what its data holds. */
export const AttributeFlags = {
  indexes: 0x01,
  offsets: 0x02,
  fileOffsets: 0x04,
  byteOrder: 0x08,
  constantLength: 0x10,
} as const;

/** The access flags that the specification defines. */
export const DEFINED_FLAGS = { class: 0x0631, field: 0x00df, method: 0x0d3f };

/** In the order of their two bits in `nByteOrder`. */
export const ENDIANNESSES: readonly Endianness[] = [
  "little",
  "big",
  "little-swapped",
  "big-swapped",
];
export const FLOAT_ORDER_SHIFT = 2;

/** Byte `i` of a big-endian number is stored at `i ^ mask`. A 32-bit one uses the low two bits. */
export const BYTE_MASKS: Record<Endianness, number> = {
  big: 0,
  little: 7,
  "big-swapped": 4,
  "little-swapped": 3,
};

export function isLittleEndian({ integers }: ByteOrder): boolean {
  return integers === "little" || integers === "little-swapped";
}

export function hasFlag(holder: { accessFlags: number }, flag: keyof typeof AccessFlags): boolean {
  return (holder.accessFlags & AccessFlags[flag]) !== 0;
}
