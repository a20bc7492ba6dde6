import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { assemble } from "../src/index.js";
import { imageOf, run } from "./running.js";

// The worked examples, test vectors, test plans and appendices of the specification, by version.

const bits = (value) => new BigUint64Array(Float64Array.of(value).buffer)[0];
const MAX = 2n ** 64n - 1n;
const SIGN = 2n ** 63n;
/** Vectors 0 to 3 go to 0x1000, 0x1100, 0x1200 and 0x1300, and vector 0x10 to 0x2000. */
const VECTORS = { 0: hex("0010 0011 0012 0013"), 0x20: hex("0020") };
const TABLE = ".org 0\n.word 0x1000, 0x1100, 0x1200, 0x1300\n.org 0x100\n";

/** `before` holds registers, `memory`, and `Z`, which an instruction before the example sets. */
function step(cpu, bytes, { memory, Z, PC = 0x100, ...registers } = {}) {
  const image = imageOf({
    ...(cpu >= 3 && VECTORS),
    ...memory,
    ...(Z && { [PC - 8]: hex("11 0f 0f 0f 00000000") }),
    [PC]: hex(bytes),
  });
  return run(image, { cpu, budget: Z ? 2 : 1, registers: { ...registers, PC: Z ? PC - 8 : PC } });
}

