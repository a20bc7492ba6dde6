import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { fromJS } from "@vm/erlang-term";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSameBytes } from "#testing/bytes";
import { expectSpansCover, hex, thrownBy } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { decode, disassemble, encode, findChunk, readExports } from "../src/index.js";
import { AtU8, code, files, form } from "./files.js";

const greeter = readFileSync(new URL("../examples/greeter.beam", import.meta.url));
const raw = (name, data) => ({ id: "raw", name, data: hex(data) });
const salvage = (bytes) => decode(bytes, { warnings: [] });

describe("a damaged chunk", () => {
  it.each([
    ["Dbgi", "83 68 02 6a 00", "offset 0x28, in Dbgi.term.elements[1]: expected a term"],
    ["Docs", "83 50 ffffffff 789c", "in Docs.term.compressed: the stream inflates to 4294967295"],
    ["LocT", "00000001 00000003 00000000 00000001", "in LocT.entries[0].name: there is no atom 3"],
  ])("that is optional stays raw, with a warning: %s", (name, data, message) => {
    const [bytes, warnings, spans] = [form({ AtU8, [name]: data }), [], []];
    const file = decode(bytes, { warnings, spans });
    expect(warnings.map((warning) => warning.message)).toEqual([expect.stringContaining(message)]);
    expect(file.chunks[1]).toEqual({ ...raw(name, data), damage: warnings[0].reason });
    expect(decode(bytes)).toEqual(file);
    expect(disassemble(file)).toContain(`raw ${name} ${data.replaceAll(" ", "")}\n  damaged: `);
    expectSameBytes(encode(file), bytes);
    expectSpansCover(spans, bytes.length);
  });

  it("that is required stays raw only with warnings, and spoils no other", () => {
    const bytes = form({ AtU8: "ff", ExpT: "00000001 00000002 00000000 00000001" });
    expect(thrownBy(() => decode(bytes)).path).toBe("AtU8.count");
    expect(readExports(salvage(bytes))).toEqual([{ name: "atom(2)", arity: 0 }]);
  });

  it("in a gzipped file has its place in the inflated data", () => {
    const warnings = [];
    decode(gzipSync(form({ Dbgi: "ff" })), { warnings });
    expect(warnings).toMatchObject([
      { offset: 0, path: "Dbgi.term", reason: expect.stringContaining("0x14 of the inflated") },
    ]);
  });

  it("at the end of a file that is cut short hides nothing before it", () => {
    const [bytes, warnings] = [greeter.subarray(0, -10), []];
    const file = decode(bytes, { warnings });
    expect(warnings.map(({ path }) => path)).toEqual(["size", "Type"]);
    expect(disassemble(file)).toContain("function hello/1, exported");
    expectSameBytes(encode(file), bytes);
  });

  it("round-trips and can be listed, whatever byte it is in", () => {
    const samples = fc.constantFrom(greeter, ...fc.sample(files, 5).map(encode));
    const check = (bytes) => {
      const file = expectExactOrRefused({ decode: salvage, encode }, bytes);
      if (file) expect(disassemble(file)).toBe(disassemble(bytes, { warnings: [] }));
    };
    fc.assert(fc.property(damaged(samples), check), { numRuns: 200 });
  });
});

describeWith(["erl"], "a module that erl runs", () => {
  const scratch = scratchFolder();

  it("is read, though it has junk chunks, empty tables and decoys", () => {
    const { chunks } = decode(greeter);
    const decoys = ["AtU8", "Code", "ImpT", "ExpT", "LitT"].map((name) => raw(name, "ff"));
    const junk = ["Atom", "LocT", "Dbgi", "Abst", "Docs", "DbgB"].map((name) => raw(name, "83ff"));
    const empty = ["FunT", "Line", "Type"].map((name) => raw(name, ""));
    const bytes = encode({ chunks: [...decoys, ...chunks, ...junk, ...empty] });
    scratch.write("greeter.beam", bytes);
    expect(erl('greeter:hello("you")', { cwd: scratch.folder })).toBe("Hello, you!\n");
    expect(readExports(bytes)).toEqual(readExports(greeter));
    expect(decode(bytes).chunks.filter(({ damage }) => damage)).toHaveLength(14);
    expectSameBytes(encode(decode(bytes)), bytes);
  });
});

describe("a listing", () => {
  const literalsOf = (file) => findChunk(file, "LitT").literals;
  it.each([
    ["an atom", (file) => (file.chunks[0].atoms[0] = "other"), "module other\n"],
    ["a literal", (file) => (literalsOf(file)[0] = fromJS(7)), "move 7, X0\n"],
    [
      "a raw table",
      (file) => file.chunks.push(raw("LitT", "00000000 00000001 00000002 836a")),
      "move [], X0\n",
    ],
  ])("shows an edit of %s as the encoded file does", (_, edit, shown) => {
    const file = decode(greeter);
    edit(file);
    expect(disassemble(file)).toContain(shown);
    expect(disassemble(file)).toBe(disassemble(decode(encode(file))));
  });

  it("is refused if it repeats a long literal too often", () => {
    const file = decode(greeter);
    literalsOf(file)[0] = fromJS("x".repeat(100_000));
    const { instructions } = findChunk(file, "Code");
    const load = instructions.find(({ operands }) => operands[0]?.type === "literal");
    instructions.splice(-1, 0, ...Array(400).fill(load));
    expect(thrownBy(() => disassemble(file)).code).toBe("limit");
  });
});

it("refuses a small gzip file that holds millions of instructions", () => {
  const bytes = gzipSync(form({ AtU8, Code: code("13".repeat(2e6)) }));
  expect(() => decode(bytes)).toThrow("code and tables inflate past the limit");
});
