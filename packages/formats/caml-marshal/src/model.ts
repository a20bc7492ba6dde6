import type { Reader, Writer } from "@vm/binary";
import type { Compression } from "@vm/compression";

/** What `output_value` wrote. `decode` returns one. */
export interface Marshaled<Content = Value> {
  /** The value. What was shared, or cyclic, is one object here too. */
  value: Content;
  /** Present if it has the Zstandard header of OCaml 5.1. */
  compressed?: Compression;
  /** Present if it has the 32-byte header that is meant for 4 GB and more. */
  hasBigHeader?: true;
  /** Present if it was written with `No_sharing`. */
  noSharing?: true;
  /** By how much the header's heap words, on 32 and 64 bits, pass what the value needs. */
  extraWords?: [on32: number, on64: number];
  /** Codes that are longer than they need be: which of the data's codes, from 0, and the code. */
  longCodes?: [ordinal: number, code: number][];
  /** Bytes after the value. */
  trailing?: Uint8Array;
}

/**
 * Any OCaml value. An `int`, a `char` or a constant constructor is a `number`, or beyond 2^53 a
 * `bigint`. An array is a block of tag 0: a tuple, a record, an array, or a cell of a list.
 */
export type Value = number | bigint | Value[] | Block | Leaf | Infix;

/** A value that holds no other. */
export type Leaf = Text | Float | FloatArray | CustomBlock | CodePointer;

/** A value that a library in C has written. */
export type CustomBlock = BoxedInteger | Bigarray | Zarith | Registered | Opaque;

/** A block with a tag, such as a constructor that has arguments. */
export interface Block<Field = Value> {
  /** The kind of value. */
  type: "block";
  /** The tag, from 0 to 250. */
  tag: number;
  /** The fields. */
  fields: Field[];
  /** The two colour bits of a long header, where they are not zero. Readers ignore them. */
  colour?: number;
}

/** A `string` or `bytes`. */
export interface Text {
  /** The kind of value. */
  type: "string";
  /** Text if the bytes are UTF-8, and otherwise the bytes. */
  value: string | Uint8Array;
}

/** How floats were stored, where their values do not say. */
export interface FloatLayout {
  /** Present if a big-endian machine wrote it. */
  isBigEndian?: true;
  /** The bits of each `NaN`, by its index. OCaml's own `nan` is not JavaScript's. */
  nans?: [index: number, bits: bigint][];
}

/** A `float`. */
export interface Float extends FloatLayout {
  /** The kind of value. */
  type: "float";
  /** The value. */
  value: number;
}

/** A `float array`, or a record of floats alone. */
export interface FloatArray extends FloatLayout {
  /** The kind of value. */
  type: "floats";
  /** The values. */
  values: number[];
}

/** What every custom block has. */
export interface Custom {
  /** How the block was written. `old` is up to OCaml 4.07. Absent for the form that later releases use. */
  form?: "old" | "sized" | "fixed";
}

/** An `int32`, `int64` or `nativeint`. */
export interface BoxedInteger extends Custom {
  /** The kind of value. */
  type: "int32" | "int64" | "nativeint";
  /** The value. */
  value: number | bigint;
  /** Present on a `nativeint` that takes eight bytes where four would do. */
  isWide?: true;
}

/** A `Z.t` of Zarith that does not fit in an `int`. Zarith keeps any other as an `int`. */
export interface Zarith extends Custom {
  /** The kind of value. */
  type: "zarith";
  /** The value. */
  value: bigint;
  /** The bytes of its magnitude, where they are not the fewest limbs of 64 bits. */
  length?: number;
}

/** The bytes that a custom block's content takes in OCaml's memory, on 32 and on 64 bits. */
export type Sizes = [on32: number, on64: number];

/** Reads and writes the custom blocks of one library, as its `custom_operations` do in C. */
export interface CustomCodec<Content = unknown> {
  /** The block's `identifier`. */
  name: string;
  /** Whether the library has a `fixed_length`, so that no sizes are written. Default: false. */
  isFixed?: boolean;
  /** Reads the payload, as `deserialize` does. The reader is big-endian. */
  read(reader: Reader): Content;
  /** Writes the payload, as `serialize` does. The writer is big-endian. */
  write(writer: Writer, value: Content): void;
  /** The two sizes that `serialize` reports. */
  sizes(value: Content): Sizes;
  /** The low 32 bits of what `hash` gives. Only the keys of a `Hashtbl.t` need it. */
  hash?(value: Content): number;
  /** What `compare` gives. Only keys need it. */
  compare?(left: Content, right: Content): number;
}

/** A custom block that one of the caller's codecs reads and writes. */
export interface Registered<Content = unknown> extends Custom {
  /** The kind of value. */
  type: "custom";
  /** Its codec. */
  codec: CustomCodec<Content>;
  /** What the codec has read, or is to write. */
  value: Content;
}

/** A custom block that nobody knows, in data that leaves only one length for it. */
export interface Opaque extends Custom {
  /** The kind of value. */
  type: "opaque";
  /** The block's identifier. */
  name: string;
  /** Present if the block states them. */
  sizes?: Sizes;
  /** The payload. */
  data: Uint8Array;
}

/** What a Bigarray's elements are. */
export type BigarrayKind =
  | "float32"
  | "float64"
  | "int8"
  | "uint8"
  | "int16"
  | "uint16"
  | "int32"
  | "int64"
  | "int"
  | "nativeint"
  | "complex32"
  | "complex64"
  | "char"
  | "float16";

/** A Bigarray. `elementsOf` reads its data. */
export interface Bigarray extends Custom {
  /** The kind of value. */
  type: "bigarray";
  /** Its elements' type. */
  kind: BigarrayKind;
  /** Which index changes fastest: the last, or the first. */
  layout: "c" | "fortran";
  /** The size of each of up to 16 dimensions. */
  dimensions: number[];
  /** The elements, big-endian. */
  data: Uint8Array;
  /** Present if `int` or `nativeint` elements take eight bytes, and not four. */
  isWide?: true;
  /** Present for the layout of OCaml 4.10 and earlier. */
  isOld?: true;
}

/** The code of a closure. */
export interface CodePointer {
  /** The kind of value. */
  type: "code";
  /** The code's offset in the program. */
  offset: number;
  /** The program's 16-byte digest. */
  digest: Uint8Array;
}

/** One of several mutually recursive functions. */
export interface Infix<Closure = Value> {
  /** The kind of value. */
  type: "infix";
  /** The function's offset in the closure, in bytes. */
  offset: number;
  /** The closure that the functions share. */
  closure: Closure;
}