// prettier-ignore
const EXAMPLES = [
  [1, "HALT", "00 00 00 00 00000000", {}, { status: "halted", PC: 0x100 }],
  [1, "MOV_RI R1, 5", "01 01 00 00 05000000", {}, { R1: 5n, PC: 0x108 }],
  [1, "MOV_RR R3, R2", "02 03 02 00 00000000", { R2: 0xaa }, { R3: 0xaan }],
  [1, "ADD R0, R1, R2", "10 00 01 02 00000000", { R1: 2, R2: 3, Z: true }, { R0: 5n, Z: false }],
  [1, "ADD R0, R1, R2", "10 00 01 02 00000000", { R1: -3, R2: 3 }, { R0: 0n, Z: true }],
  [1, "SUB R0, R1, R2", "11 00 01 02 00000000", { R1: 3, R2: 3 }, { R0: 0n, Z: true }],
  [1, "LOAD8_ABS R1, [0x0100]", "20 01 00 00 00010000", { PC: 0x180, memory: { 0x100: [0x41] } }, { R1: 0x41n }],
  [1, "STORE8_ABS [0x0200], R1", "21 00 01 00 00020000", { R1: 0x48 }, { memory: [0x200, 0x48] }],
  [1, "JMP_ABS 0x0040", "30 00 00 00 40000000", {}, { PC: 0x40 }],
  [1, "JMP_REL +16", "31 00 00 00 10000000", { PC: 0x10 }, { PC: 0x20 }],
  [1, "JZ_ABS 0x0080", "32 00 00 00 80000000", { Z: true }, { PC: 0x80, Z: true }],
  [1, "JZ_ABS 0x0080", "32 00 00 00 80000000", {}, { PC: 0x108 }],
  [1, "JZ_REL -8", "33 00 00 00 F8FFFFFF", { Z: true }, { PC: 0xf8 }],
  [2, "CMP R1, R2", "12 00 01 02 00000000", { R1: 7, R2: 7, R0: 9 }, { Z: true, R0: 9n, R1: 7n }],
  [2, "CMP R1, R2", "12 00 01 02 00000000", { R1: 7, R2: 8, Z: true }, { Z: false }],
  [2, "PUSH8 R1", "40 00 01 00 00000000", { R1: 0xab }, { SP: 0xfdfe, memory: [0xfdff, 0xab] }],
  [2, "POP8 R2", "41 02 00 00 00000000", { SP: 0xfdfe, memory: { 0xfdff: [0x41] } }, { SP: 0xfdff, R2: 0x41n }],
  // The text gives SP as 0xFDF8, which is the block's base and breaks its own rule.
  [2, "CALL_ABS 0x0200", "42 00 00 00 00020000", {}, { PC: 0x200, SP: 0xfdf7, memory: [0xfdfe, 1, 8] }],
  [2, "CALL_ABS 0x0080", "42 00 00 00 80000000", {}, { PC: 0x80 }],
  [2, "RET", "43 00 00 00 00000000", { SP: 0xfdf7, memory: { 0xfdff: [0x40] } }, { PC: 0x40, SP: 0xfdff }],
  [2, "MOV_RR FP, SP", "02 11 10 00 00000000", { SP: 0x8000 }, { FP: 0x8000 }],
  [2, "MOV_RR SP, FP", "02 10 11 00 00000000", { SP: 0x8000 }, { SP: 0xfdff }],
  [3, "SYSCALL", "52 00 00 00 00000000", { R0: 1 }, { PC: 0x1000, epc: 0x108, R0: 1n }],
  [3, "IRET", "53 00 00 00 00000000", { EPC: 0x208 }, { PC: 0x208 }],
  [3, "FADD R0, R1, R2", "70 00 01 02 00000000", { R1: bits(1.5), R2: bits(2), Z: true }, { R0: bits(3.5), Z: true }],
  [3, "FSUB R0, R1, R2", "71 00 01 02 00000000", { R1: bits(2), R2: bits(2) }, { R0: 0n, Z: false }],
  [3, "FMUL R0, R1, R2", "72 00 01 02 00000000", { R1: bits(0.1), R2: bits(-3) }, { R0: 0xbfd3333333333334n, N: false }],
  [4, "AND R0, R1, R2", "13 00 01 02 00000000", { R1: 0xf0, R2: 0x0f }, { R0: 0n, Z: true }],
  [4, "OR R0, R1, R2", "14 00 01 02 00000000", { R1: 0xf1, R2: 0x0f }, { R0: 0xffn }],
  [4, "XOR R0, R1, R2", "15 00 01 02 00000000", { R1: 0xf1, R2: 0x0f }, { R0: 0xfen }],
  [4, "SHL R0, R1, R2", "16 00 01 02 00000000", { R1: 1, R2: 3 }, { R0: 8n }],
  [4, "LOAD64_ABS R1, [0x0400]", "64 01 00 00 00040000", { memory: { 0x400: hex("0102030405060788") } }, { R1: 0x8807060504030201n }],
  [4, "STORE8_BO [R10+0], R1", "67 00 0A 01 00000000", { R10: 0x200, R1: 0x1234 }, { memory: [0x200, 0x34, 0] }],
  [4, "LOAD8_BO R1, [R10+0]", "66 01 0A 00 00000000", { R10: 0x200, memory: { 0x200: [0xff] } }, { R1: 0xffn }],
  [4, "CMP R1, R0", "12 00 01 00 00000000", {}, { Z: true }],
  [5, "JMP_R R5", "34 00 05 00 00000000", { R5: 0x80 }, { PC: 0x80 }],
  [5, "JMP_R R5", "34 00 05 00 00000000", { R5: 0x84 }, { PC: 0x1200, cause: "BAD_TARGET", badAddress: 0x84n, epc: 0x108 }],
  [5, "JMP_R R4", "34 00 04 00 00000000", { R4: 0xfffc }, { PC: 0x1200, cause: "BAD_TARGET" }],
  [5, "JMP_R R4", "34 00 04 00 00000000", { R4: 0x70208 }, { PC: 0x208 }],
  [5, "JZ_R R5", "35 00 05 00 00000000", { R5: 0x200, Z: true }, { PC: 0x200 }],
  [5, "JZ_R R5", "35 00 05 00 00000000", { R5: 0x201 }, { PC: 0x108 }],
  [5, "JNZ_R R5", "36 00 05 00 00000000", { R5: 0x200 }, { PC: 0x200 }],
  [5, "JNZ_R R5", "36 00 05 00 00000000", { R5: 0x200, Z: true }, { PC: 0x108 }],
  [5, "CALL_R R4", "44 00 04 00 00000000", { R4: 0x100 }, { PC: 0x100, SP: 0xfdf7, memory: [0xfdfe, 1, 8] }],
  [5, "CALL_R R4", "44 00 04 00 00000000", { SP: 0xfdfa }, { PC: 0x1200, cause: "BAD_STACK", badAddress: 0xfdfan, SP: 0xfdfa }],
  [5, "CALL_R R4", "44 00 04 00 00000000", { R4: 1 }, { cause: "BAD_TARGET", SP: 0xfdf7 }],
  [5, "SETI 0", "54 00 00 00 00000000", {}, { I: false, K: true }],
  [5, "SETK 0", "55 00 00 00 00000000", {}, { I: true, K: false }],
  [5, "TRAP 0x10", "56 00 00 00 10000000", {}, { PC: 0x2000, epc: 0x108, cause: "SWTRAP", badAddress: 0n }],
];

