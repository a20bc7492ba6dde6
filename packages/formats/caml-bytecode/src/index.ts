export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { addressesOf } from "./code.js";
export { decode, encode, mapValues, type DecodeOptions } from "./codec.js";
export { disassemble } from "./disassemble.js";
export { listModules, type CamlModule, type CodeRange } from "./functions.js";
export { releaseOf } from "./magic.js";
export type * from "./model.js";
export { OPCODES, type Signature } from "./opcodes.js";
export { describeTypedTree, findSection, moduleNames, type TypedTreeFacts } from "./queries.js";
