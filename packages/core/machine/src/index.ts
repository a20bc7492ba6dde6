export { BaseMachine } from "./base.js";
export * from "./contract.js";
export { GuestError } from "./guest-error.js";
export { memoryHost, type MemoryHost } from "./hosts.js";
export { checkEngine, integerOption } from "./options.js";
export type { SnapshotIdentity } from "./snapshot.js";
export { stored, type StateCodec, type StateOf } from "./state.js";
export { Timeline } from "./timeline.js";
