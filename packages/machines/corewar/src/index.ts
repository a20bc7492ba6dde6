export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
export type { Arena, ArenaHost, MachineOptions, Player, Process } from "./arena/contract.js";
export { checkChampion, createMachine } from "./arena/create.js";
export type { ArenaEvent } from "./arena/events.js";
export {
  analyze,
  assemble,
  type AssembleOptions,
  type ChampionAssembly,
} from "./assembler/assemble.js";
export { decode, encode, textOf } from "./codec.js";
export { disassemble } from "./disassemble.js";
export type { Champion, Data, Instruction, Operand } from "./model.js";
export { sceneOf, type ArenaScene } from "./scene.js";
