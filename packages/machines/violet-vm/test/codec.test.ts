import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSpansCover, hex, thrownBy } from "#testing/bytes";
import { assemble, decode, disassemble, encode } from "../src/index.js";
import { files, frameOf } from "./programs.js";

// Without the checksum, the bytes add up to 0x59e.
const FRAME = "05 00001f 616d626572 00000007 01 00000002 1247 00000001 00000002 aabb 61 6d696e64";
const frame = {
  type: "frame",
  id: 7,
  transition: 1,
  program: [{ op: "add", mode: "ri", operands: [2, 0x47] }],
  music: [hex("aabb")],
};

describe("vectors", () => {
  it.each([
    ["7f ff", { operations: [] }],
    [FRAME, { operations: [frame], form: "frame" }],
    [`${FRAME} ff`, { operations: [frame], form: "unmarked" }],
    [`7f ${FRAME} ff 0a`, { operations: [frame], trailer: hex("0a") }],
    [
      "7f 03000001 06 04000006 7fffffff 0102 06000004 00000009 09000000 ff",
      {
        operations: [
          { type: "delay", units: 6 },
          { type: "sources", id: 0x7fffffff, values: hex("0102") },
          { type: "leave", id: 9 },
          { type: "other", code: 9, data: hex("") },
        ],
      },
    ],
  ])("%s", (text, model) => {
    expect(decode(hex(text))).toEqual(model);
    expect(encode(model)).toEqual(hex(text));
  });

  it("tells tables from code", () => {
    const text = "ldt r0,r1,@t|brat r0,@j|@t fcb $70,$70|@j fdb @a,@b|@a nop|@b rts";
    expect(frameOf(text).program.slice(2)).toEqual([
      { data: hex("7070") },
      { addresses: [31, 32] },
      { op: "nop", mode: "o", operands: [] },
      { op: "rts", mode: "o", operands: [] },
    ]);
  });
});

describe("bad input", () => {
  const edited = (from, to) => FRAME.replace(from, to);
  it.each([
    ["", "offset 0x0, in start: needs 1 bytes"],
    ["3c 68", "offset 0x0, in start: expected 0x7f for a response or 0x05 for a frame, found 0x3c"],
    [`7f ${FRAME}`, "offset 0x24, in end: the response lacks its closing 0xff"],
    ["7f 05000020 00", "offset 0x2, in operations[0].length: the operation has 32 bytes, but 1"],
    ["7f 03000002 0101 ff", "offset 0x2, in operations[0].length: a delay has 1 byte, not 2"],
    [edited("616d", "416d"), 'offset 0x4, in operations[0].magic: expected "amber", found "Amber"'],
    [edited("6e64", "6e65"), 'offset 0x1f, in operations[0].endMagic: expected "mind"'],
    [edited("bb 61", "bb 62"), "offset 0x1e, in operations[0].checksum: expected 0x61, found 0x62"],
    [edited("bb 61", "bb 85"), "leaves the operation's code and length out of the sum"],
    [edited("00000002 12", "000000ff 12"), "offset 0xe, in operations[0].programSize: the program"],
    [edited("00000001", "7fffffff"), "in operations[0].musicEnds: 2147483647 entries need"],
    [edited("02 aabb", "03 aabb"), "offset 0x18, in operations[0].musicEnds[0]: expected an end"],
  ])("refuses %s", (text, message) => {
    expect(thrownBy(() => decode(hex(text))).message).toContain(message);
  });

  const withItem = (item) => ({ ...frame, program: [item] });
  it.each([
    [
      withItem({ op: "ld", mode: "ri", operands: [16, 1] }),
      "program[0].operands[0]: expected a reg",
    ],
    [withItem({ op: "ld", mode: "ri", operands: [1, 300] }), "program[0].operands[1]: expected an"],
    [withItem({ op: "ld", mode: "w", operands: [1] }), "program[0].mode: expected one of ri, rr"],
    [withItem({ op: "ld", mode: "rr", operands: [1] }), "mode rr takes 2, but there are 1"],
    [withItem({ data: new Uint8Array(65520) }), "it has 65520 bytes, and addresses reach 65519"],
    [{ ...frame, music: [new Uint8Array(0xfe000)] }, "a rabbit takes up to 1040384"],
    [{ type: "other", code: 5, data: hex("") }, "operations[0].code: expected a code other than"],
    [{ type: "reboot" }, "operations[0].type: expected one of"],
  ])("refuses model %#", (operation, message) => {
    const error = thrownBy(() => encode({ operations: [operation] }));
    expect(error).toMatchObject({ name: "EncodeError", message: expect.stringContaining(message) });
  });
});

describe("properties", () => {
  it("round-trips, with spans that cover the file", () => {
    fc.assert(
      fc.property(files, (bytes) => {
        const spans = [];
        const model = decode(bytes, { spans });
        expect(encode(model)).toEqual(bytes);
        expect(decode(encode(model))).toEqual(model);
        expectSpansCover(spans, bytes.length);
      }),
    );
  });

  it("assembles what it disassembles", () => {
    fc.assert(
      fc.property(files, (bytes) => void expect(assemble(disassemble(bytes)).bytes).toEqual(bytes)),
    );
  });

  it("gives a damaged file a value or a DecodeError", () => {
    fc.assert(
      fc.property(damaged(files), (bytes) => void expectExactOrRefused({ decode, encode }, bytes)),
    );
  });
});
