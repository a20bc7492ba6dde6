import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  damaged,
  expectExactOrRefused,
  expectSameBytes,
  expectSpansCover,
  hex,
  thrownBy,
} from "#testing/bytes";
import { decode, encode, format, fromTree, itemsOf, list, text, toTree } from "../src/index.js";
import { peekValue, readLayout } from "../src/index.js";

/** A header whose heap sizes are wrong, which the model keeps. */
function withHeader(data, objects) {
  const words = [0x8495a6be, hex(data).length, objects, 0, 0];
  return hex(words.map((word) => word.toString(16).padStart(8, "0")).join("") + data);
}

const leaf = fc.oneof(
  fc.integer(),
  fc.bigInt(2n ** 53n, 2n ** 62n - 1n),
  fc.string({ unit: "binary", maxLength: 90 }).map(text),
  fc.double().map((value) => ({ type: "float", value })),
  fc.array(fc.double()).map((values) => ({ type: "floats", values })),
  fc
    .tuple(fc.constantFrom("int32", "int64", "nativeint"), fc.integer())
    .map(([type, value]) => ({ type, value })),
  fc.uint8Array().map((data) => ({
    type: "bigarray",
    kind: "char",
    layout: "c",
    dimensions: [data.length],
    data,
  })),
);

/** Blocks whose fields are leaves or any of the blocks, so with sharing and cycles. */
const graphs = fc
  .array(
    fc.tuple(
      fc.constantFrom(0, 0, 3, 248),
      fc.array(fc.oneof(leaf, fc.record({ to: fc.nat() })), { minLength: 1, maxLength: 9 }),
    ),
    { minLength: 1 },
  )
  .map((plans) => {
    const blocks = plans.map(([tag]) => (tag === 0 ? [] : { type: "block", tag, fields: [] }));
    plans.forEach(([, fields], at) =>
      (blocks[at].fields ?? blocks[at]).push(
        ...fields.map((field) =>
          field.to === undefined ? structuredClone(field) : blocks[field.to % blocks.length],
        ),
      ),
    );
    return blocks[0];
  });
const files = fc
  .tuple(graphs, fc.constantFrom({}, {}, { hasBigHeader: true }, { compressed: true }))
  .map(([value, header]) => encode({ value, ...header }));

it.each([
  ["a0 a0 23706f69 0401 a0 0403 40", 4, '[#1=(#2="poi", #2); #1]'],
  ["a0 41 0401", 1, "#1=(1, #1)"],
  ["a0 41 05 0001", 1, "#1=(1, #1)"],
  ["80", 0, "()"],
  ["00 3f", 0, "63"],
  ["02 ffff8000", 0, "-32768"],
  ["00 ff", 0, "-1"],
  ["01 0001", 0, "1"],
  ["02 40000000", 0, "1073741824"],
  ["03 c000000000000000", 0, "-4611686018427387904"],
  ["09 01 ff", 1, '"\\255"'],
  ["15 0000000000000001 61", 1, '"a"'],
  ["0c 000000000000f83f", 1, "1.5"],
  ["0b 7ff0000000000001", 1, "nan"],
  ["0d 01 3ff0000000000000", 1, "[|1.|]"],
  ["17 0000000000000001 000000000000f03f", 1, "[|1.|]"],
  ["08 00000705 41", 1, "tag5(1)"],
  ["13 0000000000000400 14 0000000000000001", 1, "#1=(#1)"],
  ["12 5f6a00 0000000000000001", 1, "1L"],
  ["19 5f6e00 02 0000000000000001", 1, "1n"],
  ["18 5f6900 00000004 0000000000000004 ffffffff", 1, "-1l"],
  ["12 5f626967617272617900 00000001 00000108 00000001 00 00000007", 1, "<bigarray int 1>"],
  [`11 00000018 08 000004f7 10 00000009 ${"00".repeat(16)}`, 1, "<infix 24 tag247(<code 9>)>"],
  ["a0 20 20", 0, '("", "")'],
])("%s is read, and written back as it was", (data, objects, printed) => {
  const bytes = withHeader(data, objects);
  expect(format(decode(bytes).value)).toBe(printed);
  expectSameBytes(encode(decode(bytes)), bytes);
});

describe("a lazy value", () => {
  const bytes = encode({ value: list([[1, text("a"), [[2]]], 3]) });

  it("is written with any change to it", () => {
    const [changed, widened] = [decode(bytes, { lazy: true }), decode(bytes, { lazy: true })];
    changed.value[0][0] = 9;
    expect(format(decode(encode(changed)).value)).toBe('[(9, "a", ((2))); 3]');
    widened.hasBigHeader = true;
    expect(decode(encode(widened))).toEqual({ ...decode(bytes), hasBigHeader: true });
  });

  it("can be looked at down to a depth, and is whole afterwards", () => {
    const lazy = decode(bytes, { lazy: true });
    expect(format(peekValue(lazy, 1))).toBe('[(1, "a", 0); 3]');
    expect(lazy).toEqual(decode(bytes));
  });

  it("is refused just where any other is", () => {
    const outcome = (input, options) => {
      try {
        return decode(input, options).value !== undefined;
      } catch (error) {
        return error.message;
      }
    };
    fc.assert(
      fc.property(damaged(graphs.map((value) => encode({ value }))), (input) => {
        expect(outcome(input, { lazy: true })).toBe(outcome(input));
      }),
    );
  });
});

