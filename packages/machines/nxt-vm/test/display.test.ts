// The expected values are worked out from the source of the enhanced firmware 1.32.
import { Canvas, drawPicture, encodePicture } from "@vm/nxt-rxe";
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { compiler } from "./nbc.js";

/** Each black pixel as `x,y`, from the top left. */
const dots = (brick) =>
  [...brick.screen()]
    .flatMap((pixel, at) => (pixel ? [`${at % 100},${63 - Math.floor(at / 100)}`] : []))
    .join(" ");
const sorted = (text) => text.split(" ").sort();

// A character is black only in its bottom left corner. "a" is 3 by 4, "b" 5 by 2, and a line 7 by 9.
const map = (slot, a, b) => ({
  type: "map",
  slot,
  pairs: [
    [97, a],
    [98, b],
  ],
});
const font = encodePicture({
  records: [
    { type: "sprite", slot: 1, rows: 4, rowSize: 1, bits: Uint8Array.of(0, 0, 0, 0x80) },
    ...[map(2, 0, 0), map(3, 0, 0), map(4, 3, 5), map(5, 4, 2)],
    { type: "description", options: 0x8001, width: 7, height: 9 },
  ],
});

it("draws only the first 256 characters in an RIC font", () => {
  // Here "a" has no width, so only "b" shows.
  const records = [
    { type: "sprite", slot: 1, rows: 1, rowSize: 1, bits: Uint8Array.of(0x80) },
    ...[map(2, 0, 0), map(3, 0, 0), map(4, 0, 1), map(5, 1, 1)],
    { type: "description", options: 0x8001, width: 1, height: 1 },
  ];
  const showsLast = (length) => {
    const [canvas, variables] = [new Canvas(), [...Array(length - 1).fill(97), 98]];
    drawPicture(canvas, { records }, { variables, firmware: "enhanced" });
    return canvas.pixels().includes(1);
  };
  expect([256, 257].map(showsLast)).toEqual([true, false]);
});

describeWith(["nbc"], "drawing on the enhanced firmware", () => {
  const { start, finish, run } = compiler({ firmware: "enhanced", files: [["f.ric", font]] });

  function draw(body) {
    const brick = start(body);
    finish(brick);
    return dots(brick);
  }

  it.each([
    ["L2RB", "92, 30", "92,30 95,30 92,21"],
    ["L2RT", "92, 30", "92,27 95,29 92,36"],
    ["R2LB", "8, 30", "6,30 1,30 6,21"],
    ["R2LT", "8, 30", "6,27 1,29 6,36"],
    ["B2TL", "50, 58", "50,58 50,62 57,58"],
    ["B2TR", "50, 58", "48,58 46,62 41,58"],
    ["T2BL", "50, 6", "50,3 50,1 57,3"],
    ["T2BR", "50, 6", "48,3 46,1 41,3"],
  ])("runs and wraps an RIC font %s", (direction, place, expected) => {
    const options = `DRAW_OPT_FONT_DIR_${direction} | DRAW_OPT_FONT_WRAP`;
    expect(sorted(draw(`FontTextOut(${place}, "f.ric", "aba", ${options});`))).toEqual(
      sorted(expected),
    );
  });

  it.each([
    [`FontTextOut(92, 30, "f.ric", "aba");`, "92,30 95,30"],
    [`FontTextOut(98, 63, "f.ric", "a", DRAW_OPT_FILL_SHAPE);`, "98,63 99,63"],
    [`FontTextOut(97, 63, "f.ric", "a", DRAW_OPT_INVERT);`, "98,63 99,63"],
    [
      `PointOut(1, 1); PointOut(2, 2); FontTextOut(1, 1, "f.ric", "a", DRAW_OPT_LOGICAL_XOR);`,
      "2,2",
    ],
    [`PointOut(1, 1); FontTextOut(0, 0, "none.ric", "a", DRAW_OPT_CLEAR_WHOLE_SCREEN);`, "1,1"],
    [`TextOut(94, 63, "ab", DRAW_OPT_FILL_SHAPE);`, "94,63 95,63 96,63 97,63 98,63 99,63"],
    [`PointOut(258, 5); LineOut(-300, 7, 1, 7);`, "0,7 1,7"],
    [`LineOut(2, 1, 0, 0);`, "1,1 2,1 0,0"],
    [
      `LocationType all[3]; LocationType p; p.X = 2; all[1] = p; p.X = 0; p.Y = 2; all[2] = p; PolyOut(all, DRAW_OPT_FILL_SHAPE);`,
      "0,1 1,1",
    ],
    [
      `DisplayExecuteFunctionType f; f.Cmd = DISPLAY_FRAME; f.X1 = 5; f.Y1 = 9; f.X2 = 3; f.Y2 = 2; SysDisplayExecuteFunction(f);`,
      "5,9 6,9 7,9 5,8 7,8",
    ],
  ])("draws %s", (body, expected) => {
    expect(draw(`${body} Put(0);`)).toBe(expected);
  });

  it("ends a good picture with an error, and shows only linear files", () => {
    const body = `Put(GraphicOut(0, 0, "f.ric")); Put(GraphicOut(0, 0, "none.ric")); Put(GraphicOut(0, 0, "out.txt"));`;
    expect(run(body)).toBe("-3 -121 -122");
  });

  it("faults on a filled polygon of too many corners", () => {
    const { fault } = start(`LocationType all[129]; PolyOut(all, DRAW_OPT_FILL_SHAPE);`).run();
    expect(fault.message).toMatch(/^File error -2 .*at most 128 corners, not 129$/);
  });
});
