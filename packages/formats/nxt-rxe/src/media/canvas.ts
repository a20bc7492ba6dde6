import type { Bytes } from "@vm/binary";
import type { Firmware } from "../validate.js";
import { CELL_HEIGHT, CELL_WIDTH, glyphOf } from "./font.js";
import { clipLine, pointsOfArc, pointsOfLine, runsOfPolygon, type Point } from "./shapes.js";

/** The columns of the brick's screen. */
export const SCREEN_WIDTH = 100;
/** The rows of the brick's screen. */
export const SCREEN_HEIGHT = 64;

/** The options of a drawing that only the enhanced firmware heeds. */
export const DrawOption = {
  /** Draws in white. */
  Invert: 0x04,
  /** Keeps only what is black in both the drawing and the screen. */
  And: 0x08,
  /** Leaves the screen alone where the drawing is white. */
  Or: 0x10,
  /** Flips the screen where the drawing is black. */
  Xor: 0x18,
  /** Fills a shape, and takes every pixel of a sprite or a character for black. */
  Fill: 0x20,
  /** Aligns an RIC font's characters by their tops, or in a column by their right edges. */
  FontOpposite: 0x40,
  /** Runs an RIC font to the left, or in a column downwards. */
  FontBackward: 0x80,
  /** Runs an RIC font in a column, upwards. */
  FontVertical: 0x100,
  /** Starts a new row or column where a character of an RIC font would pass the edge. */
  FontWrap: 0x200,
  /** Leaves a polygon open. */
  Polyline: 0x400,
} as const;

/** Draws as the firmware does. Its memory is bands of 8 rows from the top, a byte for each column. */
export class Canvas {
  /** The {@link DrawOption}s of what is drawn next. */
  options = 0;
  /** The firmware whose way of drawing the canvas follows. */
  firmware: Firmware = "standard";

  constructor(
    /** The width in pixels, at most 256. */
    readonly width = SCREEN_WIDTH,
    /** The height in pixels, at most 256. */
    readonly height = SCREEN_HEIGHT,
    /** The pixels, laid out as in the brick's display memory. */
    readonly bands: Uint8Array = new Uint8Array(width * Math.ceil(height / 8)),
  ) {}

  /** A byte for each pixel, row by row from the top left. 1 is black. */
  pixels(): Bytes {
    return new Uint8Array(this.width * this.height).map((_, index) => {
      const row = Math.floor(index / this.width);
      return (this.bands[(row >> 3) * this.width + (index % this.width)] >> (row & 7)) & 1;
    });
  }

  /** Combines one pixel of a sprite or a character with the screen. */
  put(x: number, y: number, isBlack: boolean): void {
    if (x < 0 || x >= this.width || y < 0 || y >= this.height) return;
    const row = this.height - 1 - y;
    const index = (row >> 3) * this.width + x;
    const mask = 1 << (row & 7);
    const isSet = isBlack || (this.options & DrawOption.Fill) !== 0;
    const bit = isSet !== ((this.options & DrawOption.Invert) !== 0) ? mask : 0;
    const logic = this.options & DrawOption.Xor;
    if (logic === DrawOption.Xor) this.bands[index] ^= bit;
    else if (logic === DrawOption.Or) this.bands[index] |= bit;
    else if (logic === DrawOption.And) this.bands[index] &= bit | ~mask;
    else this.bands[index] = (this.bands[index] & ~mask) | bit;
  }

  /** Draws a point. The standard firmware cuts coordinates to 8 bits before it clips them. */
  point(x: number, y: number): void {
    if (this.#isEnhanced) this.put(x, y, true);
    else this.put(x & 0xff, y & 0xff, true);
  }

  /** Draws a line, ends included. */
  line(start: Point, end: Point): void {
    const ends = this.#isEnhanced ? clipLine(start, end, [this.width, this.height]) : [start, end];
    if (ends) for (const point of pointsOfLine(ends[0], ends[1])) this.point(...point);
  }

  /** Draws a rectangle that covers one more column and row than its size. */
  rectangle([x, y]: Point, [width, height]: Point): void {
    const [left, right] = [Math.min(x, x + width), Math.max(x, x + width)];
    const [bottom, top] = [Math.min(y, y + height), Math.max(y, y + height)];
    if (this.options & DrawOption.Fill) {
      return this.#fill(
        (column, row) => column >= left && column <= right && row >= bottom && row <= top,
      );
    }
    for (const row of new Set([bottom, top])) this.line([left, row], [right, row]);
    if (top - bottom < 2) return;
    for (const column of new Set([left, right])) this.line([column, bottom + 1], [column, top - 1]);
  }

  /** Draws an ellipse. */
  ellipse([centreX, centreY]: Point, radii: Point): void {
    const reach: number[] = [];
    for (const [x, y] of pointsOfArc(radii, this.#isEnhanced)) {
      reach[y] = x;
      for (const column of this.options & DrawOption.Fill ? [] : new Set([x, -x])) {
        for (const row of new Set([y, -y])) this.point(centreX + column, centreY + row);
      }
    }
    if (this.options & DrawOption.Fill) {
      this.#fill((x, y) => Math.abs(x - centreX) <= (reach.at(Math.abs(y - centreY)) ?? -1));
    }
  }

  /** Draws a polygon. */
  polygon(points: readonly Point[]): void {
    if (this.options & DrawOption.Fill) {
      for (let y = 0; y < this.height; y++) {
        for (const [from, to] of runsOfPolygon(points, y)) this.line([from, y], [to, y]);
      }
      return;
    }
    const edges = points.map((point, at) => [point, points[(at + 1) % points.length]] as const);
    if (this.options & DrawOption.Polyline) edges.pop();
    for (const [from, to] of edges) this.line(from, to);
  }

  /**
   * Draws Latin-1 text, up to the last character that fits. The standard firmware puts it on the
   * band that holds `y`, and keeps the last column free.
   */
  text([x, y]: Point, text: string): void {
    const top = (this.#isEnhanced ? y + CELL_HEIGHT - 1 : y | (CELL_HEIGHT - 1)) & 0xff;
    const room = this.width - (x & 0xff) - (this.#isEnhanced ? 0 : 1);
    let left = x & 0xff;
    for (let index = 0; (index + 1) * CELL_WIDTH <= room; index++) {
      if (this.character([left, top], text.charCodeAt(index))) left += CELL_WIDTH;
    }
  }

  /** Draws one character from its top left corner, and says whether the font has it. */
  character([left, top]: Point, code: number): boolean {
    const glyph = glyphOf(code);
    glyph?.forEach((bits, row) => {
      for (let column = 0; column < CELL_WIDTH; column++) {
        this.put(left + column, top - row, ((bits << column) & 0x20) !== 0);
      }
    });
    return glyph !== undefined;
  }

  get #isEnhanced(): boolean {
    return this.firmware === "enhanced";
  }

  #fill(isInside: (x: number, y: number) => boolean): void {
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) if (isInside(x, y)) this.put(x, y, true);
    }
  }
}
