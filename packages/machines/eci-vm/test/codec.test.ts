import { toHex } from "@vm/binary";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as bytes from "#testing/bytes";
import * as eci from "../src/index.js";
import { OPCODES } from "../src/opcodes.js";
import { instruction } from "./programs.js";
import { BASE, example } from "./running.js";

const { hex, thrownBy, expectSameBytes } = bytes;
const codeOf = (source) => eci.load(eci.assemble(source).bytes).code;
const namesOf = (source) => eci.decodeCode(codeOf(source)).map(({ op }) => op);
const program = fc.record({
  code: fc.oneof(fc.uint8Array({ maxLength: 60 }), fc.array(instruction).map(eci.encodeCode)),
  entry: fc.nat(9),
  data: fc.oneof(
    fc.uint8Array(),
    fc.nat(50).map((length) => new Uint8Array(length)),
  ),
  bssSize: fc.nat(9),
});

describe("Annex B", () => {
  const W = (value) => value.toString(2).padStart(32, "0");

  it.each([
    ["SUB R3 ,R5 ,R17", "1011 00001 00011 00101 10001"],
    ["MASKHI r1, r2", "0 11010 00001 00010"],
    ["MACI r1, 0x12345678, r2", `100 110 00001 00010 ${W(0x12345678)}`],
    ["LEAVE", "101000 11"],
    ["CALLR r5", "10100100 011 00101"],
    ["TESTBC r1, 9, r3", "1010010100000 0100 00001 01001 00011"],
    ["JFLTC r1, -2, 0", "101001010001 0010 00001 11111111110 111111111111111111111001"],
    ["LDFP -4, r3", "10101000 001 00011 1111111111111100"],
    ["STH r3, r1, r2", "1011 11100 00001 00010 00011"],
    ["CASE 9", "110000 10 000000000000000000000101"],
    ["MOVF 6, r2", `110001000 01 00010 ${W(6)}`],
    ["STWAX r2, 7, r1", `110001001 11101 00001 00010 ${W(7)}`],
    ["JFGEU r1, r2, 7", "11001000000 101 00001 00010 000000000000000000000001"],
    ["JEQ r1, r2, 0", "11001000110 001 00001 00010 1111111111111011"],
    ["COPY r1, 8, r2, 4", `11001000111000 00001 00010 ${W(8)} ${W(4)}`],
    ["STWC r2, r1, 1020", "11001001000 010 00001 00010 11111111"],
    ["LDSHC r1, 6, r2", "11001001000 101 00001 00010 00000011"],
    ["ORMULI2 r1, 3, 4, r2", `11001100000000000 01100 00001 00010 ${W(3)} ${W(4)}`],
    ["ANDSLLI2 r1, 3, 4, r2", `11001100000000010000 00100 00001 00100 00010 ${W(3)}`],
    ["LPAI3 r1, 3, 4, 5, r2", `11001100000000010001 00000 00001 00011 00010 ${W(4)} ${W(5)}`],
    ["AMPI3 r1, 3, 4, 5, r2", `110011000000001 0000110 00001 00010 ${W(3)} ${W(4)} ${W(5)}`],
    [
      "MPOMI4 r1, 1, 2, 3, 4, r2",
      `110011000000010 0000001 00001 00010 ${[1, 2, 3, 4].map(W).join("")}`,
    ],
    ["JGTUC r1, 2047, 5", "1101 1001 00001 11111111111 0000000000000000"],
    ["ENTERC 12", "11100000 00000011"],
    ["SYSCALL SYS_CLIB", "1110001 1 0000001100000000"],
  ])("encodes %s", (source, bits) => {
    const found = Array.from(codeOf(source), (byte) => byte.toString(2).padStart(8, "0"));
    expect(found.join("")).toBe(bits.replaceAll(" ", ""));
  });

  it("has whole bytes, numbers of their own, and no opcode that starts another", () => {
    expect(new Set(OPCODES.map(({ number }) => number)).size).toBe(OPCODES.length);
    for (const { size, pattern, name } of OPCODES) {
      expect(Number.isInteger(size)).toBe(true);
      const matches = OPCODES.filter((other) => (pattern & other.mask) === other.pattern);
      expect(matches.map((other) => other.name)).toEqual([name]);
    }
  });

  it("round-trips instructions, and any bytes", () => {
    fc.assert(
      fc.property(fc.array(instruction), fc.uint8Array({ maxLength: 99 }), (list, code) => {
        expect(eci.decodeCode(eci.encodeCode(list))).toEqual(list);
        expectSameBytes(eci.encodeCode(eci.decodeCode(code)), code);
      }),
    );
  });

  it("refuses an operand that does not fit", () => {
    expect(() => eci.encodeCode([{ op: "LDWC", operands: [1, 6, 2] }])).toThrow(
      "in code[0].operands[1]: expected a multiple of 4 from 0 to 1020, found 6",
    );
  });
});

