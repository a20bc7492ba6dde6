export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { memoryHost, OptionError } from "@vm/machine";
export { analyze, assemble } from "./assembler/assemble.js";
export type { AssembleOptions, VioletAssembly, VioletSourceMap } from "./assembler/assemble.js";
export { disassemble } from "./assembler/disassemble.js";
export { sizeOf } from "./code.js";
export { decode } from "./decode.js";
export type { ReleasedMachine, ReleasedOptions } from "./deprecated.js";
export { encode } from "./encode.js";
export { STEP_TIME } from "./machine/clock.js";
export type { Colour } from "./machine/colours.js";
export type { Cpu } from "./machine/cpu.js";
export { durationOf } from "./machine/durations.js";
export type { EarView } from "./machine/ears.js";
export { formatEvent, LED_NAMES } from "./machine/events.js";
export type { Gesture, Happening, Motion, Player, RabbitEvent } from "./machine/events.js";
export { parseGesture, press, type TimedGesture } from "./machine/gestures.js";
export { createMachine, type VioletMachine } from "./machine/machine.js";
export type { MachineOptions, Program } from "./machine/options.js";
export type { RabbitView } from "./machine/view.js";
export { framesOf } from "./model.js";
export type {
  AddressTable,
  ByteTable,
  Delay,
  Frame,
  Instruction,
  Leave,
  Operation,
  OtherOperation,
  ProgramItem,
  SourceUpdate,
  VioletResponse,
} from "./model.js";
export type { Mode } from "./opcodes.js";
export { operate, sceneOf, type RabbitScene } from "./scene.js";
export { createHandler, keepRunning, type Handler, type Responder } from "./server/handler.js";
export { formatNews, readSent, ServeError } from "./server/news.js";
export type { FileNews, News, RabbitNews, Refusal, SentMeaning } from "./server/news.js";
export { runOnline, type OnlineOptions } from "./server/online.js";
export { Playlist, type PlaylistFile } from "./server/playlist.js";
export { formatPoll, parsePoll, PollError, type Poll } from "./server/poll.js";
