import { expect, it } from "vitest";
import { expectSameBytes, hex } from "#testing/bytes";
import { compressTerm } from "#testing/compressors";
import { findSystem, pack, readModelFile, summarize, writeModelFile } from "../src/index.js";

const adapter = await findSystem("erlang-term").load();
const compressed = (head, count, byte) =>
  compressTerm(Buffer.concat([hex(head), Buffer.alloc(count, byte)]));
const jsonOf = (model) => [...writeModelFile("erlang-term", 1, model)].join("");

it("shows an integer of a megabyte in base 16, and packs it again", async () => {
  const bytes = compressed("836f 00100000 01", 2 ** 20, 0xff);
  const { fields } = summarize(adapter, { name: "a", bytes, isSource: false });
  expect(fields).toEqual([["value", `-16#${"F".repeat(196)}…`]]);
  const json = jsonOf(adapter.format.decode(bytes, {}));
  expect(json).toContain('{ "$bigint": "-0xffff');
  expectSameBytes(await pack(readModelFile(json)), bytes);
});

it("writes long texts and bytes in pieces that join to the same JSON", () => {
  const text = `a${"😀\n".repeat(20_000)}`;
  const model = { text, printable: new TextEncoder().encode(text), raw: new Uint8Array(40_000) };
  const pieces = [...writeModelFile("erlang-term", 1, model)];
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(2 ** 16);
  expect(pieces.join("")).toContain(`"text": ${JSON.stringify(text)},`);
  expect(JSON.parse(pieces.join("")).model).toEqual({
    text,
    printable: { $text: text },
    raw: { $bytes: "00".repeat(40_000) },
  });
});

it("refuses to list 9 kB as 36 MB of text, and names the option that allows it", () => {
  const bytes = compressed("836d 00895440", 9e6, 0xff);
  expect(() => adapter.disassemble(bytes, {}, {})).toThrow(/listing passes.*--max-inflated-size/);
  expect(adapter.disassemble(bytes, { maxInflatedSize: 1e7 }, {})).toHaveLength(4 * 9e6 + 5);
});

it("packs a model that compresses too well to be read by default", async () => {
  const elements = Array(150).fill({ type: "string", value: "a".repeat(0xffff) });
  const file = {
    system: "erlang-term",
    version: 1,
    model: { type: "list", elements, compressed: true },
  };
  const bytes = await pack(file);
  expect(() => adapter.format.decode(bytes, {})).toThrow(/more values than a file of this size/);
  expect(adapter.format.decode(bytes, { maxItems: 200 }).elements).toEqual(elements);
  await expect(pack(file, { maxItems: 100 })).rejects.toThrow(/more terms than the limit of 100/);
});
