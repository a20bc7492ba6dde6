import { COLOURS, resolveSize, type Colour, type Size } from "./messages.js";

/** A picture with one byte for each dot, row by row, from 0 for black to 255 for white. */
export interface GreyImage extends Size {
  /** The bytes. */
  data: ArrayLike<number>;
}

/** How greys become dots. */
export interface ImageOptions {
  /** Floyd and Steinberg's dither, which suits photographs. Default: false. */
  dither?: boolean;
  /** The lowest grey that is light. Default: 128. */
  threshold?: number;
}

const WHITE = 255;
const CHARACTERS = ".# ";
/** Where a dot's rounding error goes: columns right, rows down, and sixteenths. */
const DIFFUSION = [
  [1, 0, 7],
  [-1, 1, 3],
  [0, 1, 5],
  [1, 1, 1],
];

/** A frame buffer. Drawing outside it does nothing. */
export class Frame implements Size {
  readonly width: number;
  readonly height: number;
  /** Row by row, each dot's index in `COLOURS`. */
  readonly pixels: Uint8Array;

  /** The size is 56 × 14 by default. */
  constructor(size: Partial<Size> = {}, colour: Colour = "dark") {
    ({ width: this.width, height: this.height } = resolveSize(size));
    this.pixels = new Uint8Array(this.width * this.height).fill(codeOf(colour));
  }

  /** Whether a dot is in the frame. */
  has(x: number, y: number): boolean {
    return (
      Number.isInteger(x) &&
      Number.isInteger(y) &&
      x >= 0 &&
      x < this.width &&
      y >= 0 &&
      y < this.height
    );
  }

  /** A dot's colour. Undefined outside the frame. */
  get(x: number, y: number): Colour | undefined {
    return this.has(x, y) ? COLOURS[this.pixels[y * this.width + x]] : undefined;
  }

  /** Sets a dot. */
  set(x: number, y: number, colour: Colour): this {
    if (this.has(x, y)) this.pixels[y * this.width + x] = codeOf(colour);
    return this;
  }

  /** Sets every dot, to one colour or to what a function gives for it. */
  fill(colour: Colour | ((x: number, y: number) => Colour)): this {
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++)
        this.set(x, y, typeof colour === "string" ? colour : colour(x, y));
    }
    return this;
  }

  /** Stretches an image over the whole frame. */
  drawImage(image: GreyImage, { dither = false, threshold = 128 }: ImageOptions = {}): this {
    if (!(image.data.length > 0) || image.data.length !== image.width * image.height) {
      throw new RangeError(
        `${image.width} × ${image.height} greys are not ${image.data.length} bytes`,
      );
    }
    const errors = new Float32Array(this.pixels.length);
    return this.fill((x, y) => {
      const grey = this.#averageAt(image, x, y) + errors[y * this.width + x];
      const isLight = grey >= threshold;
      for (const [right, down, share] of dither ? DIFFUSION : []) {
        if (!this.has(x + right, y + down)) continue;
        errors[(y + down) * this.width + x + right] +=
          ((grey - (isLight ? WHITE : 0)) * share) / 16;
      }
      return isLight ? "light" : "dark";
    });
  }

  /** A line for each row: `#` is light, `.` dark, and a space transparent. */
  toString(): string {
    const row = (_: unknown, y: number): string =>
      Array.from(
        this.pixels.subarray(y * this.width, (y + 1) * this.width),
        (code) => CHARACTERS[code],
      ).join("");
    return Array.from({ length: this.height }, row).join("\n");
  }

  #averageAt({ width, height, data }: GreyImage, x: number, y: number): number {
    const [left, right] = coveredBy(x, width / this.width, width);
    const [top, bottom] = coveredBy(y, height / this.height, height);
    let sum = 0;
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) sum += data[row * width + column];
    }
    return sum / ((right - left) * (bottom - top));
  }
}

/** The image's columns or rows under one dot: at least one. */
function coveredBy(dot: number, scale: number, count: number): [start: number, end: number] {
  const start = Math.min(count - 1, Math.floor(dot * scale));
  return [start, Math.max(start + 1, Math.min(count, Math.round((dot + 1) * scale)))];
}

function codeOf(colour: Colour): number {
  const code = COLOURS.indexOf(colour);
  if (code < 0) throw new RangeError(`a colour is one of ${COLOURS.join(", ")}, not "${colour}"`);
  return code;
}
