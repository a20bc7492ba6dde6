import { toBytes, type Bytes, type BytesLike } from "@vm/binary";
import type { NeedsAsTerm, WithBareTerm } from "./bare-terms.js";
import type { PackOptions, PlainValue, UnpackOptions } from "./options.js";
import { Packer } from "./packer.js";
import { Unpacker } from "./unpacker.js";

/** A part of a decoded term needs `asTerm`. */
export function pack<T>(value: T & WithBareTerm<T>, options?: PackOptions): NeedsAsTerm;
/** The main entry's `pack` without the tree of terms. What needs that gets an `EncodeError`. */
export function pack(value: unknown, options?: PackOptions): Bytes;
export function pack(value: unknown, options: PackOptions = {}): Bytes | NeedsAsTerm {
  return new Packer(options).write(value);
}

/**
 * The main entry's `unpack` without the inflater and the tree of terms. What needs those gets a
 * `DecodeError` with the code `unsupported`.
 */
export function unpack(bytes: BytesLike, options: UnpackOptions = {}): PlainValue {
  return new Unpacker(toBytes(bytes), options).readWhole().value as PlainValue;
}
