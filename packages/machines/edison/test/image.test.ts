import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSameBytes, expectSpansCover } from "#testing/bytes";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { crc16 } from "../src/envelope.js";
import { assemble, decode, disassemble, encode } from "../src/index.js";
import { tokenSet } from "../src/tokens.js";
import { example, listing, programImages, seal } from "./programs.js";

const firmwareImages = fc
  .record({
    type: fc.constant("firmware"),
    generation: fc.constantFrom("edpy", "original"),
    data: fc.uint8Array({ maxLength: 300, size: "max" }),
  })
  .map(encode);
const images = fc.oneof(programImages, programImages, firmwareImages);

it("has the check value of CRC-16/CCITT-FALSE", () => {
  expect(crc16(utf8("123456789"))).toBe(0x29b1);
});

it("leaves unused just the opcodes that the specification does", () => {
  const unused = tokenSet("edpy").byOpcode.flatMap((form, opcode) => (form ? [] : opcode));
  expect(unused).toEqual([...hex("35363738393a3b3c3d3e3f bb bf e7 ed f3 f7 f8 fa fb fd")]);
});

describe("properties", () => {
  it("encodes what it decodes, and its spans cover the file", () => {
    fc.assert(
      fc.property(images, (bytes) => {
        const spans = [];
        const model = decode(bytes, { spans });
        expectSameBytes(encode(model), bytes);
        expect(decode(encode(model))).toEqual(model);
        expectSpansCover(spans, bytes.length);
      }),
    );
  });

  it("assembles what it disassembles", () => {
    fc.assert(
      fc.property(images, (bytes) => expectSameBytes(assemble(disassemble(bytes)).bytes, bytes)),
    );
  });

  it("reads or refuses a damaged image, even one whose CRC is right", () => {
    const resealed = damaged(images).map((bytes) =>
      seal((bytes[0] << 8) | bytes[1], bytes.slice(6)),
    );
    fc.assert(
      fc.property(fc.oneof(damaged(images), resealed), (bytes) => {
        if (!expectExactOrRefused({ decode, encode }, bytes)) return;
        expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
      }),
    );
  });
});

it("moves branches and handlers when a token is added to the model", () => {
  const source = String(example("clap.edasm"));
  const model = decode(assemble(source).bytes);
  const index = model.code.findIndex(({ op }) => op === "bre");
  model.code.splice(index, 0, ...Array(200).fill({ op: "enable", operands: [] }));
  const edited = source.replace("brz :wait", `${"enable\n".repeat(200)}$&`);
  expectSameBytes(encode(model), assemble(edited).bytes);
});

it.each([
  ["edpy", 254, "e01f 00ff"],
  ["edpy", 510, "e01f 01ff"],
  ["edpy", 253, "e01f 00fd"],
  ["original", 254, "ac20 00fe"],
])("pads %s firmware of %i bytes as the robot needs", (generation, length, start) => {
  const model = { type: "firmware", generation, data: new Uint8Array(length) };
  expect(encode(model).subarray(0, 4)).toEqual(hex(start));
  expect(decode(encode(model))).toEqual(model);
});

it("tells the pad byte from a last stop", () => {
  const stops = (count) => {
    const { bytes } = assemble(listing(`${"enable;".repeat(count)}stop`));
    return [bytes.length, decode(bytes).code.filter(({ op }) => op === "stop").length];
  };
  expect([stops(247), stops(248)]).toEqual([
    [261, 1],
    [261, 1],
  ]);
});

it("gives an original program no terminator, long moves and 8-bit divisors", () => {
  const handlers = [["%60 4 4", "stop"]];
  const { bytes } = assemble(
    listing("movw $5 %acc; divw $2; pushw %acc", { version: 2, handlers }),
  );
  expect(bytes).toEqual(seal(0xf120, hex("00 08 000d 0014 60 04 04 6c0005f0 ae02 f3 ff")));
});

it.each([
  [hex("60"), "offset 0x0, in preamble: needs 2 bytes"],
  [seal(0x609e, []), "offset 0x0, in preamble: expected one of 0x609f"],
  [hex("609f 0007 0000 00"), "offset 0x7, in data: the header announces 7 bytes of data, but 1"],
  [hex("609f 0000 ffff 00"), "offset 0x6, in data: the header announces 0 bytes of data, but 1"],
  [
    hex("609f 0000 1234"),
    "offset 0x4, in crc: the header has the CRC 0x1234, but the data's is 0xffff",
  ],
  [seal(0xe01f, Array(254).fill(0)), "offset 0x2, in length: the robot refuses data of 254 bytes"],
  [seal(0x609f, hex("0000 0020 0000 ff")), "offset 0x8, in main: the offset 32 is outside"],
  [
    seal(0x609f, hex("0000 000f 0002600404 0000 ff")),
    "offset 0xa, in events[0].handler: the offset 2",
  ],
  [seal(0x609f, hex("0000 000d 000d600404 b7ff")), "offset 0xf, in events: the table does not end"],
  [seal(0xf120, hex("0100 0008 ff")), "offset 0x6, in unused: expected 0, found 1"],
  [seal(0xf120, hex("0008 0008 ff")), "offset 0x7, in eventTable: expected 0, found 8"],
])("refuses bad image %#", (bytes, message) => {
  expect(thrownBy(() => decode(bytes)).message).toContain(message);
});

it.each([
  [{ main: "start" }, 'in main: expected a label of the code, found "start"'],
  [{ wordCount: 256 }, "in wordCount: expected an integer from 0 to 255"],
  [{ code: [{ op: "jump", operands: [] }] }, "in code[0].op: expected a mnemonic"],
  [{ code: [{ op: "addb", operands: [{ type: "constant", value: 256 }] }] }, "in code[0].operands"],
  [{ code: [null] }, "in code[0]: a field is missing"],
])("refuses the model %j", (change, message) => {
  const model = { ...decode(assemble(listing("stop")).bytes), ...change };
  const error = thrownBy(() => encode(model));
  expect(error).toMatchObject({ name: "EncodeError", message: expect.stringContaining(message) });
});
