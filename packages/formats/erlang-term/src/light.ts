export { DecodeError, EncodeError, type Bytes, type BytesLike } from "@vm/binary";
export { dateHook, fromKeywords, keywords, struct, structName } from "./plain/elixir.js";
export type { Hook, PackOptions, PlainValue, UnpackOptions } from "./plain/options.js";
export { pack, unpack } from "./plain/standalone.js";
export {
  atom,
  atomKeys,
  charlist,
  float,
  hasAtomKeys,
  isAtom,
  isTuple,
  tupleOf,
  type TupleArray,
} from "./plain/wrappers.js";