describe.each(EXAMPLES)("v%i: %s", (since, text, bytes, before, { memory, ...after }) => {
  it("has its bytes and its effect, in every version that has it", () => {
    expect(assemble(`.org 0\n${text}`, { cpu: since }).bytes).toEqual(hex(bytes));
    for (let cpu = since; cpu <= 5; cpu++) {
      const result = step(cpu, bytes, before);
      expect(result).toMatchObject(after);
      if (memory) expect(result.read(memory[0], memory.length - 1)).toEqual(memory.slice(1));
    }
  });
});

// prettier-ignore
it.each([
  [1, "ff 01 02 03 fcffffff", {}, { code: "ILLEGAL_OPCODE", opcode: 0xff, rd: 1, ra: 2, rb: 3, imm32: -4, imm32Hex: "0xFFFFFFFC" }],
  [1, "00 01 00 00 00000000", {}, { code: "ILLEGAL_ENCODING", pc: 0x100, opcode: 0, rd: 1, ra: 0, rb: 0, imm32: 0 }],
  [1, "01 10 00 00 00000000", {}, { code: "REG_OOB" }],
  [1, "01 20 01 00 00000000", {}, { code: "ILLEGAL_ENCODING" }],
  [1, "", { PC: 0xfffe }, { code: "PC_OOB", pc: 0xfffe, opcode: 0 }],
  [1, "", { PC: 0x104 }, { code: "MISALIGNED", pc: 0x104 }],
  [1, "01 01 00 00 05000000", { PC: 0xfff8 }, { code: "PC_OOB", pc: 0xfff8, opcode: 1 }],
  [1, "30 00 00 00 fcff0000", {}, { code: "MISALIGNED" }],
  [1, "31 00 00 00 fcfe0000", {}, { code: "PC_OOB" }],
  [1, "31 00 00 00 00f0ffff", {}, { code: "PC_OOB" }],
  [1, "31 00 00 00 04000000", {}, { code: "MISALIGNED" }],
  [2, "42 00 00 00 00010000", { SP: 0xfdfa }, { code: "MISALIGNED", pc: 0x100, opcode: 0x42, imm32Hex: "0x00000100", sp: 0xfdfa, fp: 0xfdff, width: 8, access: "WRITE" }],
  [2, "42 00 00 00 04010000", {}, { code: "MISALIGNED", pc: 0x100, sp: 0xfdff }],
  [2, "42 00 00 00 00010000", { PC: 0xfff8, SP: 1 }, { code: "PC_OOB" }],
  [2, "42 00 00 00 00010000", { SP: 7 }, { code: "MEM_OOB" }],
  [2, "40 00 01 00 00000000", { SP: 0 }, { code: "MEM_OOB", width: 1, access: "WRITE" }],
  [2, "41 01 00 00 00000000", { SP: 0xffff }, { code: "MEM_OOB", address: 0x10000, access: "READ" }],
  [2, "43 00 00 00 00000000", { SP: 0xffff }, { code: "MEM_OOB", width: 8 }],
  [2, "43 00 00 00 00000000", { SP: 0xfdf7, memory: { 0xfdf8: [1] } }, { code: "PC_OOB" }],
  [2, "01 10 00 00 00000100", {}, { code: "MEM_OOB" }],
  [2, "02 11 01 00 00000000", { R1: 2 ** 32 }, { code: "MEM_OOB" }],
  [2, "01 12 00 00 00000000", {}, { code: "REG_OOB" }],
  [2, "10 00 10 00 00000000", {}, { code: "REG_OOB" }],
  [3, "ff 00 00 00 00000000", { Z: true, EPC: 8 }, { code: "ILLEGAL_OPCODE", epc: 8, icount: 1, flags: { Z: true, N: false, V: false, C: true } }],
  [3, "53 00 00 00 00000000", { EPC: 0xfffc }, { code: "PC_OOB", epc: 0xfffc, opcode: 0x53 }],
  [3, "53 00 00 00 00000000", { EPC: 0x104 }, { code: "MISALIGNED" }],
  [3, "52 00 00 00 00000000", { memory: { 0: [4, 1] } }, { code: "MISALIGNED", pc: 0x100 }],
  [4, "64 01 00 00 01040000", {}, { code: "MISALIGNED", opcode: 0x64, rd: 1, imm32: 0x401, width: 8, address: 0x401 }],
  [4, "61 00 01 00 00fe0000", {}, { code: "ILLEGAL_ENCODING", address: 0xfe00, mmio: true, access: "WRITE" }],
  // The test plan says MEM_OOB, but the numbered steps look for MMIO first.
  [4, "62 01 00 00 ffff0000", {}, { code: "ILLEGAL_ENCODING" }],
  [4, "66 01 0a 00 fffdffff", { R10: 0x200 }, { code: "MEM_OOB", address: -1 }],
  [4, "66 01 0a 00 00000000", { R10: 2n ** 60n + 0x200n }, { code: "MEM_OOB", address: 2n ** 60n + 0x200n }],
  [4, "66 01 11 00 00000000", {}, { code: "REG_OOB" }],
  [5, "34 00 05 00 01000000", {}, { code: "ILLEGAL_ENCODING" }],
  [5, "ff 00 00 00 00000000", {}, { code: "ILLEGAL_OPCODE" }],
])("v%i: %s faults", (cpu, bytes, before, fault) => {
  const result = step(cpu, bytes, before);
  expect(result.fault).toMatchObject(fault);
  expect(result.PC).toBe(result.fault.pc);
});

