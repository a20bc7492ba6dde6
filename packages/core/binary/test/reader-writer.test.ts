import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex, thrownBy } from "#testing/bytes";
import { DecodeError, EncodeError, Reader, Writer } from "../src/index.js";

const NUMBERS = [
  ["u8", "Uint8", 1, fc.integer({ min: 0, max: 0xff }), [-1, 0x100]],
  ["i8", "Int8", 1, fc.integer({ min: -0x80, max: 0x7f }), [-0x81, 0x80]],
  ["u16", "Uint16", 2, fc.integer({ min: 0, max: 0xffff }), [-1, 0x10000]],
  ["i16", "Int16", 2, fc.integer({ min: -0x8000, max: 0x7fff }), [-0x8001, 0x8000]],
  ["u32", "Uint32", 4, fc.integer({ min: 0, max: 2 ** 32 - 1 }), [-1, 2 ** 32, 0.5, NaN]],
  ["i32", "Int32", 4, fc.integer(), [-(2 ** 31) - 1, 2 ** 31]],
  ["u64", "BigUint64", 8, fc.bigInt(0n, 2n ** 64n - 1n), [-1n, 2n ** 64n, 2 ** 53]],
  ["i64", "BigInt64", 8, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), [2n ** 63n, -(2n ** 63n) - 1n]],
  ["f32", "Float32", 4, fc.float({ noNaN: true }), [1n]],
  ["f64", "Float64", 8, fc.double({ noNaN: true }), [1n]],
];

describe.each(NUMBERS)("%s", (method, viewName, size, values, refused) => {
  it("is laid out as a DataView lays it out", () => {
    fc.assert(
      fc.property(values, fc.boolean(), (value, littleEndian) => {
        const expected = new Uint8Array(size);
        new DataView(expected.buffer)[`set${viewName}`](0, value, littleEndian);
        expect(Writer.encode((writer) => writer[method](value), { littleEndian })).toEqual(
          expected,
        );
        expect(new Reader(expected, { littleEndian })[method]()).toBe(value);
      }),
    );
  });

  it("refuses by name a value that does not fit", () => {
    for (const value of [...refused, "1", undefined, null]) {
      const error = thrownBy(() => new Writer()[method](value, "count"));
      expect(error).toBeInstanceOf(EncodeError);
      expect(error.path).toBe("count");
    }
  });

  it("is not read past the end", () => {
    const error = thrownBy(() => new Reader(new Uint8Array(size - 1))[method]("count"));
    expect(error).toBeInstanceOf(DecodeError);
    expect(error).toMatchObject({ code: "truncated", offset: 0, path: "count" });
  });
});

describe("Reader", () => {
  it("reads a view into a larger buffer, and shares no memory with it", () => {
    const whole = Buffer.from([9, 9, 0, 1, 2, 3, 9]);
    const reader = new Reader(whole.subarray(2, 6));
    expect(reader.u16()).toBe(1);
    const rest = reader.rest();
    whole.fill(0);
    expect(rest).toEqual(hex("0203"));
    expect(reader.rest()).toBeUndefined();
  });

  it("checks a count before it allocates", () => {
    const reader = new Reader(new Uint8Array(96));
    const read = () => reader.field("ImpT", () => reader.list("entries", 4e6, 12, expect.fail));
    expect(thrownBy(read).message).toBe(
      "offset 0x0, in ImpT.entries: 4000000 entries need 48000000 bytes, but 96 remain",
    );
  });

  it("records a span for each named field, the outer ones first", () => {
    const spans = [];
    const reader = new Reader(hex("02 0001 0002"), { spans });
    reader.list("items", reader.u8("count"), 2, () => reader.u16("id"));
    expect(spans.map(({ offset, length, path }) => `${path} ${offset}+${length}`)).toEqual([
      "count 0+1",
      "items[0] 1+2",
      "items[0].id 1+2",
      "items[1] 3+2",
      "items[1].id 3+2",
    ]);
  });

  it("holds a region to its length", () => {
    const inRegion = (read) => () => new Reader(hex("01020304")).region(2, read);
    expect(inRegion((reader) => reader.u16())()).toBe(0x102);
    expect(thrownBy(inRegion((reader) => reader.u32())).code).toBe("truncated");
    expect(thrownBy(inRegion((reader) => reader.u8()))).toMatchObject({ offset: 1 });
  });

  it("says what signature it found", () => {
    expect(thrownBy(() => new Reader(hex("464f5200")).magic("FOR1"))).toMatchObject({
      code: "bad-magic",
      reason: 'expected "FOR1", found "FOR\\u0000"',
    });
  });

  it("refuses ill-formed UTF-8", () => {
    expect(thrownBy(() => new Reader(hex("61c0af")).utf8(3)).code).toBe("invalid");
  });

  it.each([-1, 0.5, NaN])("refuses the length %s, which a file's own sum may give", (length) => {
    const reader = new Reader(new Uint8Array(8));
    reader.u32();
    expect(thrownBy(() => reader.bytes(length))).toMatchObject({ code: "invalid", offset: 4 });
    expect(thrownBy(() => reader.checkCount(length, 1))).toMatchObject({ code: "invalid" });
  });
});

describe("Writer", () => {
  it("fills in sizes, and leaves no trace of a patch", () => {
    const bytes = Writer.encode((writer) => {
      writer.sized32(() => writer.sized32(() => writer.latin1("é")));
      writer.zeros(4);
    });
    expect(bytes).toEqual(hex("00000005 00000001 e9 00000000"));
  });

  it("grows", () => {
    fc.assert(
      fc.property(fc.array(fc.uint8Array({ maxLength: 300, size: "max" })), (parts) => {
        const bytes = Writer.encode((writer) => parts.forEach((part) => writer.bytes(part)));
        expect(Buffer.concat(parts).equals(bytes)).toBe(true);
      }),
    );
  });

  it("makes exactly the room that it is asked for, and writes nothing", () => {
    const writer = new Writer();
    writer.u8(7);
    writer.makeRoom(1000);
    const { buffer } = writer.peek();
    expect([writer.length, buffer.byteLength]).toEqual([1, 1001]);
    writer.zeros(1000);
    expect(writer.peek().buffer).toBe(buffer);
  });

  it("gives the path of a part that has the wrong shape", () => {
    const write = (writer) =>
      writer.list("methods", [{ code: [] }, {}], (_, method) => {
        writer.nested((inner) => inner.u8(method.code.length));
      });
    const error = thrownBy(() => Writer.encode(write));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error.path).toBe("methods[1]");
  });

  it("refuses text that its encoding cannot hold", () => {
    expect(() => new Writer().latin1("€")).toThrow('expected Latin-1 text, found "€"');
    expect(() => new Writer().utf8("\ud800")).toThrow("expected well-formed Unicode text");
  });
});

it("writes over a buffer that was used before, and past its end", () => {
  const writer = new Writer({ buffer: new Uint8Array(6).fill(9) });
  writer.u8(1);
  writer.zeros(2);
  writer.claim(1)[writer.length - 1] = 2;
  writer.u8(3);
  writer.u16(0x405);
  expect([...writer.finish()]).toEqual([1, 0, 0, 2, 3, 4, 5]);
});
