export { Timeline } from "@vm/machine";
export type { Breakpoint, Breakpoints } from "./breakpoints.js";
export { DebugError } from "./errors.js";
export type { Focus } from "./expression/scope.js";
export type { Pause } from "./pause.js";
export { parsePlace, type Place } from "./places.js";
export { Session, type SessionOptions } from "./session.js";
export type { Watch, Watches } from "./watches.js";
