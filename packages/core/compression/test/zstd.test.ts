import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { DecodeError, Reader, seededRandom } from "@vm/binary";
import { expect, it } from "vitest";
import { expectSameBytes, hex, thrownBy } from "#testing/bytes";
import { zstdFrame } from "#testing/compressors";
import { describeWith } from "#testing/conformance";
import { readZstd } from "../src/index.js";

const read = (frame, size) => readZstd(new Reader(frame), { limit: 2 ** 28, size });
const LARGEST_WINDOW = "28b52ffd 00 88";

it("reads many tiny blocks under the largest window", () => {
  const data = Uint8Array.from({ length: 100_000 }, (_, at) => at);
  expectSameBytes(read(zstdFrame(data, 1, 27), data.length), data);
});

it("stops at the first match that passes the stated size", () => {
  // One literal, then a block of 16,000 sequences that each ask for 65,539 bytes.
  const sequences = Buffer.concat([hex("00 be80 54 00 02 34"), Buffer.alloc(36_000), hex("01")]);
  const header = Buffer.alloc(3);
  header.writeUIntLE((sequences.length << 3) | 5, 0, 3);
  const frame = Buffer.concat([hex(`${LARGEST_WINDOW} 080000 61`), header, sequences]);
  expect(thrownBy(() => read(frame, 100_000)).message).toMatch(/past its stated size of 100000/);
});

it.each([
  ["a size that its blocks cannot fill", "090000 61", 2 ** 28, /cannot inflate to 268435456/],
  ["a match before the start", "3d0000 00 01 54 00 02 00 04", 3, /reaches back before the start/],
  ["a table that no block has given", "250000 00 01 fc 01", 3, /no earlier block has one/],
  ["literals past the size", "2d0000 fd ffff 61 00", 10, /past its stated size of 10/],
])("refuses %s", (_, blocks, size, message) => {
  expect(() => read(hex(LARGEST_WINDOW + blocks), size)).toThrow(message);
});

describeWith(["zstd"], "the zstd command", () => {
  const random = seededRandom(1);
  const bytesOf = (length, make) => Buffer.from(Array.from({ length }, (_, at) => make(at)));
  const text = readFileSync(new URL("../src/inflate.ts", import.meta.url));
  const pieces = [
    text,
    bytesOf(150_000, () => 256 * random() ** 6),
    bytesOf(3000, () => 4 * random()),
    bytesOf(5000, () => 256 * random()),
    Buffer.alloc(300_000, "abc"),
    Buffer.alloc(300_000),
    bytesOf(200_000, (at) => (at % 5 === 0 ? 256 * random() : at % 5)),
    Buffer.from("a short one, a short one"),
    Buffer.alloc(0),
  ];
  const compress = (input, flags) => execFileSync("zstd", flags.split(" "), { input });

  it.each(["--fast=5", "-3 --no-check", "-16 --target-compressed-block-size=1400"])(
    "writes frames with %s that we read",
    (flags) => {
      for (const data of [...pieces.slice(-3), Buffer.concat([...pieces, text])]) {
        const reader = new Reader(Buffer.concat([compress(data, flags), hex("aabb")]));
        expectSameBytes(readZstd(reader, { limit: data.length, size: data.length }), data);
        expect(reader.remaining).toBe(2);
      }
    },
  );

  it("gives the same bytes as we do for each damaged frame that we both read", () => {
    const frame = compress(text, "--no-check");
    let compared = 0;
    for (let at = 4; at < frame.length; at += at < 40 ? 1 : 97) {
      const input = Buffer.from(frame);
      input[at] ^= 1 << (at % 8);
      let ours;
      try {
        ours = read(input, text.length);
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
        continue;
      }
      expectSameBytes(ours, spawnSync("zstd", ["-d"], { input }).stdout, `a change at ${at}`);
      compared++;
    }
    expect(compared).toBeGreaterThan(5);
  });
});
