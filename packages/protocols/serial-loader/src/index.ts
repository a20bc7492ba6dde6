export { EncodeError } from "@vm/binary";
export { LinkError } from "@vm/link";
export { Client, type ClientOptions, type LoadOptions } from "./client.js";
export { createDecoder } from "./decode.js";
export { encode, type CodecOptions } from "./encode.js";
export type { TransferOptions } from "./load.js";
export type * from "./messages.js";
export { Simulator, type Program, type SimulatorOptions } from "./simulator.js";
