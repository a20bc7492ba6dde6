export { loadForSource, loadServer } from "./node/load.js";
export type * from "./node/server.js";
