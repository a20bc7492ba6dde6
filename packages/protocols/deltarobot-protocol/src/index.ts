export { EncodeError } from "@vm/binary";
export { LinkError } from "@vm/link";
export { Client, type ClientEvents, type ClientOptions, type ReconnectOptions } from "./client.js";
export { createDecoder } from "./decode.js";
export { encode } from "./encode.js";
export { expectationOf } from "./expectation.js";
export * from "./messages.js";
export { describeMessages } from "./shapes.js";
export {
  Simulator,
  type DeviceEvent,
  type Input,
  type SimulatorEvents,
  type SimulatorOptions,
} from "./simulator.js";
