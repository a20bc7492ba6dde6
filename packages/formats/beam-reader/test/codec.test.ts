import { deflateSync, gunzipSync, gzipSync } from "node:zlib";
import { atom } from "@vm/erlang-term";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSameBytes, expectSpansCover } from "#testing/bytes";
import { hex, thrownBy } from "#testing/bytes";
import * as beam from "../src/index.js";
import { AtU8, code, files, form } from "./files.js";

const { decode, encode, findChunk } = beam;

describe("operands", () => {
  const integer = (value) => ({ type: "integer", value });

  it.each([
    ["f1", integer(15)],
    ["09 10", integer(16)],
    ["e9 ff", integer(2047)],
    ["19 0800", integer(2048)],
    ["39 008000", integer(32768)],
    ["19 ffff", integer(-1)],
    ["39 ff7fff", integer(-32769)],
    ["f9 00 010000000000000000", integer(2n ** 64n)],
    ["09 01", integer(1)],
    ["59 00000001", integer(1)],
    ["02", { type: "atom", value: 0 }],
    ["07 3ff8000000000000", { type: "float", value: 1.5 }],
    ["17 10 25", { type: "list", value: [{ type: "label", value: 2 }] }],
    ["27 30", { type: "fr", value: 3 }],
    ["37 10 20 40", { type: "allocation", value: [["funs", 4]] }],
    ["57 14 20", { type: "typed", register: "y", value: 1, typeIndex: 2 }],
  ])("%s is read, and written back as it was", (text, operand) => {
    const bytes = form({ AtU8, Code: code(`40 ${text} 03`) });
    const [move] = findChunk(decode(bytes), "Code").instructions;
    expect(move).toEqual({ op: "move", operands: [operand, { type: "x", value: 0 }] });
    expectSameBytes(encode(decode(bytes)), bytes);
  });
});

describe("any model", () => {
  it("comes back from its bytes, with a span for each of them", () => {
    fc.assert(
      fc.property(files, (file) => {
        const [bytes, spans] = [encode(file), []];
        expect(decode(bytes)).toEqual(file);
        expect(decode(bytes, { spans })).toEqual(file);
        expectSpansCover(spans, bytes.length);
      }),
    );
  });

  it("is exact or refused when damaged, and what is read can be shown", () => {
    const samples = fc.constantFrom(...fc.sample(files, 100).map(encode));
    fc.assert(
      fc.property(damaged(samples), (bytes) => {
        const file = expectExactOrRefused(beam, bytes);
        if (file) expect(beam.disassemble(file)).toMatch(/^module /);
      }),
      { numRuns: 5000 },
    );
  });

  it("gives each tool an answer or a DecodeError, whatever its code means", () => {
    const fold = (bytes) => beam.readCalls(bytes, { foldFuns: true });
    const check = (file) => {
      for (const use of [beam.listParts, fold, beam.readDocs, beam.md5, beam.strip]) {
        try {
          use(encode(file));
        } catch (error) {
          expect(error).toBeInstanceOf(beam.DecodeError);
        }
      }
    };
    fc.assert(fc.property(files, check));
  });

  it("is exact when only some chunks are decoded", () => {
    fc.assert(
      fc.property(files, (file) => {
        const bytes = encode(file);
        const decoded = (options) => decode(bytes, options).chunks.filter(({ id }) => id !== "raw");
        expect(decoded({ only: ["Code", "LitT"], except: ["LitT"] })).toMatchObject([
          { id: "Code" },
        ]);
        expectSameBytes(encode(decode(bytes, { only: ["Code"] })), bytes);
      }),
    );
  });
});

describe("a file", () => {
  it("keeps its gzip stream until it is edited", () => {
    const bytes = gzipSync(form({ AtU8 }), { level: 0 });
    const file = decode(bytes);
    expectSameBytes(encode(file), bytes);
    file.chunks[0].atoms[1] = "gh";
    expectSameBytes(gunzipSync(encode(file)), form({ AtU8: "00000002 016d 026768" }));
  });

  it("keeps chunks and versions that it does not know", () => {
    const file = decode(form({ Wxyz: "01", Type: "00000063 02", Dbgi: "00 08" }));
    expect(file.chunks.map(({ id, name }) => `${id} ${name}`)).toEqual([
      "raw Wxyz",
      "raw Type",
      "raw Dbgi",
    ]);
  });

  it("writes an edit to its debug information", () => {
    const file = decode(form({ Dbgi: "83 6a" }));
    file.chunks[0].term = atom("none");
    expectSameBytes(encode(file), form({ Dbgi: "83 77 04 6e6f6e65" }));
  });

  it("answers simple questions without reading its code", () => {
    const entry = "00000001 00000002 00000003 00000001";
    const bytes = form({
      AtU8,
      Code: "ff",
      ExpT: entry,
      ImpT: "00000001 00000001 00000002 00000000",
    });
    expect(thrownBy(() => decode(bytes)).path).toBe("Code.headerSize");
    expect(beam.readModuleName(bytes)).toBe("m");
    expect(beam.readExports(bytes)).toEqual([{ name: "f", arity: 3 }]);
    expect(beam.readImports(bytes)).toEqual([{ module: "m", name: "f", arity: 0 }]);
    expect(beam.readAttributes(bytes)).toEqual({});
  });
});

describe("bad input", () => {
  it.each([
    [
      { ImpT: "ffffffff" },
      "offset 0x18, in ImpT.entries: 4294967295 entries need 51539607540 bytes",
    ],
    [{ AtU8, Code: code("13 fe") }, "offset 0x39, in Code.instructions[1]: opcode 254 is not one"],
    [{ AtU8, Code: code("40 32 03") }, "offset 0x39, in Code.instructions[0]: there is no atom 3"],
    [
      { AtU8, Code: code("40 4700 03") },
      "offset 0x39, in Code.instructions[0]: there is no literal 0",
    ],
  ])("%j says where and why", (chunks, message) => {
    expect(() => decode(form(chunks))).toThrow(message);
  });

  it("cannot inflate past the limit, in one stream or across several", () => {
    const stream = deflateSync(Buffer.concat([hex("6d 000003e3"), Buffer.alloc(995)]));
    const term = `83 50 000003e8 ${stream.toString("hex")}`;
    const refusal = (bytes) => thrownBy(() => decode(bytes, { maxInflatedSize: 1500 })).code;
    expect(decode(form({ Attr: term }), { maxInflatedSize: 1500 }).chunks).toHaveLength(1);
    expect(refusal(form({ Attr: term, Dbgi: term }))).toBe("limit");
    expect(refusal(form({ LitT: `ffffffff ${stream.toString("hex")}` }))).toBe("limit");
    expect(refusal(gzipSync(Buffer.alloc(2000)))).toBe("limit");
  });

  it("in a model names its place", () => {
    const file = decode(form({ AtU8, Code: code("13") }));
    file.chunks[1].instructions[0].op = "retrun";
    expect(() => encode(file)).toThrow(
      'in chunks[1].instructions[0].op: expected the name of an instruction, found "retrun"',
    );
  });
});
