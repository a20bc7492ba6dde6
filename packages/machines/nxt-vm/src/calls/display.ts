import { DecodeError } from "@vm/binary";
import { decodePicture, DrawOption, drawPicture, SCREEN_HEIGHT, SCREEN_WIDTH } from "@vm/nxt-rxe";
import type { Canvas, Firmware, PlainValue, Point } from "@vm/nxt-rxe";
import type { Devices } from "../devices/devices.js";
import { FileStatus } from "../devices/flash.js";
import { pointOf, type Call, type Fields } from "./call.js";

const CLEARS_SCREEN = 3;
const FILE_ERROR = -3;

/** A call whose last field has the options. The first of a program clears the screen. */
function drawing(
  shape: string,
  draw: (canvas: Canvas, fields: Fields, devices: Devices, firmware: Firmware) => void,
): Call {
  return [
    shape,
    (fields, devices, { firmware }) => {
      const { canvas, rest } = devices;
      const options = fields.number(shape.length - 1);
      if (options & CLEARS_SCREEN || !rest.hasDrawn) canvas.bands.fill(0);
      rest.hasDrawn = true;
      canvas.options = firmware === "enhanced" ? options : 0;
      fields.answer(0);
      draw(canvas, fields, devices, firmware);
    },
  ];
}

function show(
  canvas: Canvas,
  fields: Fields,
  bytes: Uint8Array | undefined,
  variables: number[],
  firmware: Firmware,
): void {
  if (!bytes) return fields.answer(FileStatus.NotFound >> 8);
  try {
    drawPicture(canvas, decodePicture(bytes), { at: fields.point(1), variables, firmware });
    // The standard firmware takes the end of every picture for damage.
    if (firmware === "standard") fields.answer(FILE_ERROR);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    fields.answer(FILE_ERROR);
  }
}

const radii = (fields: Fields, x: number, y: number): Point => [
  fields.number(x) & 0xff,
  fields.number(y) & 0xff,
];

/** The display module's own commands, by their numbers. They count rows from the top. */
const COMMANDS: ((canvas: Canvas, at: Point, x2: number, y2: number) => void)[] = [
  (canvas) => canvas.bands.fill(0),
  (canvas, at) => canvas.point(...at),
  (canvas, at, x2) => canvas.line(at, [x2, at[1]]),
  (canvas, at, _, y2) => canvas.line(at, [at[0], SCREEN_HEIGHT - 1 - y2]),
  (canvas, at, code) => canvas.text(at, String.fromCharCode(code)),
  (canvas, [line]) => canvas.bands.fill(0, line * SCREEN_WIDTH, (line + 1) * SCREEN_WIDTH),
  (canvas, at, width, height) => {
    canvas.options |= DrawOption.Fill;
    canvas.rectangle(at, [width - 1, 1 - height]);
  },
  (canvas, at, width, height) => canvas.rectangle(at, [width - 1, 1 - height]),
];

export const DISPLAY: Record<string, Call> = {
  DrawText: drawing("npan", (canvas, fields) => canvas.text(fields.point(1), fields.text(2))),
  DrawPoint: drawing("npn", (canvas, fields) => canvas.point(...fields.point(1))),
  DrawLine: drawing("nppn", (canvas, fields) => canvas.line(fields.point(1), fields.point(2))),
  DrawRect: drawing("nppn", (canvas, fields) => canvas.rectangle(fields.point(1), fields.point(2))),
  DrawCircle: drawing("npnn", (canvas, fields) =>
    canvas.ellipse(fields.point(1), radii(fields, 2, 2)),
  ),
  DrawEllipse: drawing("npnnn", (canvas, fields) =>
    canvas.ellipse(fields.point(1), radii(fields, 2, 3)),
  ),
  DrawPolygon: drawing("nPn", (canvas, { values }) =>
    canvas.polygon((values[1] as PlainValue[]).map(pointOf)),
  ),
  DrawPicture: drawing("npaan", (canvas, fields, { flash }, firmware) => {
    show(canvas, fields, flash.content(fields.text(2)), fields.list(3), firmware);
  }),
  DrawPictureArray: drawing("npaan", (canvas, fields, _, firmware) => {
    show(canvas, fields, fields.bytes(2), fields.list(3), firmware);
  }),
  DrawFont: drawing("npaan", (canvas, fields, { flash }, firmware) => {
    if (fields.text(2) === "") canvas.text(fields.point(1), fields.text(3));
    else show(canvas, fields, flash.content(fields.text(2)), fields.list(3).slice(0, -1), firmware);
  }),

  SetScreenMode: [
    "nn",
    (fields, { canvas, rest }) => {
      canvas.bands.fill(0);
      rest.hasDrawn = false;
      fields.answer(0);
    },
  ],

  DisplayExecuteFunction: [
    "nnnnnnn",
    (fields, { canvas, rest }) => {
      const [command, isOn, x, y, x2, y2] = [1, 2, 3, 4, 5, 6].map(
        (at) => fields.number(at) & 0xff,
      );
      canvas.options = isOn ? 0 : DrawOption.Invert;
      rest.hasDrawn = true;
      COMMANDS.at(command)?.(canvas, [x, SCREEN_HEIGHT - 1 - y], x2, y2);
      fields.answer(0);
    },
  ],
};
