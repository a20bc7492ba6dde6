export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
export { analyze, assemble, type MeldAssembly } from "./assembler/assemble.js";
export { disassemble } from "./assembler/disassemble.js";
export { decode } from "./codec/decode.js";
export { encode } from "./codec/encode.js";
export type { ReleasedAssembly, ReleasedHost, ReleasedOptions } from "./deprecated.js";
export { DEFAULT_LIMITS, type Limits } from "./limits.js";
export type * from "./machine/contract.js";
export { createMachine } from "./machine/machine.js";
export * from "./model.js";
export {
  FORMS,
  OPERATIONS,
  type Form,
  type Mnemonic,
  type OperandSlot,
  type Slot,
} from "./opcodes.js";
export { formatType, textOf } from "./types.js";
