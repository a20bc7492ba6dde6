export {
  Channel,
  type CallOptions,
  type ChannelEvents,
  type ChannelOptions,
  type Conversation,
  type Match,
} from "./channel.js";
export { realClock, sleep, VirtualClock, type Clock } from "./clock.js";
export { linkTo, serve, type Device, type Peer } from "./device.js";
export { Emitter } from "./emitter.js";
export { LinkError } from "./errors.js";
export { faultyLink, type FaultOptions, type FaultyLink } from "./faults.js";
export { refuseUnknownFields, type FieldNames } from "./fields.js";
export {
  FrameDecoder,
  isFramingError,
  type Decoder,
  type Framing,
  type FramingError,
  type Message,
  type Scan,
  type Side,
} from "./framing.js";
export { toLink, type Link, type NodeDuplex, type Transport, type WebDuplex } from "./link.js";
export { memoryPair } from "./memory.js";
export { checkInput, type Ignored, type InputFields } from "./outside.js";
export type { FieldShape, MessageShape, ValueShape } from "./shapes.js";
