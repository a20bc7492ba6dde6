export { Session, Timeline } from "@vm/debug";
export { converse } from "./converse.js";
export { Screen } from "./screen.js";
