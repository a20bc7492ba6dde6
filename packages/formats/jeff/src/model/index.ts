export type * from "./file.js";
export type * from "./instructions.js";
export type * from "./layout.js";
