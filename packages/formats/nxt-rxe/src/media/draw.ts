import type { Diagnostic } from "@vm/asm";
import { signExtend } from "@vm/binary";
import type { Firmware } from "../validate.js";
import { Canvas, DrawOption, SCREEN_HEIGHT, SCREEN_WIDTH } from "./canvas.js";
import { CELL_WIDTH } from "./font.js";
import type { Picture, PictureRecord } from "./picture.js";
import type { Point } from "./shapes.js";
import { typeset } from "./typeset.js";

/** How a picture is drawn. */
export interface PictureOptions {
  /** Where its bottom left corner goes. Default: that of the canvas. */
  at?: Point;
  /**
   * The values of its variables; for a font, the text's characters. The enhanced firmware takes a
   * variable beyond these for a plain signed number. Default: zeros.
   */
  variables?: readonly number[];
  /** The standard firmware ignores each record's options, and stops at a circle. Default: enhanced. */
  firmware?: Firmware;
}

type Stored = Extract<PictureRecord, { slot: number }>;

const NOWHERE: Point = [0, 0];
const SLOT_COUNT = 10;
const MAX_SIZE = 256;
/** The options of a description that makes the picture a font. */
const FONT = 0x8001;
/** A font's maps give each character's left, bottom, width and height in its sprite. */
const FONT_MAPS = [2, 3, 4, 5];
const MAX_FONT_TEXT = 256;
/** The firmware's limit for a filled polygon. */
export const MAX_FILLED_CORNERS = 128;
/** The ways to combine that would leave the screen as it is. A picture's shape ignores them. */
const IDLE_OPTIONS: number[] = [
  DrawOption.And,
  DrawOption.Invert | DrawOption.Or,
  DrawOption.Invert | DrawOption.Xor,
];

/**
 * Draws a picture on a canvas of its own, which has the picture's stated size or else the screen's.
 * The canvas's `warnings` say what the picture holds that is not drawn.
 */
export function renderPicture(
  picture: Picture,
  options: PictureOptions = {},
): Canvas & { warnings: Diagnostic[] } {
  const size = picture.records.find((record) => record.type === "description");
  const { width, height } =
    size && size.width > 0 && size.height > 0
      ? size
      : { width: SCREEN_WIDTH, height: SCREEN_HEIGHT };
  const canvas = new Canvas(Math.min(width, MAX_SIZE), Math.min(height, MAX_SIZE));
  const losses = new Set<string>();
  if (Math.max(width, height) > MAX_SIZE) {
    losses.add(
      `the picture is cut from ${width} × ${height} to ${canvas.width} × ${canvas.height}`,
    );
  }
  draw(canvas, picture, options, losses);
  const warnings = Array.from(losses, (message): Diagnostic => ({ severity: "warning", message }));
  return Object.assign(canvas, { warnings });
}

/** Draws a picture on a canvas. A font is drawn with the canvas's options. */
export function drawPicture(canvas: Canvas, picture: Picture, options: PictureOptions = {}): void {
  draw(canvas, picture, options);
}

function draw(
  canvas: Canvas,
  picture: Picture,
  options: PictureOptions,
  losses?: Set<string>,
): void {
  const outer = { options: canvas.options, firmware: canvas.firmware };
  canvas.firmware = options.firmware ?? "enhanced";
  drawRecords(canvas, picture, options, losses);
  Object.assign(canvas, outer);
}

