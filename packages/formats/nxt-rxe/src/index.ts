export { SourceError } from "@vm/asm";
export { DecodeError, EncodeError, type Bytes, type BytesLike, type Span } from "@vm/binary";
export { sizeOf, type RawInstruction } from "./code.js";
export type { Dataspace } from "./dataspace/layout.js";
export { DOPE_VECTOR_SIZE, elementSize, SCALARS } from "./dataspace/types.js";
export type { Item, PlainValue } from "./dataspace/types.js";
export { decode } from "./decode.js";
export { encode } from "./encode.js";
export { CLUMP_RECORD_SIZE, POOL_SIZE } from "./limits.js";
export { link, type Linked, type LinkedClump, type LinkedInstruction } from "./link.js";
export { Canvas, DrawOption, SCREEN_HEIGHT, SCREEN_WIDTH } from "./media/canvas.js";
export {
  drawPicture,
  MAX_FILLED_CORNERS,
  renderPicture,
  type PictureOptions,
} from "./media/draw.js";
export { decodePicture, encodePicture } from "./media/picture.js";
export type { Picture, PictureRecord, ShapeRecord } from "./media/picture.js";
export type { Point } from "./media/shapes.js";
export { decodeSound, durationOf, encodeSound, isSound, renderSound } from "./media/sound.js";
export type { RenderedSound, Sound } from "./media/sound.js";
export type * from "./model.js";
export { COMPARISONS, LAST_STANDARD_CALL, NONE, OPCODES, OPERAND_NAMES } from "./opcodes.js";
export type { Opcode, OperandKind } from "./opcodes.js";
export { analyze, assemble, type RxeAssembly } from "./text/assemble.js";
export { disassemble, formatInstruction, formatType } from "./text/disassemble.js";
export {
  checkInstruction,
  checkLoading,
  validate,
  type Firmware,
  type Problem,
} from "./validate.js";
