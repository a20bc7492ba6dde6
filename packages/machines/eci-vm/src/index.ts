export { analyze, assemble, type EciAssembly } from "./assembler/assemble.js";
export { disassemble } from "./assembler/disassemble.js";
export { decodeCode, encodeCode, type Instruction } from "./code.js";
export { decode, encode } from "./elf/codec.js";
export { link, load } from "./elf/load.js";
export type {
  CodeSegment,
  DataSegment,
  ElfFile,
  Section,
  Segment,
  SegmentHeader,
} from "./elf/model.js";
export { InputLineError, lineHost, type LineHostOptions } from "./lines/host.js";
export { parseMessages } from "./lines/parse.js";
export type { FaultCode } from "./machine/faults.js";
export {
  messageHost,
  type EciHost,
  type Message,
  type MessageHost,
  type MessageHostOptions,
  type SentMessage,
  type SyncCall,
} from "./machine/host.js";
export { createMachine } from "./machine/create.js";
export type { EciMachine, MachineOptions } from "./machine/machine.js";
export { messageLimitsOf } from "./machine/messages.js";
export type { HeaderField, MessageHeader, MessageLimits } from "./machine/messages.js";
export type { Resources } from "./machine/resources.js";
export { DATA_BASE_ADDRESS, type Program } from "./program.js";
export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export type { Layout, SegmentPart } from "@vm/elf";
export { memoryHost, OptionError } from "@vm/machine";
