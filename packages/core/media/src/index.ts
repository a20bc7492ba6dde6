export { encodePng, type Bitmap } from "./png.js";
export { encodeWav, isWav, readWav, type Audio, type Recording } from "./wav.js";
