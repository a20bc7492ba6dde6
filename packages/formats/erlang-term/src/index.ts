export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { flattenList } from "./children.js";
export { decode, TermDecoder, type DecodeOptions } from "./decode.js";
export type * from "./decoded.js";
export { encode, writeTerm } from "./encode.js";
export { format, formatAtom, formatUpTo } from "./format.js";
export { equalTerms } from "./identity.js";
export { DEFAULT_LIMITS, type Limits } from "./limits.js";
export { locateChildren } from "./locate.js";
export { asTerm, isTerm, type Marked } from "./mark.js";
export type * from "./model.js";
export {
  PacketError,
  type PacketDecoder,
  type PacketOptions,
  type SplitOptions,
} from "./packets.js";
export type {
  HoldsUnmarked,
  NeedsAsTerm,
  WithBareTerm,
  WithDecodedPart,
} from "./plain/bare-terms.js";
export { dateHook, fromKeywords, keywords, struct, structName } from "./plain/elixir.js";
export { fromJS, tuple } from "./plain/from-js.js";
export type {
  FromJSOptions,
  Hook,
  PackOptions,
  PlainValue,
  ToJSOptions,
  UnpackOptions,
} from "./plain/options.js";
export { pack } from "./plain/pack.js";
export { toJS } from "./plain/to-js.js";
export { unpack } from "./plain/unpack.js";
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
export {
  createDecoder,
  createEncoder,
  type DecoderOptions,
  type EncoderOptions,
  type PacketEncoder,
} from "./stream.js";
export { analyze, assemble, consult, disassemble, parse, sourceOf } from "./syntax/parse.js";
export type { AssembleOptions, ParseOptions, TermAssembly } from "./syntax/parse.js";
export { Tag } from "./tags.js";
export type { VersionOptions } from "./version.js";
