export { DumpError, NOTATIONS, type Notation, type OffsetBase } from "./dump/notation.js";
export { readDump, type Dump, type DumpOptions } from "./dump/read.js";
