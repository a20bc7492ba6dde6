import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectSameBytes, expectSpansCover, hex, thrownBy } from "#testing/bytes";
import { assemble, decode, disassemble, encode, EncodeError } from "../src/index.js";
import { programs } from "./programs.js";

const code = (source) => assemble(source).bytes.subarray(0x100);
const problems = (source, options) =>
  thrownBy(() => assemble(source, options)).diagnostics.map(
    ({ location, message }) => `${location.line}:${location.column} ${message}`,
  );

const images = fc.oneof(
  fc.uint8Array({ maxLength: 400, size: "max" }),
  damaged(programs.map(({ image }) => image)),
);
const versions = fc.integer({ min: 1, max: 5 });

describe("assemble", () => {
  it.each([
    ["STORE8_ABS 0x0100, R3", "store8_abs [ 256 ], r3"],
    ["LOAD16_BO R1, [R2]", "LOAD16_BO R1, R2+0"],
    ["STORE64_BO [R2-8+4*4], R1", "STORE64_BO R2 + 8, R1"],
    ["JMP_ABS [end]\nend:", "JMP_ABS 0x108"],
    ["back: HALT\nJMP_REL back", "HALT\nJMP_REL -8"],
    ["JZ_REL . + 16", "SKIP = 16\nJZ_REL SKIP"],
    [".double 1.5, -inf, -0", ".quad 0x3FF8 << 48, 0xFFF0 << 48, 1 << 63"],
  ])("reads %j as %j", (first, second) => {
    expect(code(first)).toEqual(code(second));
    expect(code(first).length).toBeGreaterThan(0);
  });

  it("starts at the reset address", () => {
    expect([2, 3].map((cpu) => assemble("HALT", { cpu }).bytes.length)).toEqual([8, 0x108]);
  });

  it("reports every error of a source", () => {
    const source = [
      "MOV_RI R16, 1",
      "MOV_RI R1, 0x80000000",
      "MOV_RI R1, R2",
      "LOAD8_ABS R1, [0x10000]",
      "LOAD64_BO R1, [FP-8]",
      "JMP_R R1",
      "STORE8_ABS [1, R1",
      "ADD R1, R2",
    ];
    expect(problems(source.join("\n"), { cpu: 4 })).toEqual([
      '1:8 expected a register from R0 to R15, found "R16"',
      "2:12 the value must be from -2147483648 to 2147483647, but is 2147483648",
      '3:12 expected a number or a label, found "R2"',
      "4:16 the address must be from 0 to 65535, but is 65536",
      "5:16 only MOV_RI and MOV_RR take FP; move it to one of R0 to R15 first",
      "6:1 JMP_R needs CPU v5, and this is v4",
      '7:14 expected "]", found ","',
      '8:11 expected ",", found nothing',
    ]);
    expect(problems("MOV_RR SP, R1", { cpu: 1 })).toEqual(["1:8 SP needs CPU v2, and this is v1"]);
  });

  it("warns of an instruction that cannot be fetched", () => {
    expect(assemble(".byte 1\nHALT").warnings[0].message).toMatch("at 0x0101, where it cannot run");
  });
});

describe("disassemble", () => {
  it("names handlers and targets, and keeps what is no instruction", () => {
    const source = `.org 2\n.word top\n.org 0x100
      top: LOAD32_BO R1, [R2-4]
      JZ_REL top
      .quad 0x0001010000000030
      HALT
      .space 16
      .ascii "Hi"`;
    expect(disassemble(assemble(source).bytes).replace(/ +/g, " ").split("\n")).toEqual([
      "; CPU v5",
      " .org 0",
      " .word 0x0000 ; 0x0000 vector 0",
      " .word L0100 ; 0x0002 vector 1",
      " .space 252 ; 0x0004",
      "L0100:",
      " LOAD32_BO R1, [R2-4] ; 0x0100",
      " JZ_REL L0100 ; 0x0108",
      " .quad 0x0001010000000030 ; 0x0110 runs as JMP_ABS 0x0100",
      " HALT ; 0x0118",
      " .space 16 ; 0x0120",
      " .byte 0x48, 0x69 ; 0x0130 Hi",
      "",
    ]);
  });

  it("prints what assembles to the same bytes, for any bytes", () => {
    fc.assert(
      fc.property(images, versions, (bytes, cpu) => {
        const { bytes: again, warnings } = assemble(disassemble(bytes, { cpu }), { cpu });
        expectSameBytes(again, bytes);
        expect(warnings).toEqual([]);
      }),
      { examples: [0, 255, 256, 0x10000].map((length) => [new Uint8Array(length), 5]) },
    );
  });

  it("prints an early version's image so that the default version assembles it", () => {
    const bytes = hex("0101000005000000 3000000000000000");
    expectSameBytes(assemble(disassemble(bytes, { cpu: 1 })).bytes, bytes);
  });
});

describe("the model", () => {
  it("gives any image back, and a span for each byte", () => {
    fc.assert(
      fc.property(images, versions, (bytes, cpu) => {
        const spans = [];
        expectSameBytes(encode(decode(bytes, { cpu, spans })), bytes);
        expectSpansCover(spans, bytes.length);
      }),
    );
  });

  it("can be edited", () => {
    const image = decode(assemble(".org 0\n.word 0x108\n.org 0x100\nMOV_RI SP, 7").bytes);
    expect(image).toEqual({
      vectors: [0x108],
      items: [{ type: "instruction", mnemonic: "MOV_RI", rd: 16, imm32: 7 }],
    });
    image.items[0].imm32 = -2;
    expect(encode(image).subarray(0x100)).toEqual(hex("01100000 feffffff"));
  });

  const halt = { type: "instruction", mnemonic: "HALT" };
  it.each([
    [[{ ...halt, rd: 1 }], "in items[0].rd: HALT has no rd"],
    [[{ ...halt, mnemonic: "POP8" }], "in items[0].rd: POP8 needs rd"],
    [[{ ...halt, mnemonic: "POP8", rd: 16 }], "in items[0].rd: expected an integer from 0 to 15"],
    [[{ ...halt, mnemonic: "NOP" }], "in items[0].mnemonic"],
    [[{ type: "zeros", length: 1 }, halt], "in items[1]: an instruction cannot start at 1"],
    [[{ type: "zeros", length: 2 ** 40 }], "in items[0].length"],
    [[{ type: "zeros", length: 0x10000 }, halt], "in items[1]: this ends beyond"],
  ])("refuses %j", (items, message) => {
    const error = thrownBy(() => encode({ items }));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error.message).toContain(message);
  });
});
