import { inflateSync } from "node:zlib";
import { DecodeError } from "@vm/binary";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, hex } from "#testing/bytes";
import { encodePng, encodeWav, isWav, readWav } from "../src/index.js";

const samplesOf = ({ frameCount, channelCount, sample }) =>
  Array.from({ length: frameCount * channelCount }, (_, index) =>
    sample(Math.floor(index / channelCount), index % channelCount),
  );

it("writes the plain header, and pads an odd size", () => {
  expect(encodeWav({ sampleRate: 8000, channelCount: 1, samples: hex("80") })).toEqual(
    hex(`52494646 26000000 57415645 666d7420 10000000 0100 0100 401f0000 401f0000 0100 0800
         64617461 01000000 80 00`),
  );
});

it.each([
  Uint8Array.of(0, 128, 192, 64),
  Int16Array.of(-32768, 0, 16384, -16384),
  Float32Array.of(-1, 0, 0.5, -0.5),
])("reads back %o", (samples) => {
  const bytes = encodeWav({ sampleRate: 48000, channelCount: 2, samples });
  expect(isWav(bytes)).toBe(true);
  expect(samplesOf(readWav(bytes))).toEqual([-1, 0, 0.5, -0.5]);
});

const streamed = hex(`52494646 ffffffff 57415645 4c495354 01000000 00 00
  666d7420 28000000 feff 0100 80bb0000 80320200 0300 1800 1600 1800 04000000
  0100 0000 0000 1000 8000 00aa00389b71  64617461 ffffffff 000080 000040`);

it("reads 24 bits, an extensible format, other chunks and an unknown size", () => {
  expect(samplesOf(readWav(streamed))).toEqual([-1, 0.5]);
});

it("reads every sample of a damaged file, or refuses it", () => {
  fc.assert(
    fc.property(damaged(fc.constant(streamed)), (bytes) => {
      try {
        samplesOf(readWav(bytes));
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
      }
    }),
  );
});

it("writes a scaled picture", () => {
  const png = encodePng({ width: 2, height: 1, pixels: hex("0100") }, 2);
  expect(png.subarray(0, 29)).toEqual(
    hex("89504e470d0a1a0a 0000000d 49484452 00000004 00000002 0100000000"),
  );
  expect(new Uint8Array(inflateSync(png.subarray(41, -16)))).toEqual(hex("0030 0030"));
  expect(png.subarray(-12)).toEqual(hex("00000000 49454e44 ae426082"));
});

it.each([Int8Array, Uint16Array, Float64Array])(
  "refuses samples that would sound wrong",
  (Type) => {
    const audio = { sampleRate: 8000, channelCount: 1, samples: new Type(2) };
    expect(() => encodeWav(audio)).toThrow(`found ${Type.name}`);
  },
);
