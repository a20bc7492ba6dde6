export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
export { decode, encode, type Instruction, type Program, type Thread } from "./codec.js";
export { compile, compile as assemble, type BackAssembly, type CompileOptions } from "./compile.js";
export { disassemble } from "./disassemble.js";
export { createMachine, type MachineOptions } from "./machine/machine.js";
export type { Word } from "./opcodes.js";
