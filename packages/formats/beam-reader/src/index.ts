export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { readCalls, type CallOptions, type ExternalCall, type FunctionCalls } from "./calls.js";
export { listParts } from "./compare/parts.js";
export { decode, type DecodeOptions } from "./decode.js";
export { disassemble } from "./disassemble.js";
export { readDocs, type Doc, type DocEntry, type Documented, type ModuleDocs } from "./docs.js";
export { encode } from "./encode.js";
export { listFunctions, type BeamFunction } from "./functions.js";
export { md5 } from "./md5.js";
export type * from "./model.js";
export { OPCODES, type Opcode, type OpName, type Role } from "./opcodes.js";
export {
  readAttributes,
  readCompileInfo,
  readExports,
  readImports,
  readModuleName,
  type BeamSource,
  type FunctionName,
  type ImportName,
} from "./queries.js";
export { earliestRelease } from "./release.js";
export { strip, type StripOptions } from "./strip.js";
export { chunkName, findAtoms, findChunk } from "./tables.js";
