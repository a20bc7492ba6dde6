import fc from "fast-check";
import { expect, it } from "vitest";
import { hex, utf8 } from "#testing/bytes";
import { pack, readModelFile, writeModelFile } from "../src/index.js";

const write = (model) => [...writeModelFile("erlang-term", 1, model)].join("");
const packText = async (text) => pack(readModelFile(text));

const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(fc.double(), fc.bigInt(), fc.boolean(), fc.string({ unit: "binary" })),
    fc.oneof(fc.uint8Array(), fc.string({ unit: "binary" }).map(utf8)),
    fc.array(tie("value")),
    fc.dictionary(fc.stringMatching(/^[a-z]+$/), tie("value"), { noNullPrototype: true }),
  ),
}));

it("carries any model, with no character that commands a terminal", () => {
  fc.assert(
    fc.property(values, (value) => {
      const text = write({ value });
      expect(readModelFile(text).model).toEqual({ value });
      expect(text).not.toMatch(/[^\P{Cc}\n]/u);
    }),
  );
});

it("shows text as strings", () => {
  expect(JSON.parse(write([utf8("é\n"), hex("00ff"), 1n, -0])).model).toEqual([
    { $text: "é\n" },
    { $bytes: "00ff" },
    { $bigint: "1" },
    { $float: "-0" },
  ]);
});

it("carries a model that is deeper than the stack, in linear space", async () => {
  let model = { type: "list", elements: [] };
  for (let depth = 0; depth < 20_000; depth++) model = { type: "tuple", elements: [model] };
  const text = write(model);
  expect(text.length).toBeLessThan(20_000 * 300);
  expect(await packText(text)).toHaveLength(40_002);
});

it.each([
  ["[]", 'expected a model with the keys "system", "version" and "model"'],
  ['{"system": "beam", "model": {}}', 'expected a "version"'],
  ['{"system": "beam", "version": 99, "model": {}}', "version 99, and this release reads up to 1"],
  ['{"system": "bean", "version": 1, "model": {}}', 'no system "bean" has a binary format'],
  [
    write({ type: "binary", value: { $bytes: "0" } }),
    'in value: "$bytes" must be a string of pairs',
  ],
  [write({ type: "binary", value: { $hex: "00" } }), "in value: expected exactly one of the keys"],
  [write({ type: "integer", value: 1 }).replace(": 1 }", ": 9007199254740993 }"), "in value: "],
  [
    write({ type: "map", entries: Array(2).fill(Array(2).fill({ type: "integer", value: 1 })) }),
    "repeats",
  ],
])("refuses bad model %#", async (text, message) => {
  await expect(packText(text)).rejects.toThrow(message);
});
