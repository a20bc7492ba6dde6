import { deflateSync, inflateSync } from "node:zlib";
import { Reader } from "@vm/binary";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSameBytes, expectSpansCover } from "#testing/bytes";
import { hex, thrownBy } from "#testing/bytes";
import {
  decode,
  encode,
  EncodeError,
  format,
  locateChildren,
  Tag,
  TermDecoder,
} from "../src/index.js";
import { terms } from "./terms.js";

const NODE = "77 01 6e";
const PID = `58 ${NODE} 00000001 00000002 00000003`;
const oldFloat = Buffer.from("1.50000000000000000000e+00".padEnd(31, "\0")).toString("hex");

describe("each encoding", () => {
  it.each([
    ["61 c8", "200"],
    ["62 ffffffff", "-1"],
    ["62 00000001", "1"],
    ["6e 09 01 000000000000000001", "-18446744073709551616"],
    ["6e 03 00 010000", "1"],
    ["6e 00 01", "0"],
    ["6f 00000001 00 07", "7"],
    ["46 3ff0000000000000", "1.0"],
    ["46 8000000000000000", "-0.0"],
    [`63 ${oldFloat}`, "1.5"],
    ["77 02 c3a5", "å"],
    ["76 0003 efbbbf", "'\\x{FEFF}'"],
    ["64 0001 80", "'\\x{80}'"],
    ["73 03 656e64", "'end'"],
    ["68 00", "{}"],
    ["69 00000001 6a", "{[]}"],
    ["6b 0003 010203", "[1,2,3]"],
    ["6b 0000", "[]"],
    ["6c 00000001 6101 6102", "[1|2]"],
    ["6c 00000001 6161 6b 0001 62", '"ab"'],
    ["6c 00000000 6a", "[]"],
    ["6c 00000000 6105", "5"],
    ["6d 00000002 c3a5", '<<"å"/utf8>>'],
    ["4d 00000002 03 ffa0", "<<255,5:3>>"],
    ["74 00000002 6101 6a 463ff0000000000000 6a", "#{1 => [],1.0 => []}"],
    ["71 77016d 770166 6102", "fun m:f/2"],
    [PID, "<n.1.2>"],
    [`67 ${NODE} 00000001 00000002 03`, "<n.1.2>"],
    [`66 ${NODE} 00000001 03`, "#Port<n.1>"],
    [`59 ${NODE} 00000001 00000003`, "#Port<n.1>"],
    [`78 ${NODE} 0100000000000001 00000003`, "#Port<n.72057594037927937>"],
    [`65 ${NODE} 00000001 03`, "#Ref<n.1>"],
    [`72 0002 ${NODE} 03 00000001 00000002`, "#Ref<n.2.1>"],
    [`5a 0002 ${NODE} 00000003 00000001 00000002`, "#Ref<n.2.1>"],
    [`75 00000001 ${PID} 77016d 6104 6105 6a`, "#Fun<m.4.5>"],
    [
      `70 00000035 01 ${"00".repeat(16)} 00000004 00000001 77016d 6104 6105 ${PID} 6a`,
      "#Fun<m.4.5>",
    ],
    ["43 00000002 01 77016d 770172 770161 770162 6101 6102", "#m:r{a = 1,b = 2}"],
    ["6a ffff", "[]"],
  ])("83 %s is %s, and is written back as it was", (text, printed) => {
    const bytes = hex(`83 ${text}`);
    expect(format(decode(bytes))).toBe(printed);
    expect(decode(bytes, { spans: [] })).toEqual(decode(bytes));
    expectSameBytes(encode(decode(bytes)), bytes);
  });

  it.each([
    ["", "truncated", "version"],
    ["82 6a", "bad-magic", ""],
    ["83 46 7ff0000000000000", "invalid", ""],
    ["83 68 02 6a 00", "invalid", "elements[1]"],
    ["83 77 01 ff", "invalid", ""],
    [`83 64 0100 ${"61".repeat(256)}`, "invalid", ""],
    ["83 4d 00000001 00 00", "invalid", ""],
    ["83 74 00000002 6101 6a 6200000001 6a", "invalid", ""],
    ["83 74 00000002 6b000101 6a 6c0000000161016a 6a", "invalid", ""],
    ["83 43 00000002 00 77016d 770172 770161 770161 6101 6102", "invalid", ""],
    ["83 52 00", "unsupported", ""],
    ["83 79 00", "unsupported", ""],
  ])("%s is refused as %s", (text, code, path) => {
    expect(thrownBy(() => decode(hex(text)))).toMatchObject({ code, path });
  });
});

it.each([
  ["83 68 02 6101 6a", [3, 5, 6]],
  ["83 6c 00000001 6800 6a", [6, 8, 9]],
  ["83 74 00000001 6101 77016e", [6, 8, 11]],
  ["83 6b 0002 0102", [6]],
])("finds the terms inside %s", (text, offsets) => {
  expect(locateChildren(hex(text), 1)).toEqual(offsets);
});

