import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { hex, utf8 } from "#testing/bytes";
import * as binary from "../src/index.js";

const bytes = fc.uint8Array({ maxLength: 20_000, size: "max" });

it("computes the checksums that zlib does", () => {
  const check = (data) => {
    const [gzipped, zlibbed] = [gzipSync(data), deflateSync(data)];
    const half = data.length >> 1;
    const crc = binary.crc32(data.subarray(half), binary.crc32(data.subarray(0, half)));
    expect(crc).toBe(gzipped.readUint32LE(gzipped.length - 8));
    expect(binary.adler32(data)).toBe(zlibbed.readUint32BE(zlibbed.length - 4));
  };
  fc.assert(fc.property(bytes, check), { examples: [[new Uint8Array(1e6).fill(0xff)]] });
});

it("finds by bisection what a scan finds", () => {
  const sorted = fc.array(fc.nat(20)).map((items) => items.sort((a, b) => a - b));
  const check = (items, key) => {
    const found = binary.bisect(items.length, (index) => items[index] <= key);
    expect(found).toBe(items.findLastIndex((item) => item <= key));
  };
  fc.assert(fc.property(sorted, fc.integer({ min: -1, max: 21 }), check), { examples: [[[], 0]] });
});

it("converts hexadecimal and Latin-1 as Buffer does", () => {
  fc.assert(
    fc.property(bytes, (data) => {
      const buffer = Buffer.from(data);
      expect(binary.toHex(data)).toBe(buffer.toString("hex"));
      expect(binary.decodeLatin1(data)).toBe(buffer.toString("latin1"));
      expect(buffer.equals(binary.fromHex(buffer.toString("hex")))).toBe(true);
      expect(buffer.equals(binary.encodeLatin1(buffer.toString("latin1")))).toBe(true);
    }),
  );
  expect(["1", "0g", " 1"].map(binary.fromHex)).toEqual([undefined, undefined, undefined]);
});

it("keeps any Unicode text, with a byte-order mark too", () => {
  const check = (text) => {
    expect(binary.encodeUtf8(text)).toEqual(utf8(text));
    expect(binary.decodeUtf8(utf8(text))).toBe(text);
  };
  fc.assert(fc.property(fc.string({ unit: "binary" }), check), { examples: [["\ufeffa"]] });
});

it("refuses the UTF-8 that a fatal TextDecoder refuses", () => {
  const fatal = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const parts = fc.array(
    fc.constantFrom("61", "ef", "bf", "bd", "efbfbd", "f09f98", "80", "eda080"),
  );
  fc.assert(
    fc.property(parts, (texts) => {
      const data = hex(texts.join(""));
      if (binary.decodeUtf8(data) === undefined) expect(() => fatal.decode(data)).toThrow();
      else expect(binary.decodeUtf8(data)).toBe(fatal.decode(data));
    }),
    { numRuns: 2000 },
  );
});

it("converts integers of any size", () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1, maxLength: 70, size: "max" }), (data) => {
      const value = BigInt(`0x${Buffer.from(data).toString("hex")}`);
      expect(binary.bigintFromBytes(data)).toBe(value);
      expect(binary.bigintToBytes(value, data.length)).toEqual(data);
    }),
  );
  expect(binary.bigintToBytes(0x102n, 3)).toEqual(hex("000102"));
  expect(() => binary.bigintToBytes(-1n)).toThrow(RangeError);
  expect([2n ** 53n - 1n, 2n ** 53n].map(binary.narrowInteger)).toEqual([2 ** 53 - 1, 2n ** 53n]);
});

it("takes bits apart", () => {
  expect(binary.bitField(0xabcd1234, 28, 4)).toBe(0xa);
  expect(binary.bitField(0xabcd1234, 0, 32)).toBe(0xabcd1234);
  expect([0x7f, 0x80, 0x1ff].map((value) => binary.signExtend(value, 8))).toEqual([127, -128, -1]);
  expect([0, 1, 4, 7].map((length) => binary.paddingFor(length, 4))).toEqual([0, 3, 0, 1]);
  expect([-5, 3, 12].map((value) => binary.clamp(value, -1, 9))).toEqual([-1, 3, 9]);
});

it("finds the first difference", () => {
  expect(binary.firstDifference(hex("0102"), hex("0103"))).toBe(1);
  expect(binary.firstDifference(hex("01"), hex("0100"))).toBe(1);
  expect(binary.firstDifference(hex("01"), hex("01"))).toBeUndefined();
});

it("shortens a deep path", () => {
  expect(binary.formatPath(["methods", 3, "code"])).toBe("methods[3].code");
  expect(binary.formatPath(Array(1000).fill(0))).toBe(`${"[0]".repeat(12)}…${"[0]".repeat(12)}`);
});

it("recurses deeper than the stack", () => {
  const sum = binary.recurse(200_000, function* (n) {
    return n === 0 ? 0 : n + (yield n - 1);
  });
  expect(sum).toBe(20_000_100_000);
});
