export { gzip, zlib, type Compression } from "./compress.js";
export { isGzip, readGzip, readZlib } from "./containers.js";
export { ExpansionBudget } from "./expansion.js";
export { readDeflate, type InflateOptions } from "./inflate.js";
export { decodeInflated } from "./inflated.js";
export type { EntryOptions } from "./zip/entry.js";
export { isZip, readZip, type ZipEntry, type ZipOptions } from "./zip/read.js";
export { readZstd, zstd } from "./zstd.js";
