import { CELL_HEIGHT, CELL_WIDTH, glyphOf } from "./font.js";

/** The columns of the brick's screen. */
export const SCREEN_WIDTH = 100;
/** Its rows. */
export const SCREEN_HEIGHT = 64;

/** The options of a drawing that only the enhanced firmware heeds. */
export enum DrawOption {
  /** Draws in white. */
  Invert = 0x04,
  /** Keeps only what is black in both the drawing and the screen. */
  And = 0x08,
  /** Leaves the screen alone where the drawing is white. */
  Or = 0x10,
  /** Flips the screen where the drawing is black. */
  Xor = 0x18,
  /** Fills a shape. */
  Fill = 0x20,
  /** Leaves a polygon open. */
  Polyline = 0x400,
}

/** A place, counted from the bottom left. */
export type Point = readonly [x: number, y: number];

/** Draws as the firmware does. Its memory is bands of 8 rows from the top, a byte for each column. */
export class Canvas {
  /** The {@link DrawOption}s of what is drawn next. */
  options = 0;

  constructor(
    /** Its columns, at most 256. */
    readonly width = SCREEN_WIDTH,
    /** Its rows, at most 256. */
    readonly height = SCREEN_HEIGHT,
    /** Its memory. */
    readonly bands: Uint8Array = new Uint8Array(width * Math.ceil(height / 8)),
  ) {}

  /** A byte for each pixel, row by row from the top left. 1 is black. */
  pixels(): Uint8Array {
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
    const bit = isBlack !== Boolean(this.options & DrawOption.Invert) ? mask : 0;
    const logic = this.options & DrawOption.Xor;
    if (logic === DrawOption.Xor) this.bands[index] ^= bit;
    else if (logic === DrawOption.Or) this.bands[index] |= bit;
    else if (logic === DrawOption.And) this.bands[index] &= bit | ~mask;
    else this.bands[index] = (this.bands[index] & ~mask) | bit;
  }

  /** Draws a point. Coordinates are cut to 8 bits before they are clipped. */
  point(x: number, y: number): void {
    this.put(x & 0xff, y & 0xff, true);
  }

  /** Draws a line, ends included. */
  line([startX, startY]: Point, [endX, endY]: Point): void {
    const [width, height] = [endX - startX, endY - startY];
    const length = Math.max(Math.abs(width), Math.abs(height));
    // Halves round away from the start, as with Bresenham's method when it steps on a tie.
    const part = (whole: number, step: number): number =>
      Math.sign(whole) * Math.floor((2 * step * Math.abs(whole) + length) / (2 * length || 1));
    for (let step = 0; step <= length; step++) {
      this.point(startX + part(width, step), startY + part(height, step));
    }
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

  /** Draws an ellipse. Each step goes to the neighbour that is nearest to the true curve. */
  ellipse([centreX, centreY]: Point, [radiusX, radiusY]: Point): void {
    const error = (x: number, y: number): number =>
      Math.abs((x * radiusY) ** 2 + (y * radiusX) ** 2 - (radiusX * radiusY) ** 2);
    const reach: number[] = [];
    for (let x = 0, y = radiusY; y >= 0;) {
      reach[y] = x;
      for (const column of this.options & DrawOption.Fill ? [] : new Set([x, -x])) {
        for (const row of new Set([y, -y])) this.point(centreX + column, centreY + row);
      }
      const diagonal = error(x + 1, y - 1);
      if (x < radiusX && (y === 0 || error(x + 1, y) <= diagonal)) x++;
      else if (x >= radiusX || error(x, y - 1) < diagonal) y--;
      else [x, y] = [x + 1, y - 1];
    }
    if (this.options & DrawOption.Fill) {
      this.#fill((x, y) => Math.abs(x - centreX) <= (reach.at(Math.abs(y - centreY)) ?? -1));
    }
  }

  /** Draws a polygon. */
  polygon(points: readonly Point[]): void {
    const edges = points.map((point, at) => [point, points[(at + 1) % points.length]] as const);
    if (this.options & DrawOption.Fill) {
      this.#fill((x, y) =>
        edges.reduce((isInside, [[fromX, fromY], [toX, toY]]) => {
          const crosses = fromY > y !== toY > y;
          return (
            isInside !== (crosses && x < fromX + ((y - fromY) * (toX - fromX)) / (toY - fromY))
          );
        }, false),
      );
      if ((this.options & DrawOption.Xor) === DrawOption.Xor) return;
    }
    if (this.options & DrawOption.Polyline) edges.pop();
    for (const [from, to] of edges) this.line(from, to);
  }

  /** Draws Latin-1 text on the band that holds `y`. What would touch the right edge is left out. */
  text([x, y]: Point, text: string): void {
    const top = (y & 0xff) | (CELL_HEIGHT - 1);
    let left = x & 0xff;
    for (let index = 0; (x & 0xff) + (index + 1) * CELL_WIDTH < this.width; index++) {
      const glyph = glyphOf(text.charCodeAt(index));
      if (!glyph) continue;
      for (const [row, bits] of glyph.entries()) {
        for (let column = 0; column < CELL_WIDTH; column++) {
          this.put(left + column, top - row, ((bits << column) & 0x20) !== 0);
        }
      }
      left += CELL_WIDTH;
    }
  }

  #fill(isInside: (x: number, y: number) => boolean): void {
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) if (isInside(x, y)) this.put(x, y, true);
    }
  }
}