describe("ELF files", () => {
  const file = eci.assemble(example("crc32")).bytes;
  const edited = (offset, ...values) => {
    const copy = file.slice();
    copy.set(values, offset);
    return copy;
  };

  it("round-trip exactly or are refused, however they are damaged", () => {
    const files = program.map(eci.link);
    fc.assert(
      fc.property(bytes.damaged(files), (each) => void bytes.expectExactOrRefused(eci, each)),
      { numRuns: 600 },
    );
  });

  it("name every byte", () => {
    const spans = [];
    eci.decode(file, { spans });
    bytes.expectSpansCover(spans, file.length);
  });

  it.each([
    [4, [2], "header.EI_CLASS", "an ECI client has 1 (ELFCLASS32) here, but this file has 2"],
    [5, [2], "header.EI_DATA", "ELFDATA2LSB"],
    [16, [3], "header.e_type", "ET_EXEC"],
    [18, [40], "header.e_machine", "EM_NONE"],
    [20, [0], "header.e_version", "EV_CURRENT"],
    [76, [4], "segments", "there is no code"],
    [92, [0, 0, 1, 0], "segments[1]", "the data at 0x10000 is below DATA_BASE_ADDRESS"],
    [104, [0, 0], "segments[1].p_memsz", "less than p_filesz"],
    [107, [0x7f], "segments[1]", "more than 1 GiB"],
  ])("are rejected for a change at offset %d", (offset, values, path, reason) => {
    for (const read of [eci.decode, eci.createMachine, eci.disassemble]) {
      const error = thrownBy(() => read(edited(offset, ...values)));
      expect(error).toMatchObject({ name: "DecodeError", path });
      expect(error.reason).toContain(reason);
    }
  });

  it("are laid out again when an edit outgrows their layout", () => {
    const model = eci.decode(Uint8Array.of(...file, 1, 2, 3));
    expect(model.layout.gaps).toEqual([{ offset: file.length, data: hex("010203") }]);
    model.segments[0].code.push({ op: "MOVI", operands: [-1, 1] });
    expect(eci.decode(eci.encode(model)).segments).toEqual(model.segments);
  });
});

