export { BaseMachine } from "./base.js";
export * from "./contract.js";
export { memoryHost, type MemoryHost } from "./hosts.js";
export { integerOption } from "./options.js";
export type { SnapshotIdentity } from "./snapshot.js";
export { Timeline } from "./timeline.js";
