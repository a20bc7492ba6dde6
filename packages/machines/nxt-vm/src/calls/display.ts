import { DecodeError } from "@vm/binary";
import { GuestError } from "@vm/machine";
import { decodePicture, DrawOption, drawPicture, MAX_FILLED_CORNERS } from "@vm/nxt-rxe";
import { SCREEN_HEIGHT, SCREEN_WIDTH, type Canvas, type PlainValue, type Point } from "@vm/nxt-rxe";
import { bytesOf } from "../code/context.js";
import type { Devices } from "../devices/devices.js";
import { pointOf, type Call, type Fields } from "./call.js";

const CLEARS_SCREEN = 3;
const FILE_ERROR = -3;
const RESTORE_SCREEN = 0;
const CLEAR_SCREEN = 1;

/** The first drawing of a program clears the screen. */
function prepare({ canvas, rest }: Devices, options: number): Canvas {
  if (options & CLEARS_SCREEN || !rest.hasDrawn) canvas.bands.fill(0);
  rest.hasDrawn = true;
  canvas.options = canvas.firmware === "enhanced" ? options : 0;
  return canvas;
}

/** A call whose last field has the options. */
function drawing(shape: string, draw: (canvas: Canvas, fields: Fields) => void): Call {
  return [
    shape,
    (fields, devices) => {
      fields.answer(0);
      draw(prepare(devices, fields.number(shape.length - 1)), fields);
    },
  ];
}

/** Both firmwares take the end of every picture for damage, so a good one gives an error too. */
function show(canvas: Canvas, fields: Fields, bytes: Uint8Array, variables: number[]): void {
  fields.answer(FILE_ERROR);
  try {
    const { firmware } = canvas;
    drawPicture(canvas, decodePicture(bytes), { at: fields.point(1), variables, firmware });
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
}

function showFile(fields: Fields, devices: Devices, variables: number[]): void {
  const [status, bytes] = devices.flash.linearContent(fields.text(2));
  // The enhanced firmware opens the file before it clears the screen.
  if (bytes || devices.canvas.firmware === "standard") prepare(devices, fields.number(4));
  if (bytes) show(devices.canvas, fields, bytes, variables);
  else fields.answer(status >> 8);
}

const radii = (fields: Fields, x: number, y: number): Point => [
  fields.number(x) & 0xff,
  fields.number(y) & 0xff,
];

/** The options for the display module's modes: set, clear and flip. */
const MODES = [0, DrawOption.Invert, DrawOption.Xor];

/** The display module's own commands, by their numbers. A box hangs from its top left corner. */
const COMMANDS: ((canvas: Canvas, at: Point, x2: number, y2: number) => void)[] = [
  (canvas) => canvas.bands.fill(0),
  (canvas, at) => canvas.point(...at),
  (canvas, at, x2) => canvas.line(at, [x2, at[1]]),
  (canvas, at, _, y2) => canvas.line(at, [at[0], y2]),
  (canvas, [x, y], code) => {
    // Alone among these, it counts rows from the top, and draws plainly only in the mode that clears.
    canvas.options = canvas.options === DrawOption.Invert ? 0 : DrawOption.Invert;
    canvas.character([x, SCREEN_HEIGHT - 1 - y], code);
  },
  (canvas, [line]) => canvas.bands.fill(0, line * SCREEN_WIDTH, (line + 1) * SCREEN_WIDTH),
  (canvas, at, width, height) => {
    canvas.options |= DrawOption.Fill;
    if (width > 0 && height > 0) canvas.rectangle(at, [width - 1, 1 - height]);
  },
  (canvas, [x, y], width, height) => {
    // A frame has no bottom edge.
    canvas.line([x, y], [x + width - 1, y]);
    for (const side of height > 1 ? [x, x + width - 1] : [])
      canvas.line([side, y - 1], [side, y + 1 - height]);
  },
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
  DrawPolygon: drawing("nPn", (canvas, { values }) => {
    const corners = (values[1] as PlainValue[]).map(pointOf);
    if (canvas.options & DrawOption.Fill && corners.length > MAX_FILLED_CORNERS) {
      const reason = `a filled polygon has at most ${MAX_FILLED_CORNERS} corners, not ${corners.length}`;
      throw new GuestError("instruction", reason);
    }
    canvas.polygon(corners);
  }),
  DrawPicture: ["npaan", (fields, devices) => showFile(fields, devices, fields.list(3))],
  DrawPictureArray: drawing("npaan", (canvas, fields) =>
    show(canvas, fields, fields.bytes(2), fields.list(3)),
  ),

  DrawFont: [
    "npaan",
    (fields, devices) => {
      const text = fields.text(3);
      if (fields.text(2) !== "") return showFile(fields, devices, bytesOf(text).slice(0, -1));
      prepare(devices, fields.number(4)).text(fields.point(1), text);
      fields.answer(0);
    },
  ],

  SetScreenMode: [
    "nn",
    (fields, { canvas, rest }) => {
      const mode = fields.number(1) & 0xff;
      const clears = mode === CLEAR_SCREEN && canvas.firmware === "enhanced";
      if (mode === RESTORE_SCREEN) rest.hasDrawn = false;
      if (mode === RESTORE_SCREEN || clears) canvas.bands.fill(0);
      fields.answer(0);
    },
  ],

  DisplayExecuteFunction: [
    "nnnnnnn",
    (fields, { canvas, rest }) => {
      const [command, mode, x, y, x2, y2] = [1, 2, 3, 4, 5, 6].map(
        (at) => fields.number(at) & 0xff,
      );
      canvas.options = MODES.at(mode) ?? 0;
      rest.hasDrawn = true;
      COMMANDS.at(command)?.(canvas, [x, y], x2, y2);
      fields.answer(0);
    },
  ],
};
