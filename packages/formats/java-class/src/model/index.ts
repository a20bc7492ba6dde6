export type * from "./annotations.js";
export type * from "./attributes.js";
export type * from "./class-file.js";
export type * from "./constants.js";
export type * from "./decoded.js";
export type * from "./instructions.js";