describe("the assembler", () => {
  it("takes back what the disassembler prints", () => {
    fc.assert(
      fc.property(program.map(eci.link), (file) => {
        expectSameBytes(eci.assemble(eci.disassemble(file)).bytes, file);
      }),
    );
  });

  it.each([
    ["SUBI r1, 5, r2", "ADDI r1, -5, r2"],
    ["SUBI r1, 0xfffffff0, r2", "ADDI r1, 16, r2"],
    ["GT r1, r2, r3", "LT r2, r1, r3"],
    ["LE r1, r2, r3", "GE r2, r1, r3"],
    ["GTU r1, r2, r3", "LTU r2, r1, r3"],
    ["leu r1, r2, r3", "GEU r2, r1, r3"],
    ["JGT r1, r2, 0", "JLT r2, r1, 0"],
    ["ADD r1, r2, r1", "ADD2 r2, r1"],
    ["SUB r1, r2, r2", "SUB r1, r2, r2"],
    ["SUBI r1, 1, r1", "DEC r1"],
    ["MOVI 0, r1", "CLR r1"],
    ["MOVI 0xffff8000, r1", "MOVC -32768, r1"],
    ["MOVI 32768, r1", "MOVI 32768, r1"],
    ["ORI r1, 1 << 31, r2", "ORB r1, 31, r2"],
    ["LDWI r1, 1020, r2", "LDWC r1, 1020, r2"],
    ["LDWI r1, 1024, r2", "LDWI r1, 1024, r2"],
    ["STWI r2, fp, -8", "STFP r2, -8"],
    ["ENTER 0", "ENTER0"],
    ["ENTER 8", "ENTERC 8"],
    ["ENTER 9", "ENTER 9"],
  ])("writes %s as %s", (source, exact) => {
    expect(codeOf(source)).toEqual(codeOf(`.exact\n${exact}`));
  });

  it("shortens no instruction to one that does something else", () => {
    const values = { register: [0, 1, 2], other: [0, 1, -1, 4, 255, 256, 65535] };
    const combinations = ([first, ...rest]) => {
      if (!first) return [[]];
      const own = first.kind === "register" ? values.register.map((n) => `r${n}`) : values.other;
      return own.flatMap((value) => combinations(rest).map((others) => [value, ...others]));
    };
    const before = codeOf("MOVC 3, r1\nMOV fp, r2\nSTFP r1, 4");
    const outcome = (code) => {
      const options = { registerFileSize: 64, vmReservedSize: 512, defaultStackSize: 8 };
      const machine = eci.createMachine({ code: Uint8Array.of(...before, ...code) }, {}, options);
      return JSON.stringify([
        machine.run(4).fault?.code,
        machine.registers(),
        toHex(machine.readMemory(0x2fffdf8, 520)),
      ]);
    };
    const lines = OPCODES.filter(({ name }) => SHORTENED.test(name)).flatMap(({ name, operands }) =>
      combinations(operands).map((list) => `${name} ${list.join(", ")}`),
    );
    const split = (text) => eci.decodeCode(codeOf(text)).map((each) => eci.encodeCode([each]));
    const [short, exact] = [split(lines.join("\n")), split(`.exact\n${lines.join("\n")}`)];
    const changed = [...lines.keys()].filter((at) => short[at].length < exact[at].length);
    expect(changed.length).toBeGreaterThan(500);
    for (const at of changed) expect(outcome(short[at]), lines[at]).toBe(outcome(exact[at]));
  });
  const SHORTENED = /^(?!SLLI|SRAI|SRLI)([A-Z]+I|ADD|SUB|MUL|AND|X?OR|S[LR][LA]|NE|EQ)$/;

  it("takes the far branch only beyond 16 bits", () => {
    const branch = (gap) => namesOf(`JLTC r1, 5, end\n.space ${gap}\nend: LEAVE`)[0];
    expect([branch(32767), branch(32768)]).toEqual(["JLTC", "JFLTC"]);
    expect(namesOf("top: .space 32764\nJEQ r1, r2, top").at(-1)).toBe("JFEQ");
  });

  it("starts at _start, and keeps reserved space out of the file", () => {
    const source = "LEAVE\n_start: LEAVE\n.data\n.half 258\n.bss\nx: .space 99";
    const { bytes: file, sourceMap } = eci.assemble(source);
    expect(eci.load(file)).toMatchObject({ entry: 1, data: hex("02010000"), bssSize: 99 });
    expect(sourceMap.labels.get("x")).toBe(BASE + 4);
  });

  it("reports every error", () => {
    const source =
      "ADD r1, r2\nINC r32\nMOVC 40000, r1\nJMP nowhere\nADDI r1, r2, r3\n.data\nLEAVE";
    expect(thrownBy(() => eci.assemble(source)).diagnostics.map(({ message }) => message)).toEqual([
      'expected ",", found nothing',
      "the last register is r31",
      "the operand must be an integer from -32768 to 32767, but is 40000",
      'unknown name "nowhere"',
      'expected a value, not a register, found "r2"',
      "an instruction must be in .text",
    ]);
  });
});
