import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSpansCover } from "#testing/bytes";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import * as firmware from "../src/index.js";
import { END, example, ihex, images, recordOptions, srec } from "./images.js";

const { readImage, writeImage } = firmware;
const read = (...lines) => readImage(utf8(lines.join("")));
const textOf = (bytes) => new TextDecoder().decode(bytes);
const at = (address, data) => ({ address, data: hex(data) });

describe.each([
  ["ihex", "two-segments.hex"],
  ["srec", "two-segments.srec"],
])("%s", (format, name) => {
  const text = textOf(example(name));
  const data = utf8("a small image\n");
  const expected = { format, segments: [0x800, 0x10400].map((address) => ({ address, data })) };

  it.each([
    ["no change", utf8(text)],
    ["lower case", utf8(text.toLowerCase())],
    ["CRLF", utf8(text.replaceAll("\n", "\r\n"))],
    ["CR alone", utf8(text.replaceAll("\n", "\r"))],
    ["blank lines and spaces", utf8(`\n \n${text.replaceAll("\n", " \t\n\n  ")}`)],
    ["no last newline", utf8(text.trimEnd())],
    ["a byte-order mark", utf8(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
    ["Ctrl-Z and padding", utf8(`${text}\x1a\x1a\0\0\0`)],
  ])("is read when saved with %s", (_, bytes) => {
    expect(readImage(bytes)).toEqual(expected);
    const spans = [];
    expect(firmware.encode(firmware.decode(bytes, { spans }))).toEqual(new Uint8Array(bytes));
    expectSpansCover(spans, bytes.length);
  });

  it("round-trips any image", () => {
    fc.assert(
      fc.property(images(), recordOptions, (image, options) => {
        expect(readImage(writeImage(image, format, options))).toEqual({ format, ...image });
      }),
    );
  });

  it("is refused wherever it is cut", () => {
    for (let length = 3; length < text.trimEnd().length; length++) {
      expect(thrownBy(() => read(text.slice(0, length)))).toMatchObject({
        code: "truncated",
        line: text.slice(0, length).trimEnd().split("\n").length,
      });
    }
  });

  it("is refused, or means the same, after any one bit has flipped", () => {
    const others = [];
    for (let bit = 0; bit < 8 * text.length; bit++) {
      const bytes = utf8(text);
      bytes[bit >> 3] ^= 1 << (bit & 7);
      // No checksum covers the type of an S-record.
      if (text[(bit >> 3) - 1] === "S") continue;
      try {
        others.push(readImage(bytes));
      } catch (error) {
        expect(error).toBeInstanceOf(firmware.RecordError);
      }
    }
    expect(others.length).toBeGreaterThan(5);
    for (const image of others) expect(image).toEqual(expected);
  });

  it("round-trips exactly or is refused, however it is damaged", () => {
    const files = images().map((image) => writeImage(image, format, { recordSize: 32 }));
    fc.assert(fc.property(damaged(files), (each) => void expectExactOrRefused(firmware, each)));
  });

  it("is listed by address, with the record of each line", () => {
    const [spans, places] = [[], []];
    const bytes = "61 20 73 6d 61 6c 6c 20 69 6d 61 67 65 0a  a small image.";
    expect(firmware.disassemble(utf8(text), { places })).toBe(
      `00000800  ${bytes}\n00010400  ${bytes}\n`,
    );
    firmware.decode(utf8(text), { spans });
    const { offset, length } = spans.find(({ path }) => path === places[1].path);
    expect(text.slice(offset, offset + length)).toMatch(/^(:0E|S21201)0400/);
  });

  it("is written afresh after an edit", () => {
    const file = firmware.decode(utf8(text.toLowerCase()));
    file.segments[0].data[0] = 0x41;
    expect(textOf(readImage(firmware.encode(file)).segments[0].data)).toBe("A small image\n");
  });
});

describe("Intel HEX", () => {
  it("sorts records, and joins those that touch", () => {
    const lines = [ihex(0, 2, 3), ihex(0, 9, 4), ihex(0, 1), ihex(0, 0, 1, 2), END];
    expect(read(...lines).segments).toEqual([at(0, "010203"), at(9, "04")]);
  });

  it("wraps around within a segment, and nowhere else", () => {
    const crossing = ihex(0, 0xfffe, 1, 2, 3) + END;
    expect(read(ihex(2, 0, 0x10, 0), crossing).segments).toEqual([
      at(0x10000, "03"),
      at(0x1fffe, "0102"),
    ]);
    expect(read(ihex(2, 0, 0, 1), ihex(4, 0, 0, 1), crossing).segments).toEqual([
      at(0x1fffe, "010203"),
    ]);
    expect(read(crossing).segments).toEqual([at(0xfffe, "010203")]);
  });

  it.each([
    [ihex(3, 0, 0x12, 0x34, 0, 5) + END, 0x12345],
    [ihex(5, 0, 0xf0, 0, 0, 1) + END, 0xf0000001],
    [ihex(5, 0, 0, 0, 0, 0) + END, 0],
    [ihex(1, 0x100), 0x100],
    [END, undefined],
  ])("takes the entry point of %j", (text, entry) => {
    expect(read(text).entry).toBe(entry);
  });

  it("is written with no record across a bank", () => {
    const image = { segments: [at(0xffff, "0102")], entry: 0xffff };
    expect(textOf(writeImage(image, "ihex"))).toBe(
      ":01FFFF000100\n:020000040001F9\n:0100000002FD\n:040000050000FFFFF9\n:00000001FF\n",
    );
  });
});

describe("S-records", () => {
  it("keep their header, and have no entry point of zero", () => {
    const text = [srec(0, 0, 0, 0x68, 0x69), srec(1, 0, 4, 7), srec(5, 0, 1), srec(9, 0, 0)];
    const image = read(...text);
    expect(image).toEqual({ format: "srec", header: "hi", segments: [at(4, "07")] });
    expect(textOf(writeImage(image, "srec"))).toBe(text.join(""));
  });

  it("count in S6 beyond 65,535 records", () => {
    const image = { segments: [{ address: 0, data: new Uint8Array(0x10001) }] };
    const bytes = writeImage(image, "srec", { recordSize: 1 });
    expect(textOf(bytes).endsWith(srec(6, 1, 0, 1) + srec(8, 0, 0, 0))).toBe(true);
    expect(readImage(bytes).segments[0].data.length).toBe(0x10001);
  });

  it("have addresses as wide as asked", () => {
    const text = textOf(writeImage({ segments: [at(4, "07")] }, "srec", { addressSize: 4 }));
    expect(text.match(/^S\d/gm)).toEqual(["S0", "S3", "S5", "S7"]);
  });
});

const one = ihex(0, 0, 1);
const first = srec(1, 0, 0, 1);
it.each([
  [[one, "\r\n:0100010002FD\n"], 3, "the checksum is 0xfd, but the record's bytes give 0xfc"],
  [[first, "S104000102F9\n"], 2, "the checksum is 0xf9, but the record's bytes give 0xf8"],
  [[ihex(0, 4, 1), one, ihex(0, 2, 1, 2, 3), END], 3, "the data at 0x4 overlaps that of line 1"],
  [[one, ihex(0, 1, 1), ihex(0, 1, 1), END], 3, "the data at 0x1 overlaps that of line 2"],
  [[first, first, srec(9, 0, 0)], 2, "the data at 0x0 overlaps that of line 1"],
  [[one, END, "\n", one], 4, "the file goes on after its end in line 2"],
  [[first, srec(9, 0, 0), first], 3, "the file goes on after its end in line 2"],
  [[one, "\n\n"], 1, "without an end-of-file record"],
  [[first, srec(5, 0, 1), srec(1, 0, 1, 1)], 3, "without an end record"],
  [[first, srec(5, 0, 2)], 2, "this counts 2 data records, but the file has 1"],
  [[first, srec(9, 0, 0), srec(6, 0, 0, 0)], 3, "this counts 0 data records"],
  [[ihex(4, 0, 255, 255), ihex(0, 0xffff, 1, 2), END], 2, "runs past the last address"],
  [[srec(3, 255, 255, 255, 255, 1, 2)], 1, "runs past the last address"],
  [[ihex(5, 0, 0, 0, 0, 1), ihex(3, 0, 0, 0, 0, 2)], 2, "the entry point is 0x2 here, but 0x1"],
  [[ihex(4, 0, 1)], 1, "a record of type 04 must have 2 bytes of data, not 1"],
  [[ihex(2, 5, 0, 1)], 1, "a record of type 02 must have 0000 in its address field"],
  [[ihex(6, 0)], 1, "a record of type 06 is no part of Intel HEX"],
  [[ihex(10, 0, 0x99, 0, 0xc0, 0xde)], 1, "Universal Hex"],
  [[srec(4, 0, 0)], 1, "S4 is a reserved type"],
  [[srec(3, 0, 0)], 1, "an S3 record needs 4 address bytes"],
  [[srec(9, 0, 0, 1)], 1, "an S9 record must have no data"],
  [[":0200000001FD\n", END], 1, "the record has 6 bytes, but its count asks for 7"],
  [[`:${"00".repeat(999)}\n`], 1, "the record has 999 bytes, but its count asks for 5"],
  [[one, ":0100000001F\n", END], 2, "second hexadecimal digit, found the end of the line"],
  [[one, ":01000000O1FE\n"], 2, 'found "O"'],
  [[one, "\u00a0", END], 2, "found a non-breaking space"],
  [["; built on Monday\n", one, END], 1, 'starts an Intel HEX record, found ";"'],
  [[first, one], 2, 'starts an S-record, found ":"'],
])("refuses %j in line %d", (lines, line, reason) => {
  const error = thrownBy(() => read(...lines));
  expect(error).toMatchObject({ name: "DecodeError", line, path: `line ${line}` });
  expect(error.reason).toContain(reason);
});

it("gives the true offset of an error in UTF-16", () => {
  const bytes = Buffer.from(`\ufeff${END.trim()}\r\nx`, "utf16le");
  expect(thrownBy(() => readImage(bytes))).toMatchObject({ line: 2, offset: bytes.length - 2 });
});
