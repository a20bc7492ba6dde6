import { crc32, Writer, type Bytes } from "@vm/binary";
import { zlib } from "@vm/compression";

/** A picture in black and white. */
export interface Bitmap {
  /** The picture's width in pixels. */
  width: number;
  /** The picture's height in pixels. */
  height: number;
  /** A byte for each pixel, row by row from the top left. Zero is white. */
  pixels: Uint8Array;
}

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const BIT_DEPTH = 1;

/** A PNG file in which each pixel is a square with sides of `scale`. */
export function encodePng({ width, height, pixels }: Bitmap, scale = 1): Bytes {
  return Writer.encode((writer) => {
    if (!Number.isInteger(scale) || scale < 1) writer.expected("1 or more", scale, "scale");
    if (!(width >= 1 && height >= 1)) writer.fail("a PNG file holds at least one pixel");
    if (pixels.length !== width * height)
      writer.expected(`${width * height}`, pixels.length, "pixels");

    // Each row starts with its filter, which stays zero.
    const stride = 1 + Math.ceil((width * scale) / 8);
    const rows = new Uint8Array(stride * height * scale);
    for (let y = 0; y < height * scale; y++) {
      const row = Math.floor(y / scale) * width;
      for (let x = 0; x < width * scale; x++) {
        if (!pixels[row + Math.floor(x / scale)])
          rows[y * stride + 1 + (x >> 3)] |= 0x80 >> (x & 7);
      }
    }

    writer.latin1(SIGNATURE);
    writeChunk(writer, "IHDR", (chunk) => {
      chunk.u32(width * scale, "width");
      chunk.u32(height * scale, "height");
      chunk.u8(BIT_DEPTH);
      // Grey, deflate, the standard filters, no interlacing.
      chunk.zeros(4);
    });
    writeChunk(writer, "IDAT", (chunk) => chunk.bytes(zlib(rows)));
    writeChunk(writer, "IEND");
  });
}

function writeChunk(writer: Writer, type: string, write?: (chunk: Writer) => void): void {
  const checked = writer.nested((chunk) => {
    chunk.latin1(type);
    write?.(chunk);
  });
  writer.u32(checked.length - type.length);
  writer.bytes(checked);
  writer.u32(crc32(checked));
}
