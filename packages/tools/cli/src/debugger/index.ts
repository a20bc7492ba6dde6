export { Session, Timeline } from "@vm/debug";
export { memoryHost } from "@vm/machine";
export { converse } from "./converse.js";
export { Screen } from "./screen.js";
