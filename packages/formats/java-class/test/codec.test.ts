import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeModifiedUtf8, encodeModifiedUtf8 } from "@vm/binary";
import { damaged, expectExactOrRefused, expectSameBytes } from "#testing/bytes";
import { expectSpansCover, hex, thrownBy } from "#testing/bytes";
import { decode, DecodeError, disassemble, encode, readInstructions } from "../src/index.js";
import { readOutline } from "../src/index.js";
import { decodeUsualSpelling } from "../src/pool/spelling.js";
import { classOf, codeOf, greeter, methodOf, models } from "./files.js";

const deeply = (bytes, options = {}) => decode(bytes, { instructions: true, ...options });
const files = models.map(encode);

describe("properties", () => {
  it("gives a model back from its bytes", () => {
    const check = (model) => {
      const bytes = encode(model);
      const file = deeply(bytes);
      expect({ ...file, constantPool: [] }).toMatchObject(model);
      expectSameBytes(encode(file), bytes);
      expectSameBytes(encode(decode(bytes)), bytes);
    };
    fc.assert(fc.property(models, check));
  });

  it("reads the same with spans, later, and in outline", () => {
    const check = (bytes) => {
      const spans = [];
      const [file, shallow] = [deeply(bytes), decode(bytes)];
      expect(deeply(bytes, { spans })).toEqual(file);
      expectSpansCover(spans, bytes.length);
      expect(file).toMatchObject(readOutline(bytes));
      for (const item of shallow.methods.flatMap(({ attributes }) => attributes)) {
        if (item.kind === "Code") item.code = readInstructions(shallow, item);
      }
      expect(shallow).toEqual(file);
    };
    fc.assert(fc.property(files, check), { numRuns: 50, examples: [[greeter]] });
  });

  it("round-trips a damaged file or refuses it", () => {
    const samples = [greeter, ...fc.sample(files, 60)];
    const check = (bytes) => {
      expectExactOrRefused({ decode, encode }, bytes);
      const file = expectExactOrRefused({ decode: deeply, encode }, bytes);
      if (file) expect(disassemble(file)).toMatch(/^class /);
      try {
        readOutline(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
        expect(file).toBeUndefined();
      }
    };
    const numRuns = 10 * fc.readConfigureGlobal().numRuns;
    fc.assert(fc.property(damaged(fc.constantFrom(...samples)), check), { numRuns });
  });

  it("gives the same model or error for a damaged file with spans as without", () => {
    const outcome = (bytes, options) => {
      try {
        return deeply(bytes, options);
      } catch (error) {
        return error.message;
      }
    };
    const samples = [greeter, ...fc.sample(files, 30)];
    const check = (bytes) => {
      expect(outcome(bytes)).toEqual(outcome(bytes, { spans: [] }));
    };
    const numRuns = 5 * fc.readConfigureGlobal().numRuns;
    fc.assert(fc.property(damaged(fc.constantFrom(...samples)), check), { numRuns });
  });

  it("takes as usual just the spellings that the encoder writes", () => {
    const edges = [0, 0x41, 0x7f, 0x80, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xef, 0xf0];
    const extend = (starts) => starts.flatMap((start) => edges.map((byte) => [...start, byte]));
    const pairs = extend(extend([[]]));
    const long = encodeModifiedUtf8("a\0é€\ud800".repeat(500));
    for (const codes of [...extend([[]]), ...pairs, ...extend(pairs), long]) {
      const text = decodeModifiedUtf8(Uint8Array.from(codes));
      const isUsual = text !== undefined && String(encodeModifiedUtf8(text)) === String(codes);
      const padded = Uint8Array.of(0xff, ...codes, 0x80, 0x80);
      expect(decodeUsualSpelling(padded, 1, 1 + codes.length)).toBe(isUsual ? text : undefined);
    }
  });

  it("refuses every truncation", () => {
    for (let length = 0; length < greeter.length; length++) {
      expect(thrownBy(() => deeply(greeter.subarray(0, length))).code).toBe("truncated");
    }
  });

  it.each([
    ["short", greeter],
    ["long", handMade({ code: "04".repeat(65) })],
  ])("shares no memory with its input, for %s code", (_, original) => {
    const bytes = Buffer.from(original);
    const file = decode(bytes);
    bytes.fill(0);
    expectSameBytes(encode(file), original);
  });
});

/** Class A, whose pool has "A", its Class, "Code" and then `more`. Its one method has `code`. */
function handMade({
  version = "0003 002d",
  count = 4,
  more = "",
  code = "b1",
  tables = "0000 0000",
}) {
  const sized = (text) => `${hex(text).length.toString(16).padStart(8, "0")} ${text}`;
  return hex(`cafebabe ${version} ${count.toString(16).padStart(4, "0")}
    01 0001 41  07 0001  01 0004 436f6465  ${more}
    0001 0002 0000 0000  0000
    0001 0009 0001 0001 0001 0003 ${sized(`0001 0001 ${sized(code)} ${tables}`)}  0000`);
}

function expectExact(bytes) {
  const file = deeply(bytes);
  expectSameBytes(encode(file), bytes);
  expectSameBytes(encode(decode(bytes)), bytes);
  return file;
}

describe("the 1995 layout", () => {
  const oak = hex(`cafebabe 0002 002d 0006
    02 0002 0041 0416  07 0001  01 0004 436f6465  01 0006 285b38492956  08 0001
    0001 0002 0000  0002 0000 0002  0000
    0001 0009 0001 0004 0001  0003 0000000b 02 07 0003 1205 b0 0000 0000  0000`);

  it("has a short Code header, Unicode constants, sized arrays and zeros among interfaces", () => {
    const file = expectExact(oak);
    expect(file).toMatchObject({ name: "AЖ", interfaces: ["AЖ"], interfaceGaps: [0] });
    expect(file.methods[0].descriptor).toBe("([8I)V");
    expect(codeOf(file)).toMatchObject({
      maxStack: 2,
      maxLocals: 7,
      code: [{ op: "ldc", constant: { kind: "String", value: "AЖ" } }, { op: "areturn" }],
    });
  });

  it("ends at 45.3", () => {
    const file = decode(oak);
    expect(encode({ ...file, minorVersion: 3 }).length).toBe(oak.length + 4);
    codeOf(file).maxLocals = 256;
    expect(thrownBy(() => encode(file)).path).toBe("methods[0].attributes[0].maxLocals");
  });
});

describe("unusual encodings", () => {
  it("keeps which of two equal entries each use names", () => {
    const more = "01 0001 41  08 0001  08 0004  08 0001  07 0004";
    const file = expectExact(handMade({ count: 9, more, code: "1207 1205 1206 1207 bb0008" }));
    expect(file.constantPool.slice(5).map(({ uses }) => uses)).toEqual([
      undefined,
      [2],
      [0, 3],
      [1],
    ]);
  });

  it.each([
    ["01 0002 c181", "A"],
    ["01 0003 e08181", "A"],
    ["01 0005 4142434400", "ABCD\0"],
    ["01 0004 00414243", "\0ABC"],
  ])("keeps the spelling %s", (entry, value) => {
    const file = expectExact(handMade({ count: 6, more: `${entry} 08 0004`, code: "1205" }));
    expect(codeOf(file).code[0].constant.value).toBe(value);
  });

  it("keeps NaNs, signed zeros, needless prefixes and a switch's padding", () => {
    const more = "04 7f800001  04 7fc00000  04 80000000  04 00000000  06 fff8000000000001";
    const code = "ab 010203 00000000 00000000  1204 1205 1206 1207 140008 130004 c4150001";
    const file = expectExact(handMade({ count: 10, more, code }));
    expect(
      codeOf(file)
        .code.slice(1, 4)
        .map(({ constant }) => constant),
    ).toEqual([
      { kind: "Float", value: NaN, nanBits: 0x7f800001n },
      { kind: "Float", value: NaN },
      { kind: "Float", value: -0 },
    ]);
  });

  it("leaves an attribute raw out of its place, when it is no text, and on request", () => {
    const attributes = ["Code", "SourceDebugExtension", "Signature"].map((name) => ({
      kind: "raw",
      name,
      data: hex("ff"),
    }));
    const bytes = encode(classOf({ attributes }));
    expect(thrownBy(() => decode(bytes)).path).toBe("attributes[2].signature");
    expect(decode(bytes, { except: ["Signature"] }).attributes).toEqual(attributes);
  });
});

describe("bad input", () => {
  const at = "in methods[0].attributes[0]";
  it.each([
    [{ version: "0000 0002" }, "0x6, in majorVersion: class files start at version 45"],
    [{ count: 0xffff }, "0xa, in constantPool: 65534 entries need 196602 bytes"],
    [{ count: 5, more: "0d 0000" }, "0x18, in constantPool[4]: unknown tag 13"],
    [{ version: "0000 0034", count: 5, more: "02 0000" }, "constantPool[4]: unknown tag 2"],
    [{ count: 5, more: "01 0001 80" }, "constantPool[4]: the text is not valid Modified UTF-8"],
    [{ count: 5, more: "05 0000000000000000" }, "a Long takes two indexes, but one is left"],
    [{ count: 5, more: "07 0004" }, "of kind Utf8, but index 4 is of kind Class"],
    [{ count: 5, more: "0f 06 0004" }, "but index 4 is of kind MethodHandle"],
    [{ code: "00 cb" }, `0x3b, ${at}.code[1]: unknown opcode 203`],
    [{ code: "c4 00" }, `${at}.code[0]: nop cannot follow wide`],
    [{ code: "11 00" }, `${at}.code[0].value: needs 2 bytes, but 1 remain`],
    [{ code: "b2 0009" }, `${at}.code[0].constant: expected a constant of kind Fieldref`],
    [{ code: "00 a7 0001" }, `0x3b, ${at}.code[1]: no instruction starts at target 2`],
    [{ code: "aa 000000 00000000 80000000 7fffffff" }, "4294967296 entries need"],
    [{ code: "aa 000000 00000000 00000001 00000000" }, "the keys run from 1 down to 0"],
    [{ code: "ab 000000 00000000 ffffffff" }, "expected a length or count, found -1"],
    [{ code: "1000", tables: "0001 0000 0002 0001 0000 0000" }, `0x3e, ${at}.exceptionTable[0]`],
    [{ tables: "0000 0000 00" }, `${at}: 1 bytes are left over`],
  ])("%j", (parts, message) => {
    const error = thrownBy(() => deeply(handMade(parts)));
    expect(error).toBeInstanceOf(DecodeError);
    expect(error.message).toContain(message);
  });

  it("refuses other files, and bytes after a class", () => {
    expect(thrownBy(() => decode(hex("504b0304"))).code).toBe("bad-magic");
    expect(() => decode(Uint8Array.of(...greeter, 0, 0))).toThrow("2 bytes follow the class");
  });

  it("limits how deep annotations nest", () => {
    const nested = (depth) => {
      const data = hex(`${"5b0001".repeat(depth - 1)} 5b0000`);
      const attributes = [{ kind: "raw", name: "AnnotationDefault", data }];
      return encode(classOf({ methods: [{ ...methodOf([]), attributes }] }));
    };
    expect(thrownBy(() => decode(nested(65))).code).toBe("limit");
    expect(thrownBy(() => decode(nested(1e5), { maxDepth: 1e6 })).code).toBe("limit");
    expectSameBytes(encode(decode(nested(400), { maxDepth: 400, spans: [] })), nested(400));
  });

  it("limits a listing that repeats a long constant", () => {
    const load = { op: "ldc", constant: { kind: "Class", name: "x".repeat(60_000) } };
    const file = classOf({ methods: [methodOf(Array(3000).fill(load))] });
    expect(thrownBy(() => disassemble(file)).code).toBe("limit");
  });
});

it("names the bytes of each field", () => {
  const spans = [];
  deeply(handMade({ code: "10 07 ac" }), { spans });
  expect(spans).toEqual(
    expect.arrayContaining([
      { offset: 0x0d, length: 1, path: "constantPool[1].value" },
      { offset: 0x0f, length: 2, path: "constantPool[2].nameIndex", type: "u16" },
      { offset: 0x3a, length: 2, path: "methods[0].attributes[0].code[0]" },
      { offset: 0x3b, length: 1, path: "methods[0].attributes[0].code[0].value", type: "i8" },
    ]),
  );
});