it("has each version's opcodes and no others, with their must-be-zero fields", () => {
  const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
  // The fields in use: d, a, b and i.
  const added = [
    { "": [0], di: [1, 0x20], da: [2], dab: [0x10, 0x11], ai: [0x21], i: range(0x30, 0x33) },
    { ab: [0x12], a: [0x40], d: [0x41], i: [0x42], "": [0x43] },
    { "": [0x52, 0x53], dab: range(0x70, 0x72) },
    {
      dab: range(0x13, 0x17),
      di: [0x60, 0x62, 0x64],
      ai: [0x61, 0x63, 0x65],
      dai: [0x66, 0x68, 0x6a, 0x6c],
      abi: [0x67, 0x69, 0x6b, 0x6d],
    },
    { a: [0x34, 0x35, 0x36, 0x44], i: range(0x54, 0x56) },
  ];
  const known = new Map();
  added.forEach((groups, index) => {
    for (const [used, opcodes] of Object.entries(groups))
      for (const each of opcodes) known.set(each, used);
    const faultOf = (opcode, field) => {
      const bytes = Uint8Array.of(opcode, 0, 0, 0, 0, 0, 0, 0);
      if (field) bytes[1 + "dabi".indexOf(field)] = 0x20;
      return run(bytes, { cpu: index + 1, budget: 1, registers: { PC: 0 } }).fault?.code;
    };
    for (const opcode of range(0, 255)) {
      expect(faultOf(opcode) === "ILLEGAL_OPCODE").toBe(!known.has(opcode));
      for (const field of known.has(opcode) ? "dabi" : "") {
        const legal = field === "i" ? undefined : "REG_OOB";
        expect(faultOf(opcode, field)).toBe(
          known.get(opcode).includes(field) ? legal : "ILLEGAL_ENCODING",
        );
      }
    }
  });
});

