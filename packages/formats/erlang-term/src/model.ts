import type { Compression } from "@vm/compression";
import type { Tag } from "./tags.js";

/** Any Erlang value. `decode` returns one. */
export type Term =
  | Integer
  | Float
  | Atom
  | Tuple
  | List
  | ByteList
  | Binary
  | Bitstring
  | MapTerm
  | NativeRecord
  | ExternalFun
  | LocalFun
  | OldFun
  | Pid
  | Port
  | Reference;

/** A whole encoded term: the value, and what surrounded it. */
export type RootTerm = Term & Envelope;

/** The fields that only the outermost term can have. */
export interface Envelope {
  /** Present if the term is compressed. */
  compressed?: Compression;
  /** Bytes after the term, which Erlang ignores. */
  trailing?: Uint8Array;
}

/** What lets the type checker tell a term from data of the same shape. */
export interface AnyTerm {
  /**
   * Only the type checker sees this.
   * @hidden
   */
  readonly "~term"?: never;
}

/** A term that has more than one encoding. */
export interface Tagged extends AnyTerm {
  /**
   * The encoding that was read, where it is not the one that OTP 26 and later would choose.
   * The encoder keeps it for as long as the value fits it.
   */
  tag?: Tag;
}

/** An integer of any size. */
export interface Integer extends Tagged {
  /** The kind of term. */
  type: "integer";
  /** A `number` where that is exact, and otherwise a `bigint`. */
  value: number | bigint;
  /** The bytes of magnitude, where the encoding has more than the value needs. */
  size?: number;
  /** The sign byte, where it is not the usual one: 1 if negative, otherwise 0. */
  sign?: number;
}

/** A finite double. `1.0` is a float and `1` is not. */
export interface Float extends AnyTerm {
  /** The kind of term. */
  type: "float";
  /** The value. */
  value: number;
  /** The 31 characters of the old text encoding, kept for as long as they spell the value. */
  text?: string;
}

/** An atom. */
export interface Atom extends Tagged {
  /** The kind of term. */
  type: "atom";
  /** The atom's name. */
  value: string;
}

/** A tuple. */
export interface Tuple extends Tagged {
  /** The kind of term. */
  type: "tuple";
  /** The elements. */
  elements: Term[];
}

/** A list, proper or not. */
export interface List extends Tagged {
  /** The kind of term. */
  type: "list";
  /** The elements. */
  elements: Term[];
  /** What follows the bar in `[1|2]`. Absent for a proper list. */
  tail?: Term;
}

/** A list of small integers. Erlang writes both `"abc"` and `[1,2,3]` this way. */
export interface ByteList extends AnyTerm {
  /** The kind of term. */
  type: "string";
  /** One character for each element. */
  value: string;
}

/** A binary, which is also what a string is in Elixir and Gleam. */
export interface Binary extends AnyTerm {
  /** The kind of term. */
  type: "binary";
  /** The bytes. */
  value: Uint8Array;
}

/** A sequence of bits that need not fill its last byte. */
export interface Bitstring extends AnyTerm {
  /** The kind of term. */
  type: "bitstring";
  /** The bytes. */
  value: Uint8Array;
  /** How many high bits of the last byte are used: 1 to 8, or 0 if there is no byte. */
  bits: number;
}

/** A map. */
export interface MapTerm extends AnyTerm {
  /** The kind of term. */
  type: "map";
  /** Each key and its value, in the order of the encoding. */
  entries: [key: Term, value: Term][];
}

/** A native record (OTP 29). */
export interface NativeRecord extends AnyTerm {
  /** The kind of term. */
  type: "record";
  /** The module that defines the record. */
  module: Atom;
  /** The record's name. */
  name: Atom;
  /** Whether other modules may use its fields. */
  exported: boolean;
  /** Each field's name and value. */
  fields: [name: Atom, value: Term][];
}

/** `fun Module:Name/Arity`. */
export interface ExternalFun extends AnyTerm {
  /** The kind of term. */
  type: "external-fun";
  /** The module. */
  module: Atom;
  /** The function. */
  name: Atom;
  /** The number of arguments. */
  arity: Integer;
}

/** A closure. */
export interface LocalFun extends AnyTerm {
  /** The kind of term. */
  type: "fun";
  /** The number of arguments. */
  arity: number;
  /** The MD5 of the module's code: 16 bytes. */
  uniq: Uint8Array;
  /** The fun's index in its module. */
  index: number;
  /** The module. */
  module: Atom;
  /** The index as old runtimes count it. */
  oldIndex: Integer;
  /** The hash that old runtimes use. */
  oldUniq: Integer;
  /** The process that made the fun. */
  pid: Pid;
  /** The values of its free variables. */
  free: Term[];
}

/** A closure in the layout that OTP 23 dropped. */
export interface OldFun extends AnyTerm {
  /** The kind of term. */
  type: "old-fun";
  /** The process that made the fun. */
  pid: Pid;
  /** The module. */
  module: Atom;
  /** The fun's index in its module. */
  index: Integer;
  /** The hash of the fun's code. */
  uniq: Integer;
  /** The values of its free variables. */
  free: Term[];
}

/** What pids, ports and references share. */
export interface Identifier extends Tagged {
  /** The node that made it. */
  node: Atom;
  /** A number that tells one run of that node from another. */
  creation: number;
}

/** A process identifier. */
export interface Pid extends Identifier {
  /** The kind of term. */
  type: "pid";
  /** The process's number. */
  id: number;
  /** The high part of the process's number. */
  serial: number;
}

/** A port identifier. */
export interface Port extends Identifier {
  /** The kind of term. */
  type: "port";
  /** The port's number. */
  id: number | bigint;
}

/** A unique reference. */
export interface Reference extends Identifier {
  /** The kind of term. */
  type: "reference";
  /** The reference's 32-bit words. */
  ids: number[];
}
