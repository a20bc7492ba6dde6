export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { OPCODES, type OperandForm, type OpName } from "./code/opcodes.js";
export { readInstructions } from "./code/read.js";
export { encodeInstructions, type EncodedCode } from "./code/write.js";
export { listParts } from "./compare/parts.js";
export { decode, type DecodeOptions } from "./decode.js";
export {
  formatDescriptor,
  formatType,
  parameterSlots,
  parseFieldDescriptor,
  parseMethodDescriptor,
  type FieldType,
  type MethodType,
} from "./descriptors.js";
export { disassemble } from "./disassemble.js";
export { addLocal } from "./edit/locals.js";
export {
  insertAfter,
  insertAtStart,
  insertBefore,
  type Insertion,
  type Position,
} from "./edit/insert.js";
export { labelOf } from "./edit/labels.js";
export { encode, type EncodeOptions } from "./encode.js";
export { AccessFlags, flagNames, type FlagOwner } from "./flags.js";
export { formatConstant, formatInstruction } from "./format.js";
export { verify, type CodeProblem, type VerifyOptions } from "./frames/verify.js";
export {
  createHierarchy,
  type FindClass,
  type Hierarchy,
  type HierarchyEntry,
} from "./hierarchy/hierarchy.js";
export type * from "./model/index.js";
export { readOutline } from "./outline.js";
export { ConstantPoolBuilder } from "./pool/builder.js";
export { resolveConstant } from "./pool/resolve.js";
export { findAttribute } from "./queries.js";
export { references, type ReferenceOptions } from "./rewrite/dependencies.js";
export { remap, type RemapOptions } from "./rewrite/remap.js";
export type { Moves, Renaming } from "./rewrite/renaming.js";
export { strip, type StripOptions } from "./rewrite/strip.js";
export {
  formatSignature,
  parseSignature,
  type ClassSignature,
  type ClassType,
  type MethodSignature,
  type Signature,
  type TypeArgument,
  type TypeParameter,
  type TypeSignature,
} from "./signatures.js";
export { analyze, assemble, type AssembleOptions } from "./text/assemble.js";
export { disassembleExact } from "./text/print.js";
export { releaseName, type Version } from "./version.js";
