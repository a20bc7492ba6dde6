export { bisect } from "./bisect.js";
export { bitField, clamp, paddingFor, signExtend } from "./bits.js";
export {
  bigintFromBytes,
  bigintToBytes,
  equalBytes,
  firstDifference,
  fromHex,
  narrowInteger,
  toHex,
} from "./bytes.js";
export { adler32, crc32 } from "./checksums.js";
export type * from "./description.js";
export { DecodeError, EncodeError, type DecodeErrorCode } from "./errors.js";
export {
  isBytesLike,
  isModel,
  kindOf,
  toBytes,
  unshared,
  type Bytes,
  type BytesLike,
} from "./input.js";
export { formatBigint, MAX_DECIMAL_BITS } from "./integers.js";
export {
  joinLines,
  placeOf,
  type Line,
  type Place,
  type PlaceOptions,
  type Places,
} from "./listing.js";
export { decodeModifiedUtf8, encodeModifiedUtf8, encodeModifiedUtf8Into } from "./modified-utf8.js";
export type { MappableOptions } from "./options.js";
export type { FilePart, PartLine } from "./parts.js";
export { formatPath, type PathStep, type Span, type SpanType } from "./path.js";
export { seededRandom } from "./random.js";
export { Reader, type ReaderOptions, type SalvageOptions, type SpanOptions } from "./reader.js";
export { recurse, type Recursion } from "./recurse.js";
export { decodeLatin1, decodeUtf8, encodeLatin1, encodeUtf8 } from "./text.js";
export { Writer, type WriterOptions } from "./writer.js";
