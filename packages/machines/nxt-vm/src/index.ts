export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
export { analyze, assemble, decode, disassemble, encode } from "@vm/nxt-rxe";
export type { Executable, Firmware, RxeAssembly } from "@vm/nxt-rxe";
export type * from "./contract.js";
export { createMachine } from "./machine.js";
export { connect, runTogether } from "./network.js";
export { drawScreen, operate, sceneOf, type BrickScene } from "./scene.js";
