export { DecodeError, EncodeError } from "@vm/binary";
export { decode, encode, mapValues } from "./codec.js";
export { disassemble } from "./disassemble.js";
export { releaseOf } from "./magic.js";
export type * from "./model.js";
export { OPCODES, type Signature } from "./opcodes.js";
export { findSection, moduleNames } from "./queries.js";
