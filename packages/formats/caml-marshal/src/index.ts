export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { elementsOf, type Elements } from "./bigarray.js";
export { decode, MarshalDecoder, type DecodeOptions, type Limits } from "./decode.js";
export { encode, writeMarshaled } from "./encode.js";
export { format, formatUpTo } from "./format.js";
export { isMarshaled } from "./header.js";
export { fieldsOf, itemsOf, list, text, textOf } from "./lists.js";
export type * from "./model.js";
export { fromTree, toTree, type Reference, type Shared, type Tree, type TreeList } from "./tree.js";
