export {
  EM_NONE,
  ET_DYN,
  ET_EXEC,
  ET_REL,
  PF_R,
  PF_W,
  PF_X,
  PT_LOAD,
  SHF_ALLOC,
  SHF_EXECINSTR,
  SHT_NOBITS,
  SHT_NULL,
  SHT_PROGBITS,
  SHT_STRTAB,
} from "./constants.js";
export { loadedParts, sectionData, type LoadedPart } from "./contents.js";
export { describeFile, disassemble } from "./disassemble.js";
export { layoutOf } from "./layout.js";
export type * from "./model.js";
export { fileTypeName, machineName, segmentTypeName } from "./names.js";
export { decode, type DecodeOptions } from "./read.js";
export type { KindField, Rules } from "./rules.js";
export { encode, type EncodeOptions } from "./write.js";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
