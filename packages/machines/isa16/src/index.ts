export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
export { analyze, assemble, type Isa16Assembly } from "./assemble.js";
export { decode, encode, type Instruction, type Program } from "./codec.js";
export { disassemble } from "./disassemble.js";
export { createMachine, type Access, type Isa16Host, type MachineOptions } from "./machine.js";
export { plotAccesses } from "./plot.js";
