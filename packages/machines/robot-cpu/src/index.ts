export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
export { analyze, assemble, type RobotAssembly } from "./assemble.js";
export { decode, encode, type Data, type Image, type Instruction, type Operand } from "./codec.js";
export { disassemble } from "./disassemble.js";
export {
  createMachine,
  type MachineOptions,
  type RobotHost,
  type RobotMachine,
} from "./machine.js";
export type { Mode } from "./opcodes.js";
export type { Robot } from "./robot.js";
export { CELL_SIZE, Rover, type RoverState } from "./rover.js";
export { sceneOf, type RoomScene } from "./scene.js";
export { formatWorld, parseWorld, WORLD_LIMITS, type World } from "./world.js";
