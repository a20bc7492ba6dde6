import { expect, it } from "vitest";
import { decodeSound, encodeSound, renderPicture, renderSound } from "../src/index.js";

const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);
const sound = { format: "pcm", sampleRate: 8000, playMode: 0, data: new Uint8Array(4) };
const sized = (width, height) => ({ type: "description", options: 0, width, height });
const sprite = { type: "sprite", slot: 1, rows: 2, rowSize: 1, bits: Uint8Array.of(255, 255) };
const copy = {
  type: "copy",
  options: 0,
  slot: 1,
  sourceX: 0,
  sourceY: 0,
  width: 99,
  height: 99,
  x: 0,
  y: 0,
};

it("warns of a sound that is longer than its header can say", () => {
  const file = new Uint8Array(8 + 100_000);
  file.set([1, 0, 0xff, 0xff, 0x1f, 0x40]);
  const rendered = renderSound(decodeSound(file));
  expect(rendered.samples.length).toBe(65535);
  expect(messagesOf(rendered)).toEqual([
    "the sound is cut to the 65535 samples that its header states; the file has 34465 more bytes",
  ]);
  expect(() => encodeSound({ ...sound, data: new Uint8Array(65536) })).toThrow("65535");
});

it.each([
  [{}, []],
  [{ sampleRate: 44100 }, ["a brick plays this sound at 16000 Hz, not at its 44100 Hz"]],
  [{ format: "melody", sampleRate: 0, data: Uint8Array.of(1, 0, 0, 1, 0, 0, 0, 1) }, []],
  [
    { format: "melody", data: Uint8Array.of(0, 100, 0, 1, 7) },
    [
      "the sound is cut to the 1 note that its header states; the file has 1 more byte",
      "a brick plays 220 to 14080 Hz, which changes 1 note",
    ],
  ],
])("says what a brick does not play of %j", (change, messages) => {
  expect(messagesOf(renderSound({ ...sound, ...change }))).toEqual(messages);
});

it.each([
  [[sized(8, 2), sprite, copy], []],
  [[sized(300, 2)], ["the picture is cut from 300 × 2 to 256 × 2"]],
  [[sized(7, 2), sprite, copy], ["what lies outside 7 × 2 is cut off"]],
  [
    [{ type: "circle", options: 0, x: 4, y: 9, radius: 5 }],
    ["what lies outside 100 × 64 is cut off"],
  ],
  [[copy], ["a copy draws nothing, since slot 1 has no sprite"]],
  [
    [{ type: "pixel", options: 0, x: 0x1000, y: 0, value: 0 }],
    ["the picture has variables, and each is drawn as 0"],
  ],
  [
    [sprite, { type: "unknown", code: 99 }, copy],
    ["the drawing ends at record 1, whose type the firmware does not know"],
  ],
])("says what is not drawn of picture %#", (records, messages) => {
  expect(messagesOf(renderPicture({ records }))).toEqual(messages);
});
