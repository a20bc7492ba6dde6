export { DecodeError, EncodeError } from "@vm/binary";
export { OptionError } from "@vm/machine";
export type * from "./contract.js";
export { createMachine } from "./machine.js";
export { connect, runTogether } from "./network.js";