function drawRecords(
  canvas: Canvas,
  picture: Picture,
  options: PictureOptions,
  losses?: Set<string>,
): void {
  const { at: [left, bottom] = [0, 0], variables } = options;
  const isEnhanced = canvas.firmware === "enhanced";
  const fontOptions = canvas.options;
  const slots = new Map<number, Stored>();

  const lookUp = (slot: number, input: number): number => {
    const map = slots.get(slot);
    return map?.type === "map" && map.pairs.length > 0 ? interpolate(map.pairs, input) : input;
  };
  const value = (word: number): number => {
    if (word >> 12 === 0) return word;
    if (!variables) losses?.add("the picture has variables, and each is drawn as 0");
    const variable = variables?.at(word & (isEnhanced ? 0xff : 0xf));
    if (isEnhanced && variables && variable === undefined) return signExtend(word, 16);
    return lookUp((word >> 8) & 0xf, variable ?? 0);
  };
  const pair = (x: number, y: number): Point => [
    signExtend(value(x), 16),
    signExtend(value(y), 16),
  ];
  /** The place of a shape, which reaches so far ahead of that place and so far behind it. */
  const place = (x: number, y: number, ahead = NOWHERE, behind = NOWHERE): Point => {
    const point: Point = [left + pair(x, y)[0], bottom + pair(x, y)[1]];
    const isInside = [canvas.width, canvas.height].every((size, axis) =>
      [point[axis] + ahead[axis], point[axis] - behind[axis]].every(
        (end) => end >= 0 && end < size,
      ),
    );
    if (!isInside) losses?.add(`what lies outside ${canvas.width} × ${canvas.height} is cut off`);
    return point;
  };
  const radii = (x: number, y: number): Point => [value(x) & 0xff, value(y) & 0xff];

  for (const [index, record] of picture.records.entries()) {
    canvas.options = isEnhanced && "options" in record ? value(record.options) : 0;
    const isShape = record.type !== "copy" && record.type !== "number";
    if (isShape && IDLE_OPTIONS.includes(canvas.options & (DrawOption.Invert | DrawOption.Xor)))
      canvas.options &= DrawOption.Polyline;
    switch (record.type) {
      case "sprite":
      case "map":
        if (record.slot >= 1 && record.slot <= SLOT_COUNT) slots.set(record.slot, record);
        break;
      case "copy": {
        const { slot, sourceX, sourceY, width, height, x, y } = record;
        const sprite = slots.get(value(slot));
        if (sprite?.type !== "sprite") {
          losses?.add(`a copy draws nothing, since slot ${value(slot)} has no sprite`);
          break;
        }
        const [from, size] = [pair(sourceX, sourceY), pair(width, height)];
        const last = (axis: number, end: number): number =>
          Math.max(0, Math.min(size[axis], end - from[axis]) - 1);
        const to = place(x, y, [last(0, 8 * sprite.rowSize), last(1, sprite.rows)]);
        copy(canvas, sprite, from, size, to);
        break;
      }
      case "pixel":
        canvas.point(...place(record.x, record.y));
        break;
      case "line":
        canvas.line(place(record.x, record.y), place(record.endX, record.endY));
        break;
      case "rectangle": {
        const size = pair(record.width, record.height);
        canvas.rectangle(place(record.x, record.y, size), size);
        break;
      }
      case "number": {
        const text = String(value(record.value));
        canvas.text(place(record.x, record.y, [text.length * CELL_WIDTH - 1, 0]), text);
        break;
      }
      case "description": {
        if (!isEnhanced || record.options !== FONT) break;
        canvas.options = fontOptions;
        if (!variables) losses?.add("the picture is a font, and has no text to draw");
        const text = [...(variables ?? []).slice(0, MAX_FONT_TEXT), 0];
        const glyphs = text
          .slice(0, text.indexOf(0))
          .map((code) => FONT_MAPS.map((slot) => lookUp(slot, code)));
        const sizes = glyphs.map(([, , width, height]): Point => [width, height]);
        typeset(canvas, [left, bottom], [record.width, record.height], sizes).forEach((to, at) =>
          copy(canvas, slots.get(1), [glyphs[at][0], glyphs[at][1]], sizes[at], to),
        );
        break;
      }
      default:
        if (!isEnhanced || record.type === "unknown") {
          losses?.add(`the drawing ends at record ${index}, whose type the firmware does not know`);
          return;
        }
        if (record.type !== "polygon") {
          const size =
            record.type === "circle"
              ? radii(record.radius, record.radius)
              : radii(record.radiusX, record.radiusY);
          canvas.ellipse(place(record.x, record.y, size, size), size);
        } else if (canvas.options & DrawOption.Fill && record.points.length > MAX_FILLED_CORNERS) {
          losses?.add(`a filled polygon of more than ${MAX_FILLED_CORNERS} corners is not drawn`);
        } else canvas.polygon(record.points.map(([x, y]) => place(x, y)));
    }
  }
}

function interpolate(pairs: [number, number][], input: number): number {
  const index = pairs.findIndex(([from]) => input < from);
  if (index <= 0) return pairs[index < 0 ? pairs.length - 1 : 0][1];
  const [[low, lowOutput], [high, highOutput]] = [pairs[index - 1], pairs[index]];
  return lowOutput + Math.trunc(((input - low) * (highOutput - lowOutput)) / (high - low));
}

function copy(
  canvas: Canvas,
  sprite: Stored | undefined,
  from: Point,
  size: Point,
  to: Point,
): void {
  if (sprite?.type !== "sprite") return;
  const { rows, rowSize, bits } = sprite;
  for (let y = Math.max(0, to[1]); y < Math.min(canvas.height, to[1] + size[1]); y++) {
    const row = rows - 1 - (from[1] + y - to[1]);
    for (let x = Math.max(0, to[0]); x < Math.min(canvas.width, to[0] + size[0]); x++) {
      const column = from[0] + x - to[0];
      const isInside = row >= 0 && row < rows && column >= 0 && column < 8 * rowSize;
      canvas.put(
        x,
        y,
        isInside && (bits[row * rowSize + (column >> 3)] & (0x80 >> (column & 7))) > 0,
      );
    }
  }
}