describe("any term", () => {
  it("comes back from its bytes, with a span for each of them", () => {
    fc.assert(
      fc.property(terms, (term) => {
        const [bytes, spans] = [encode(term), []];
        expect(decode(bytes, { spans })).toEqual(term);
        expectSpansCover(spans, bytes.length);
      }),
    );
  });

  const files = fc
    .tuple(terms, fc.constantFrom(undefined, undefined, true))
    .map(([term, compressed]) => encode({ ...term, compressed }));

  it("is exact or refused when damaged", () => {
    fc.assert(
      fc.property(damaged(files), (bytes) => void expectExactOrRefused({ decode, encode }, bytes)),
      { numRuns: 3000 },
    );
  });

  it("is read and skipped the same by every route, errors and limits included", () => {
    const limits = fc.record({ maxDepth: fc.nat(5), maxTerms: fc.nat(40) }, { requiredKeys: [] });
    const outcome = (action) => {
      try {
        return action();
      } catch (error) {
        return error.message;
      }
    };
    const endAfter = (method, reader, options) =>
      outcome(() => (new TermDecoder(options)[method](reader), reader.offset));
    fc.assert(
      fc.property(damaged(files), limits, (bytes, options) => {
        // Asking for spans rules the fast routes out.
        const term = outcome(() => decode(bytes, { ...options, spans: [] }));
        expect(outcome(() => decode(bytes, options))).toEqual(term);
        const end = endAfter("read", new Reader(bytes, { spans: [] }), options);
        expect(endAfter("read", new Reader(bytes), options)).toBe(end);
        expect(endAfter("skip", new Reader(bytes), options)).toBe(end);
      }),
      { numRuns: 3000 },
    );
  });
});

describe("an edited model", () => {
  it("leaves an encoding that its value no longer fits", () => {
    const edit = (text, value) => encode({ ...decode(hex(text)), value });
    expect(edit("83 64 0001 61", "b")).toEqual(hex("83 64 0001 62"));
    expect(edit("83 64 0001 61", "€")).toEqual(hex("83 76 0003 e282ac"));
    expect(edit("83 62 00000001", 2 ** 32)).toEqual(hex("83 6e 05 00 0000000001"));
    expect(decode(edit(`83 63 ${oldFloat}`, 2.5)).value).toBe(2.5);
  });

  it("is compressed again", () => {
    const bytes = Buffer.concat([hex("83 50 00000002"), deflateSync(hex("6101"), { level: 0 })]);
    expectSameBytes(encode(decode(bytes)), bytes);
    expectSameBytes(inflateSync(encode({ ...decode(bytes), value: 2 }).subarray(6)), hex("6102"));
  });

  it.each([
    [{ type: "integer", value: 2 ** 53 + 2 }, ".value"],
    [{ type: "integer", value: "1" }, ".value"],
    [{ type: "float", value: NaN }, ".value"],
    [{ type: "atom", value: "a".repeat(256) }, ".value"],
    [{ type: "binary", value: "text" }, ".value"],
    [{ type: "tuple" }, ".elements"],
    [{ type: "toople" }, ".type"],
    [null, ""],
  ])("is refused with a path if it holds %j", (bad, field) => {
    const error = thrownBy(() => encode({ type: "list", elements: [bad] }));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error.path).toBe(`elements[0]${field}`);
  });
});

describe("limits", () => {
  it.each([Tag.List, Tag.LargeTuple, Tag.Map, Tag.Binary, Tag.LargeBig, Tag.Record])(
    "refuse four billion entries after the tag %d",
    (tag) => {
      const bytes = Uint8Array.of(131, tag, 255, 255, 255, 255, ...Array(14).fill(0));
      expect(thrownBy(() => decode(bytes)).code).toMatch(/^(truncated|limit)$/);
    },
  );

  it("refuse nested lists that each claim the rest of the file", () => {
    const bytes = hex(`83 ${"6c 00010000".repeat(20_000)}`);
    expect(thrownBy(() => decode(bytes))).toMatchObject({ code: "truncated", offset: 11 });
  });

  it("refuse a stream that inflates too far", () => {
    const bytes = Buffer.concat([hex("83 50 ffffffff"), deflateSync(Buffer.alloc(1e6))]);
    expect(thrownBy(() => decode(bytes)).code).toBe("limit");
  });

  it("allow nesting far deeper than the stack, up to the limit", () => {
    const bytes = hex(`83 ${"6801".repeat(100_001)} 6a`);
    expect(thrownBy(() => decode(bytes)).code).toBe("limit");
    const term = decode(bytes, { maxDepth: 100_001 });
    expectSameBytes(encode(term), bytes);
    expect(format(term)).toHaveLength(200_004);
  });

  it("do not count a list's tails as nesting", () => {
    const bytes = hex(`83 ${"6c 00000001 6161".repeat(50_000)} 6a`);
    expect(format(decode(bytes, { maxDepth: 2 }))).toBe(`"${"a".repeat(50_000)}"`);
  });
});
