export type { CpuOptions } from "./architecture.js";
export { assemble, type Program } from "./assemble.js";
export { decode, type DecodeOptions } from "./decode.js";
export { disassemble } from "./disassemble.js";
export { encode } from "./encode.js";
export type { CpuFault, FaultCode, MemoryAccess } from "./machine/faults.js";
export type { Flags } from "./machine/flags.js";
export {
  createMachine,
  type CpuMachine,
  type CpuStop,
  type MachineOptions,
} from "./machine/machine.js";
export type { ResetOptions } from "./machine/reset.js";
export type { StepRecord } from "./machine/tracer.js";
export type { Cause, Trap, UnhandledTrap } from "./machine/traps.js";
export type { CpuState, Registers } from "./machine/views.js";
export type * from "./model.js";
export { earliestVersion, type Fields, type Mnemonic } from "./opcodes.js";
export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
