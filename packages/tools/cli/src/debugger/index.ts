export { converse } from "./converse.js";
export { Session } from "./session.js";
