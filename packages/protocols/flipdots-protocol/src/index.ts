export { SourceError } from "@vm/asm";
export { EncodeError } from "@vm/binary";
export { LinkError } from "@vm/link";
export { parseDefinition, type Definition, type Property, type Value } from "./app/definition.js";
export { defaultsOf, formatProperties, parseProperties, type Values } from "./app/properties.js";
export { Client, type ClientOptions } from "./client.js";
export { createDecoder } from "./decode.js";
export { encode } from "./encode.js";
export { expectationOf } from "./expectation.js";
export { Frame, type GreyImage, type ImageOptions } from "./frame.js";
export { COLOURS, PORT } from "./messages.js";
export type {
  Colour,
  Dot,
  FrameMessage,
  GetResolution,
  HostMessage,
  Message,
  Pixel,
  Resolution,
  Size,
  Uid,
} from "./messages.js";
export { encodePanels, tilePanels, type Panel } from "./panels.js";
export { sceneOf, type DotsScene } from "./scene.js";
export { describeMessages } from "./shapes.js";
export {
  Simulator,
  type DeviceEvent,
  type SimulatorEvents,
  type SimulatorOptions,
} from "./simulator.js";
