export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { decode, encode, mapValues, type DecodeOptions } from "./codec.js";
export { disassemble } from "./disassemble.js";
export { releaseOf } from "./magic.js";
export type * from "./model.js";
export { OPCODES, type Signature } from "./opcodes.js";
export { describeTypedTree, findSection, moduleNames, type TypedTreeFacts } from "./queries.js";
