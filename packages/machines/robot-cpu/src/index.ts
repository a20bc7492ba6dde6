export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError } from "@vm/binary";
export { assemble, type RobotAssembly } from "./assemble.js";
export { decode, encode, type Data, type Image, type Instruction, type Operand } from "./codec.js";
export { disassemble } from "./disassemble.js";
export { createMachine, type Robot, type MachineOptions, type RobotHost } from "./machine.js";
export type { Mode } from "./opcodes.js";
export { CELL_SIZE, Rover, type RoverState } from "./rover.js";
export { parseWorld, type World } from "./world.js";
