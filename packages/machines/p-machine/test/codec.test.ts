import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSameBytes } from "#testing/bytes";
import { expectSpansCover, hex, thrownBy } from "#testing/bytes";
import { assemble, decode, disassemble, encode } from "../src/index.js";
import { executables, shuffled } from "./programs.js";

const CANDY_IS = "63616e647900 697300";
const LITTLE = `${CANDY_IS} 0300000000000080 000000000000f83f feffffff 32050600 30000000`;
const BIG = `${CANDY_IS} 8000000000000003 3ff8000000000000 fffffffe 32050006 30000000`;
/** Worked out from the specification, and not by the encoder. */
const FILES = [
  [
    "little",
    4,
    "01000000 00040000 4d000000 08000000 49000000 04000000 41000000 08000000 39000000 08000000 30000000 09000000" +
      LITTLE,
  ],
  [
    "big",
    4,
    "00000001 00000400 0000004d 00000008 00000049 00000004 00000041 00000008 00000039 00000008 00000030 00000009" +
      BIG,
  ],
  ["little", 2, "0100 0004 3500 0800 3100 0400 2900 0800 2100 0800 1800 0900" + LITTLE],
  ["big", 2, "0001 0400 0035 0008 0031 0004 0029 0008 0021 0008 0018 0009" + BIG],
];
const MODEL = {
  byteOrder: "little",
  directoryIntegers: 4,
  directoryOrder: "sets-first",
  edition: "classic",
  booleans: "pooled",
  start: 1,
  stackSize: 1024,
  strings: ["candy", "is"],
  sets: [[0, 1, 63]],
  reals: [1.5],
  integers: [-2],
  instructions: [
    { op: "ldc", p: 5, q: 6 },
    { op: "stp", p: 0, q: 0 },
  ],
};
const files = fc.oneof(executables, shuffled).map(encode);

describe.each(FILES)(
  "a %s-endian file with %i-byte integers",
  (byteOrder, directoryIntegers, text) => {
    const bytes = hex(text);

    it("is detected, read and written", () => {
      const model = { ...MODEL, byteOrder, directoryIntegers };
      expect(decode(bytes)).toEqual(model);
      expectSameBytes(encode(model), bytes);
    });

    it("says what is missing when it is cut short", () => {
      expect(thrownBy(() => decode(bytes.subarray(0, -1)))).toMatchObject({
        code: "truncated",
        path: "directory.instructions",
        reason: `the instructions end at byte ${bytes.length}, but the file has ${bytes.length - 1}`,
      });
    });
  },
);

it("detects strings before sets, though they could be a set, and keeps a stray offset", () => {
  const bytes = hex(`00000000 00040000 38000000 04000000 38000000 00000000 38000000 00000000
    30000000 08000000 cccccccc 00000000 6162636465666700 32050000`);
  expect(decode(bytes)).toMatchObject({
    directoryOrder: "strings-first",
    strings: ["abcdefg"],
    sets: [],
    emptyOffsets: { sets: 0xcccccccc | 0 },
  });
  expectSameBytes(encode(decode(bytes)), bytes);
});

it("moves the sections when a constant is edited", () => {
  const bytes = encode({ ...decode(hex(FILES[0][2])), strings: ["candy", "isn't"] });
  expect([bytes[8], bytes[44], bytes.length]).toEqual([0x50, 12, 0x58]);
});

it.each([
  [12, 6, "offset 0x8, in directory.instructions: the instructions cannot take 6 bytes, at 4 each"],
  [12, 0, "offset 0x8, in directory.instructions: there are none"],
  [
    16,
    0x45,
    "offset 0x10, in directory.integers: the integers start at byte 69, before the end of the reals",
  ],
  [56, 1, "offset 0x38, in strings: the last string does not end with a zero"],
])("refuses byte %i as %i", (offset, value, message) => {
  expect(() => decode(hex(FILES[0][2]).with(offset, value))).toThrow(message);
});

it.each([
  [{ strings: ["a\0"] }, "strings[0]"],
  [{ sets: [[1, 64]] }, "sets[0][1]"],
  [{ reals: ["1"] }, "reals[0]"],
  [{ instructions: [{ op: "lvt", p: 0, q: 0 }] }, "instructions[0].op"],
  [{ instructions: [{ op: "lda", p: 256, q: 0 }] }, "instructions[0].p"],
  [{ directoryIntegers: 2, stackSize: 65536 }, "stackSize"],
  [{ byteOrder: "middle" }, "byteOrder"],
  [{ layout: ["strings"] }, "layout"],
])("refuses to write %j", (change, path) => {
  expect(thrownBy(() => encode({ ...MODEL, ...change }))).toMatchObject({
    name: "EncodeError",
    path,
  });
});

describe("any file", () => {
  it("gives its model back", () => {
    fc.assert(
      fc.property(executables, (file) => {
        const { edition, booleans, directoryOrder } = file;
        expect(decode(encode(file), { edition, booleans, directoryOrder })).toEqual(file);
      }),
    );
  });

  it("gives its bytes back, and is covered by spans", () => {
    fc.assert(
      fc.property(files, (bytes) => {
        const spans = [];
        expectSameBytes(encode(decode(bytes, { spans })), bytes);
        expectSpansCover(spans, bytes.length);
      }),
    );
  });

  it("assembles from its disassembly", () => {
    fc.assert(
      fc.property(fc.oneof(executables, shuffled), (file) => {
        expectSameBytes(assemble(disassemble(encode(file), file)).bytes, encode(file));
      }),
    );
  });

  it("is exact or refused when it is damaged", () => {
    fc.assert(
      fc.property(damaged(files), (bytes) => {
        if (expectExactOrRefused({ decode, encode }, bytes)) {
          expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
        }
      }),
    );
  });
});
