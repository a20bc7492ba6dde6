import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, hex, thrownBy } from "#testing/bytes";
import { decodeInChunks, expectAnyChunking } from "#testing/streams";
import { createDecoder, encode, encodePanels, Frame, tilePanels } from "../src/index.js";

const SIZE = { width: 4, height: 2 };
const decode = (from, bytes) => decodeInChunks(createDecoder(from, SIZE), bytes);

it.each([
  ["host", "00 0000000c 00000005", { type: "light", x: 12, y: 5 }],
  ["host", "01 0000000c 00000005", { type: "dark", x: 12, y: 5 }],
  ["host", "02 0000000c 00000005", { type: "transparent", x: 12, y: 5 }],
  ["host", "03 01 0000000c 00000005", { type: "pixel", colour: "light", x: 12, y: 5 }],
  ["host", "04 01010100 00010100", { type: "frame", pixels: hex("01010100 00010100") }],
  ["host", "05 0009 616c66612d7a657461", { type: "uid", uid: "alfa-zeta" }],
  ["host", "05 0008 c080 eda0bd edb880", { type: "uid", uid: "\0😀" }],
  ["host", "06", { type: "get-resolution" }],
  ["device", "00000038 0000000e", { type: "resolution", width: 56, height: 14 }],
])("the %s's %s is %j", (from, text, message) => {
  expect(decode(from, hex(text))).toEqual([message]);
  expect(encode(message, from, SIZE)).toEqual(hex(text));
});

it("reads back any commands, in any chunks", () => {
  const record = (types, fields) =>
    fc.record({ type: fc.constantFrom(...types), ...fields }, { noNullPrototype: true });
  const colours = ["dark", "light", "transparent"];
  const place = { x: fc.integer(), y: fc.integer() };
  const lists = fc.array(
    fc.oneof(
      record(colours, place),
      record(["pixel"], { colour: fc.constantFrom(...colours), ...place }),
      record(["frame"], { pixels: fc.uint8Array({ minLength: 8, maxLength: 8, max: 2 }) }),
      record(["uid"], { uid: fc.string({ unit: "binary" }) }),
    ),
    { minLength: 1 },
  );
  const join = (messages) =>
    Buffer.concat(messages.map((message) => encode(message, "host", SIZE)));
  fc.assert(
    fc.property(lists, (messages) => void expect(decode("host", join(messages))).toEqual(messages)),
  );
  expectAnyChunking(() => createDecoder("host", SIZE), damaged(lists.map(join)));
});

it.each([
  ["07 ff", "noise"],
  ["03 03 00000000 00000000", "colour"],
  ["04 00000000 00000009", "colour"],
  ["05 8000", "uid"],
  ["05 0001 ff", "uid"],
])("reports %s as %s, and goes on", (text, code) => {
  expect(decode("host", hex(`${text} 06`))).toMatchObject([{ code }, { type: "get-resolution" }]);
});

it.each([
  [{ type: "light", x: 2 ** 31, y: 0 }, "x"],
  [{ type: "pixel", colour: "red", x: 0, y: 0 }, "colour"],
  [{ type: "frame", pixels: hex("00") }, "pixels"],
  [{ type: "frame", pixels: [0, 0, 0, 256, 0, 0, 0, 0] }, "pixels[3]"],
  [{ type: "uid", uid: "é".repeat(20_000) }, "uid"],
  [{ type: "resolution", width: 1, height: 1 }, "type"],
])("refuses an app's message %# by name", (message, path) => {
  expect(thrownBy(() => encode(message, "host", SIZE))).toMatchObject({
    name: "EncodeError",
    path,
  });
});

it("writes the panels' frames", () => {
  const frame = new Frame().set(0, 0, "light").set(0, 6, "light").set(29, 8, "light");
  const panel = (address, columns) => `80 84 ${address} ${columns.padEnd(56, "0")} 8f`;
  expect(encodePanels(frame)).toEqual(
    hex(`${panel("00", "41")}${panel("01", "")}${panel("02", "")}${panel("03", "0002")} 80828f`),
  );
  expect(encodePanels(frame, [{ address: 255, x: 0, y: 0, width: 7 }])).toEqual(
    hex("80 87 ff 41000000000000 8f"),
  );
  expect(tilePanels({ width: 42, height: 7 }).map(({ width }) => width)).toEqual([14, 14, 14]);
  expect(() => encodePanels(new Frame({ width: 28, height: 7 * 65 }))).toThrow(
    "panels[64].address",
  );
});

it("turns greys into dots", () => {
  const ramp = { width: 256, height: 1, data: Uint8Array.from({ length: 256 }, (_, at) => at) };
  const small = () => new Frame({ width: 8, height: 1 });
  expect(String(small().drawImage(ramp))).toBe("....####");
  expect(String(small().drawImage(ramp, { threshold: 200 }))).toBe("......##");
  for (const grey of [0, 64, 128, 255]) {
    const { pixels } = new Frame().drawImage(
      { width: 1, height: 1, data: [grey] },
      { dither: true },
    );
    expect(pixels.filter(Boolean).length / pixels.length).toBeCloseTo(grey / 255, 1);
  }
});