it.each([
  [1, { PC: 0, SP: 0xffff, flags: { Z: false } }],
  [2, { PC: 0, SP: 0xfdff, FP: 0xfdff }],
  [3, { PC: 0x100, SP: 0xfdff, epc: 0, icount: 0, timerPeriod: 256, N: false, V: false, C: false }],
  [5, { PC: 0x100, I: true, K: true, cause: "NONE", badAddress: 0n }],
])("resets v%i", (cpu, state) => {
  expect(run("", { cpu, budget: 0 })).toMatchObject(state);
});

describe.each(["interpreter", "compiled"])("%s", (engine) => {
  it("gives the results and flags of exact arithmetic", () => {
    const signed = (value) => BigInt.asIntN(64, value);
    const overflows = (value) => signed(value) !== value;
    const subtract = (a, b) => [a - b, a >= b, overflows(signed(a) - signed(b))];
    const rules = {
      ADD: (a, b) => [a + b, a + b > MAX, overflows(signed(a) + signed(b))],
      SUB: subtract,
      AND: (a, b) => [a & b, false, false],
      OR: (a, b) => [a | b, false, false],
      XOR: (a, b) => [a ^ b, false, false],
      SHL: (a, b) => [a << (b & 63n), ((a << (b & 63n)) >> 64n) % 2n === 1n, false],
      SHR: (a, b) => [a >> (b & 63n), ((a << 1n) >> (b & 63n)) % 2n === 1n, false],
    };
    const edges = [0n, 1n, 31n, 32n, 33n, 63n, 64n, 2n ** 32n - 1n, SIGN - 1n, SIGN, MAX];
    const word = fc.oneof(fc.bigInt(0n, MAX), fc.constantFrom(...edges));
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(rules)), word, word, (name, R1, R2) => {
        const [exact, C, V] = rules[name](R1, R2);
        const R0 = BigInt.asUintN(64, exact);
        const flags = { Z: R0 === 0n, N: R0 >= SIGN, C, V };
        const options = { engine, registers: { R1, R2 } };
        expect(run(`${name} R0, R1, R2`, options)).toMatchObject({ R0, ...flags });
        if (name === "SUB") expect(run("CMP R1, R2", options)).toMatchObject({ R0: 0n, ...flags });
      }),
      { numRuns: 2 * fc.readConfigureGlobal().numRuns, examples: [["ADD", SIGN - 1n, 1n]] },
    );
  });

  it("gives one NaN", () => {
    const registers = { R1: bits(Infinity), R2: 0xfff0000000000123n };
    const result = run("FSUB R0, R1, R1\nFMUL R3, R2, R1", { engine, registers });
    expect(result).toMatchObject({ R0: 0x7ff8n << 48n, R3: 0x7ff8n << 48n });
  });

  const demo = (cpu, source, options) => run(source, { cpu, engine, ...options });

  it("runs v1's appendix", () => {
    const hello = `
      MOV_RI R1, 0x48
      STORE8_ABS [0x0200], R1
      MOV_RI R1, 0x49
      STORE8_ABS [0x0201], R1
      MOV_RI R1, 0x00
      STORE8_ABS [0x0202], R1
      HALT`;
    expect(assemble(hello, { cpu: 1 }).bytes).toEqual(
      hex(`0101000048000000 2100010000020000 0101000049000000 2100010001020000
           0101000000000000 2100010002020000 0000000000000000`),
    );
    expect(demo(1, hello).read(0x200, 3)).toEqual([0x48, 0x49, 0]);

    const loop = "MOV_RI R1, 3\nMOV_RI R2, 1\nloop:\nSUB R1, R1, R2\nJZ_ABS done\nJMP_ABS loop\n";
    const bytes = hex(`0101000003000000 0102000001000000 1101010200000000 3200000030000000
                       3000000010000000 0000000000000000 0000000000000000`);
    expect(assemble(`${loop}.org 0x30\ndone: HALT`, { cpu: 1 }).bytes).toEqual(bytes);
    expect(demo(1, bytes)).toMatchObject({
      status: "halted",
      R1: 0n,
      Z: true,
      PC: 0x30,
      steps: 11,
    });
  });

  it("runs v2's appendix and test plan", () => {
    const calls = [0x4f, 0x4b, 0].map((byte) => `MOV_RI R1, ${byte}\nCALL_ABS putc\n`).join("");
    const hello = `MOV_RI R10, 0x0200\n${calls}HALT\nputc: STORE8_ABS [0x0000], R1\nRET`;
    expect(demo(2, hello, { budget: 4 }).read(0)).toEqual([0x4f]);
    expect(demo(2, hello)).toMatchObject({ status: "halted", steps: 14, SP: 0xfdff });

    const countDown = `
      MOV_RI R1, 3
      MOV_RI R2, 0
      loop: CMP R1, R2
      JZ_ABS done
      CALL_ABS tick
      MOV_RI R3, 1
      SUB R1, R1, R3
      JMP_ABS loop
      done: HALT
      tick: RET`;
    expect(demo(2, countDown)).toMatchObject({ status: "halted", R1: 0n, steps: 26 });

    const add2 = "CALL_ABS add2\nSTORE8_ABS 0x200, R0\nHALT\nadd2: ADD R0, R1, R2\nRET";
    expect(demo(2, add2, { registers: { R1: 2, R2: 3 } }).read(0x200)).toEqual([5]);
    const overflow = ".org 0xFF00\nagain: PUSH8 R1\nJMP_ABS again";
    const { fault } = demo(2, overflow, { registers: { PC: 0xff00 }, budget: 200_000 });
    expect(fault).toMatchObject({ code: "MEM_OOB", sp: 0 });
  });

  it("runs v3's appendix and test plan", () => {
    const hello = hex(`0101000048000000 2100010000FE0000 0101000049000000 2100010000FE0000
                       010100000A000000 2100010000FE0000 0000000000000000`);
    expect(demo(3, imageOf({ 0x100: hello })).output).toBe("HI\n");

    const handler = ".org 0x1000\nSTORE8_ABS [0xFE00], R1\nIRET";
    const syscall = `${TABLE}MOV_RI R0, 1\nMOV_RI R1, 0x41\nSYSCALL\nHALT\n${handler}`;
    expect(demo(3, syscall)).toMatchObject({ output: "A", PC: 0x118 });

    const timer = `${TABLE}MOV_RI R3, 0
      loop: ADD R3, R3, R2
      JMP_ABS loop
      .org 0x1100
      LOAD8_ABS R1, [0x0300]
      MOV_RI R2, 1
      ADD R1, R1, R2
      STORE8_ABS [0x0300], R1
      IRET`;
    expect(demo(3, timer, { budget: 256 })).toMatchObject({ PC: 0x110, epc: 0 });
    expect(demo(3, timer, { budget: 257 })).toMatchObject({ PC: 0x1108, epc: 0x110 });
    expect(demo(3, timer, { budget: 2564 }).read(0x300)).toEqual([10]);
    expect(demo(3, timer, { budget: 2563 }).read(0x300)).toEqual([9]);

    const poll = [1, 2, 1, 2].map((port, index) => `LOAD8_ABS R${index}, [0xFE00+${port}]`);
    const result = demo(3, poll.join("\n"), { input: "x" });
    expect(result).toMatchObject({ R0: 1n, R1: 120n, R2: 0n, R3: 0n });
  });

  it("runs v4's appendix and test plan", () => {
    const hello = `
      MOV_RI R10, 0x0200
      loop: LOAD8_BO R1, [R10+0]
      CMP R1, R0
      JZ_ABS done
      STORE8_ABS [0xFE00], R1
      MOV_RI R2, 1
      ADD R10, R10, R2
      JMP_ABS loop
      done: HALT
      .org 0x200
      .asciz "HELLO\\n"`;
    expect(demo(4, hello).output).toBe("HELLO\n");

    const sum = `
      MOV_RI R10, 0x0400
      MOV_RI R11, 0
      MOV_RI R12, 0
      MOV_RI R13, 4
      MOV_RI R14, 8
      loop: CMP R12, R13
      JZ_ABS done
      LOAD64_BO R1, [R10+0]
      ADD R11, R11, R1
      ADD R10, R10, R14
      MOV_RI R2, 1
      ADD R12, R12, R2
      JMP_ABS loop
      done: STORE64_ABS [0x0420], R11
      HALT
      .org 0x400
      .quad 1, 0x200, 0x3_0000_0000, -2`;
    expect(demo(4, sum).read(0x420, 8)).toEqual([0xff, 1, 0, 0, 3, 0, 0, 0]);

    const frame = `
      MOV_RR R10, FP
      STORE64_BO [R10-15], R1
      LOAD64_BO R2, [R10-15]
      LOAD32_BO R3, [R10-11]
      LOAD16_BO R4, [R10-9]
      STORE16_BO [R10-7], R1
      STORE32_BO [R10-3], R1`;
    const result = demo(4, frame, { registers: { R1: 0x8877665544332211n } });
    expect(result).toMatchObject({ R2: 0x8877665544332211n, R3: 0x88776655n, R4: 0x8877n });
    expect(result.read(0xfdf0, 16)).toEqual([...hex("1122334455667788 1122 0000 11223344")]);
  });

  const user = (source, options) =>
    demo(
      5,
      `${TABLE}SETK 0\n${source}\n.org 0x1000\nSTORE8_ABS [0xFE00], R1\nSETK 0\nIRET`,
      options,
    );

  it("runs v5's appendix and test plan", () => {
    const letters = [0x48, 0x49, 0x0a].map((byte) => `MOV_RI R1, ${byte}\nSYSCALL\n`).join("");
    expect(user(`MOV_RI R0, 1\n${letters}HALT`)).toMatchObject({
      output: "HI\n",
      K: false,
      cause: "SYSCALL",
    });
    const pointer =
      "MOV_RI R4, funcA\nCALL_R R4\nHALT\nfuncA: MOV_RI R1, 0x41\nMOV_RI R0, 1\nSYSCALL\nRET";
    expect(user(pointer)).toMatchObject({ output: "A", PC: 0x118 });
    const table = "MOV_RI R4, cases\nADD R4, R4, R1\nJMP_R R4\ncases: HALT\nHALT\nHALT";
    expect(user(table, { registers: { R1: 16 } }).PC).toBe(0x130);
  });

  it.each([
    ["STORE8_ABS [0xFE00], R1", "PROT_MEM", 0xfe00n, 0x110],
    ["LOAD16_ABS R1, [0xFE01]", "PROT_MEM", 0xfe01n, 0x110],
    ["LOAD8_ABS R1, [0xFF]", "PROT_MEM", 0xffn, 0x110],
    ["LOAD8_BO R1, [R0-1]", "PROT_MEM", MAX, 0x110],
    ["POP8 R1", "PROT_MEM", 0xfe00n, 0x110],
    ["MOV_RI SP, 0xFF\nCALL_ABS 0x200", "PROT_MEM", 0xf8n, 0x118],
    ["MOV_RI R1, 0xFE00\nJMP_R R1", "PROT_EXEC", 0xfe00n, 0x118],
    ["JMP_ABS 0x80", "PROT_EXEC", 0x80n, 0x80],
    ["SETK 1", "PROT_PRIV", 0x108n, 0x110],
  ])("traps on %j in user mode", (source, cause, badAddress, epc) => {
    expect(user(source)).toMatchObject({
      status: "halted",
      PC: 0x1300,
      K: true,
      output: "",
      cause,
      badAddress,
      epc,
    });
  });

  it("masks the timer, and enters the kernel on it", () => {
    expect(user("SETI 0\nspin: JMP_ABS spin", { budget: 1000 })).toMatchObject({
      status: "budget",
      cause: "NONE",
    });
    expect(user("spin: JMP_ABS spin")).toMatchObject({
      PC: 0x1100,
      steps: 257,
      cause: "TIMER",
      K: true,
      I: true,
      epc: 0x108,
    });
  });
});
