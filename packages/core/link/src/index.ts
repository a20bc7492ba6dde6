export {
  Channel,
  type CallOptions,
  type ChannelEvents,
  type ChannelOptions,
  type Conversation,
  type Match,
} from "./channel.js";
export { realClock, sleep, VirtualClock, type Clock } from "./clock.js";
export type { Device, Peer } from "./device.js";
export { Emitter } from "./emitter.js";
export { LinkError } from "./errors.js";
export type { Expectation } from "./expectation.js";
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
export { Hosts } from "./hosts.js";
export type { CloseOptions, Link, NodeDuplex, Transport, WebDuplex } from "./link.js";
export { memoryPair } from "./memory.js";
export { checkInput, type Ignored, type InputFields } from "./outside.js";
export { Requester, type Request, type RequesterOptions } from "./requester.js";
export { linkTo, serve, type ServeOptions } from "./serve.js";
export type { FieldShape, MessageShape, ValueShape } from "./shapes.js";
export { toLink } from "./transports/to-link.js";
