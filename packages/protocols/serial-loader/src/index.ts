export { EncodeError } from "@vm/binary";
export { LinkError } from "@vm/link";
export { Client, type ClientOptions, type LoadOptions, type SegmentOptions } from "./client.js";
export { createDecoder } from "./decode.js";
export { encode, type CodecOptions } from "./encode.js";
export { expectationOf } from "./expectation.js";
export type { TransferOptions } from "./load.js";
export type * from "./messages.js";
export type { Segment } from "./segments.js";
export { describeMessages } from "./shapes.js";
export {
  Simulator,
  type DeviceEvent,
  type Input,
  type Program,
  type SimulatorEvents,
  type SimulatorOptions,
} from "./simulator.js";
