export { gzip, zlib, type Compression } from "./compress.js";
export { isGzip, readGzip, readZlib } from "./containers.js";
export { ExpansionBudget } from "./expansion.js";
export { readDeflate, type InflateOptions } from "./inflate.js";
export { decodeInflated } from "./inflated.js";
export type { EntryOptions } from "./zip/entry.js";
export type { NewZipEntry } from "./zip/prepare.js";
export {
  isZip,
  readZip,
  readZipFrame,
  type ZipEntry,
  type ZipFrame,
  type ZipOptions,
} from "./zip/read.js";
export type { ZipRecord } from "./zip/record.js";
export { writeZip, type WriteZipOptions } from "./zip/write.js";
export { readZstd, zstd } from "./zstd.js";
