export { analyze, assemble, type BrilAssembly } from "./assemble.js";
export { decode } from "./brb/decode.js";
export { encode } from "./brb/encode.js";
export { fromBrb } from "./brb/lift.js";
export { toBrb } from "./brb/lower.js";
export type * from "./brb/model.js";
export type { BrbOperationName } from "./brb/opcodes.js";
export { formatJson } from "./bril/format-json.js";
export { format } from "./bril/format.js";
export type { OperationName } from "./bril/operations.js";
export { parse } from "./bril/parse.js";
export type {
  BrilFunction,
  Instruction,
  Label,
  Literal,
  Located,
  Parameter,
  Program,
} from "./bril/program.js";
export type { Type } from "./bril/types.js";
export { disassemble } from "./disassemble.js";
export type { FaultCode } from "./machine/faults.js";
export type { Limits } from "./machine/limits.js";
export type { BrilRunnable } from "./machine/load.js";
export { createMachine, type BrilMachine, type MachineOptions } from "./machine/machine.js";
export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