it("says where each value lies", () => {
  // `let s = "poi" in let p = (s, s) in [p; p]`
  const { offsets, ends, references } = readLayout(withHeader("a0 a0 23706f69 0401 a0 0403 40", 4));
  expect(offsets.map((offset) => offset - 20)).toEqual([0, 1, 2, 6, 8, 9, 11, 12]);
  expect(ends).toEqual([7, 4, 3, 4, 7, 6, 7]);
  expect([...references]).toEqual([
    [3, 2],
    [5, 1],
  ]);
});

describe("any graph", () => {
  it("comes back from its bytes and from its tree", () => {
    fc.assert(
      fc.property(graphs, (value) => {
        const [bytes, spans] = [encode({ value }), []];
        const decoded = decode(bytes, { spans });
        expect({ ...decoded, value: toTree(decoded.value) }).toEqual({ value: toTree(value) });
        expectSameBytes(encode({ value: fromTree(toTree(value)) }), bytes);
        expectSpansCover(spans, bytes.length);
      }),
    );
  });

  it("is exact or refused when damaged", () => {
    const samples = fc.constantFrom(...fc.sample(files, 200));
    fc.assert(
      fc.property(
        damaged(samples),
        (bytes) => void expectExactOrRefused({ decode, encode }, bytes),
      ),
      { numRuns: 5000 },
    );
  });
});

it("takes a million-element list, and nesting far deeper than the stack", () => {
  const long = list(Array.from({ length: 1e6 }, (_, at) => at));
  expect(itemsOf(decode(encode({ value: long })).value).at(-1)).toBe(999_999);
  let deep = 0;
  for (let depth = 0; depth < 1e5; depth++) deep = [deep, 1, 2];
  expect(format(fromTree(toTree(decode(encode({ value: deep })).value)))).toHaveLength(800_001);
  expect(itemsOf(decode(withHeader("a0 41 a0 42 0401", 2)).value)).toBeUndefined();
});

it.each([
  ["a0 0402 40", 1, "offset 0x15, in objects[1]: a reference leads to object -1"],
  ["08 fffffc00", 1, "the data has no room for a block of 4194303 more fields"],
  ["f0".repeat(99), 0, "the data has no room"],
  ["0a ffffffff", 1, "needs 4294967295 bytes, but 0 remain"],
  ["a0 19 5f7800 00 41", 2, 'the length of the custom block "_x"'],
  ["12 5f626967617272617900 00000011 00000000", 1, "at most 16 dimensions"],
  ["40", 2 ** 32 - 1, "4294967295 entries need"],
  ["40 40", 0, "1 bytes are left over"],
])("refuses %s", (data, objects, message) => {
  expect(() => decode(withHeader(data, objects))).toThrow(message);
});

it.each([
  ["01 0001", [[0, 0x01]]],
  ["02 00007fff", [[0, 0x02]]],
  ["02 00008000", undefined],
  ["02 c0000000", undefined],
  ["02 40000000", [[0, 0x02]]],
  ["03 0000000040000000", undefined],
])("knows whether OCaml would write %s", (data, longCodes) => {
  expect(decode(withHeader(data, 0)).longCodes).toEqual(longCodes);
});

it("reads the same with and without spans", () => {
  fc.assert(
    fc.property(files, (bytes) => {
      expect(decode(bytes)).toEqual(decode(bytes, { spans: [] }));
    }),
  );
});

it("has limits", () => {
  const value = list(Array(100).fill(1));
  expect(thrownBy(() => decode(encode({ value }), { maxValues: 150 })).code).toBe("limit");
  expect(
    thrownBy(() => decode(encode({ value, compressed: true }), { maxInflatedSize: 150 })).code,
  ).toBe("limit");
});

it.each([
  [1.5],
  [2n ** 62n],
  ["text"],
  [null],
  [{ type: "block", tag: 252, fields: [] }],
  [{ type: "int32", value: 2 ** 31 }],
])("refuses to write %o", (bad) => {
  expect(thrownBy(() => encode({ value: [bad] }))).toMatchObject({
    name: "EncodeError",
    path: expect.stringMatching(/^objects\[1\]/),
  });
});

it("reads damaged data alike in the loop for usual codes and in the one that records spans", () => {
  const outcome = (bytes, options) => {
    try {
      const decoded = decode(bytes, options);
      return { ...decoded, value: format(decoded.value) };
    } catch (error) {
      return error.message;
    }
  };
  const small = fc.oneof(fc.integer({ min: -200, max: 40_000 }), fc.string().map(text), leaf);
  const values = fc
    .array(fc.array(small, { maxLength: 7 }))
    .map((rows) => list([...rows, ...rows]));
  const samples = fc.sample(values, 50).map((value) => encode({ value }));
  fc.assert(
    fc.property(damaged(fc.constantFrom(...samples)), (bytes) => {
      expect(outcome(bytes)).toEqual(outcome(bytes, { spans: [] }));
    }),
    { numRuns: 1500 },
  );
});
