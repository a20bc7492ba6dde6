import { seededRandom } from "@vm/binary";
import { encodeWav } from "@vm/media";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectSameBytes, thrownBy } from "#testing/bytes";
import { assemble, DecodeError, fromWav, holdsDownload, toWav } from "../src/index.js";
import { example, seal } from "./programs.js";
import { rework, withTimings } from "./sound.js";

const image = assemble(example("clap.edasm")).bytes;
const offsetAt = (seconds) => 44 + 2 * Math.round(seconds * 44100);
const secondOf = ({ message }) => Number(/went bad at ([\d.]+) s/.exec(message)[1]);

/** When a byte starts: after the silence, the lead-in, and the bytes before it. */
function timeOf(bytes, index) {
  const ones = [...bytes.subarray(0, index)]
    .map((byte) => byte.toString(2).replaceAll("0", ""))
    .join("");
  return (22000 + 22 * 44 + index * (176 + 8 * 44 + 220) + 44 * ones.length) / 44100;
}

describe.each(["pulse", "square"])("%s", (encoding) => {
  const wav = toWav(image, { encoding });

  it("recovers any image", () => {
    const images = fc.uint8Array({ maxLength: 30 }).map((data) => seal(0xe01f, data));
    const check = (bytes) => expectSameBytes(fromWav(toWav(bytes, { encoding })), bytes);
    fc.assert(fc.property(images, check), { numRuns: 20 });
  });

  it("recovers an image across a pause", () => {
    const long = seal(
      0xac20,
      Array.from({ length: 1540 }, (_, index) => (index * 7) & 255),
    );
    expectSameBytes(fromWav(toWav(long, { encoding })), long);
  });

  it.each([
    { rate: 48000 },
    { rate: 48000, kernel: "sinc", isFloat: true },
    { rate: 96000, noise: 0.05 },
    { gain: 0.002 },
    { channels: [1, 0] },
    { channels: [1] },
    { channels: [0, 0], noise: 0.02 },
    { noise: 0.15, hum: 0.1 },
    { rate: 48000, kernel: "sinc", gain: 0.05, noise: 0.01, channels: [1, 0] },
    { rate: 48000, gain: 0.05, noise: 0.01, channels: [1, 0] },
  ])("recovers it after %j", (options) => {
    const reworked = rework(wav, options);
    expectSameBytes(fromWav(reworked), image);
    expect(holdsDownload(reworked)).toBe(true);
  });

  it("notices a download that is cut short, or that follows a long silence", () => {
    expect(holdsDownload(wav.subarray(0, offsetAt(0.7)))).toBe(true);
    const samples = new Uint8Array(offsetAt(31.45) + wav.length).fill(128);
    samples.set(wav.subarray(44), offsetAt(31.45));
    expect(holdsDownload(encodeWav({ sampleRate: 44100, channelCount: 2, samples }))).toBe(true);
  });

  it("warns of a second download", () => {
    const samples = Buffer.concat([wav.subarray(44), wav.subarray(44)]);
    const warnings = [];
    fromWav(wav, { warnings });
    expect(warnings).toEqual([]);
    fromWav(encodeWav({ sampleRate: 44100, channelCount: 2, samples }), { warnings });
    expect(warnings).toMatchObject([{ message: expect.stringContaining("only the first") }]);
  });

  it.each([0.53, 0.9, 1.4])("says that a dropout at %f s is there", (second) => {
    const error = thrownBy(() =>
      fromWav(wav.slice().fill(128, offsetAt(second), offsetAt(second + 0.03))),
    );
    expect(Math.abs(secondOf(error) - second)).toBeLessThan(0.02);
    expect(error.message).toMatch(/nothing is heard for 3\d ms/);
  });

  it("says where a file is cut off", () => {
    const error = thrownBy(() => fromWav(wav.subarray(0, offsetAt(1))));
    expect([error.code, secondOf(error)]).toEqual(["truncated", expect.closeTo(1, 1)]);
  });

  it.each([
    [4, 0x10],
    [5, 0x01],
    [6, 0x80],
    [30, 0x04],
    [41, 0x5a],
  ])("finds from the CRC that byte %i is wrong by %i", (index, change) => {
    const wrong = image.with(index, image[index] ^ change);
    const error = thrownBy(() => fromWav(toWav(wrong, { encoding })));
    expect(error.code).toBe("checksum");
    expect(error.message).toContain(`in byte ${index} of ${image.length}`);
    expect(Math.abs(secondOf(error) - timeOf(wrong, index))).toBeLessThan(0.01);
  });

  it("gives the image or a DecodeError for a damaged file", () => {
    const short = seal(0xe01f, [1, 2]);
    const whole = toWav(short, { encoding });
    const header = damaged(fc.constant(whole.subarray(0, 44)));
    const headed = header.map((bytes) => Buffer.concat([bytes, whole.subarray(44)]));
    const check = (bytes) => {
      try {
        expectSameBytes(fromWav(bytes), short);
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
      }
    };
    fc.assert(fc.property(fc.oneof(damaged(fc.constant(whole)), headed), check), { numRuns: 40 });
  });
});

it.each([
  ["Python 3's pulses", 1, [45, 89, 177, 221]],
  ["Python 3's squares", 23, [46, 91, 179, 223]],
  ["the specification's pulses", 1, [44, 88, 88, 220]],
])("reads %s", (_, width, lengths) => {
  expectSameBytes(fromWav(withTimings(image, width, lengths)), image);
});

it("does not guess a place that it cannot know", () => {
  const wrong = image.map((byte, index) => (index === 10 || index === 40 ? byte ^ 0x33 : byte));
  expect(thrownBy(() => fromWav(toWav(wrong))).message).toMatch(
    /went bad between 0\.\d+ s and 1\.\d+ s/,
  );
});

it.each([{ gain: 0 }, { gain: 0, noise: 0.5 }])("finds nothing in %j", (options) => {
  expect(() => fromWav(rework(toWav(image), options))).toThrow("found no Edison download in 2.");
});

it.each([
  ["silence", () => 0],
  ["noise", seededRandom(1)],
  ["a tone at the rate of a lead-in", (at) => Math.sin((2 * Math.PI * at) / 22)],
  [
    "a buzz with the rhythm of a byte",
    (at) => Number([0, 8, 10, 12, 14, 16, 18, 20, 22, 24].includes((at / 11) % 34)),
  ],
])("finds no download in %s", (_, sample) => {
  const samples = Float32Array.from({ length: 44100 }, (_, at) => sample(at));
  expect(holdsDownload(encodeWav({ sampleRate: 22000, channelCount: 1, samples }))).toBe(false);
});
