/** The byte that says how a term is encoded. */
export enum Tag {
  /** A native record (OTP 29). */
  Record = 67,
  /** An IEEE double. */
  NewFloat = 70,
  /** A bitstring. */
  BitBinary = 77,
  /** A zlib stream that holds the whole term. */
  Compressed = 80,
  /** An index into a distribution channel's atom cache. */
  AtomCacheReference = 82,
  /** A pid with a 32-bit creation. */
  NewPid = 88,
  /** A port with a 32-bit id and creation. */
  NewPort = 89,
  /** A reference with a 32-bit creation. */
  NewerReference = 90,
  /** An integer from 0 to 255. */
  SmallInteger = 97,
  /** A signed 32-bit integer. */
  Integer = 98,
  /** A float as 31 bytes of text. */
  Float = 99,
  /** A Latin-1 atom with a 16-bit length. */
  Atom = 100,
  /** A reference of one word. */
  Reference = 101,
  /** A port with an 8-bit creation. */
  Port = 102,
  /** A pid with an 8-bit creation. */
  Pid = 103,
  /** A tuple of up to 255 elements. */
  SmallTuple = 104,
  /** A tuple with a 32-bit arity. */
  LargeTuple = 105,
  /** The empty list. */
  Nil = 106,
  /** A list of up to 65,535 bytes. */
  String = 107,
  /** Elements and a tail. */
  List = 108,
  /** A binary. */
  Binary = 109,
  /** An integer of up to 255 bytes. */
  SmallBig = 110,
  /** An integer with a 32-bit length. */
  LargeBig = 111,
  /** A local fun. */
  NewFun = 112,
  /** `fun M:F/A`. */
  Export = 113,
  /** A reference with an 8-bit creation. */
  NewReference = 114,
  /** A Latin-1 atom with an 8-bit length. */
  SmallAtom = 115,
  /** A map. */
  Map = 116,
  /** A local fun in the layout that OTP 23 dropped. */
  Fun = 117,
  /** A UTF-8 atom with a 16-bit length. */
  AtomUtf8 = 118,
  /** A UTF-8 atom with an 8-bit length. */
  SmallAtomUtf8 = 119,
  /** A port with a 64-bit id. */
  V4Port = 120,
  /** A term that only the node which wrote it can read. */
  Local = 121,
}
