import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createMachine, encodeCode } from "../src/index.js";
import { OPCODE_BY_NAME, OPCODES } from "../src/opcodes.js";
import { operandValue, word } from "./programs.js";
import { BASE, ENGINES, run, TINY } from "./running.js";

// Clause 5.3 again, in exact integers and apart from the table that the engines use. Each function
// takes the operands in order, a register as its signed value.
const u = (value) => BigInt.asUintN(32, value);
const shift = (bits) => (bits >= 0n && bits < 32n ? bits : NaN);
const binary = {
  ADD: (a, b) => a + b,
  MUL: (a, b) => a * b,
  AND: (a, b) => a & b,
  OR: (a, b) => a | b,
  XOR: (a, b) => a ^ b,
  SUB: (a, b) => a - b,
  RSUB: (a, b) => b - a,
  NAND: (a, b) => ~(a & b),
  NOR: (a, b) => ~(a | b),
  XNOR: (a, b) => ~(a ^ b),
  SLL: (a, b) => a << shift(b),
  SRA: (a, b) => a >> shift(b),
  SRL: (a, b) => u(a) >> shift(b),
  SDIV: (a, b) => a / b,
  SMOD: (a, b) => a % b,
  UDIV: (a, b) => u(a) / u(b),
  UMOD: (a, b) => u(a) % u(b),
  EQ: (a, b) => a === b,
  NE: (a, b) => a !== b,
  LT: (a, b) => a < b,
  GE: (a, b) => a >= b,
  GT: (a, b) => a > b,
  LE: (a, b) => a <= b,
  LTU: (a, b) => u(a) < u(b),
  GEU: (a, b) => u(a) >= u(b),
  GTU: (a, b) => u(a) > u(b),
  LEU: (a, b) => u(a) <= u(b),
};
const others = {
  MOV: (a) => a,
  MOVC: (a) => a,
  MOVI: (a) => a,
  MOVF: (a) => a,
  CLR: () => 0n,
  INC: (d) => d + 1n,
  DEC: (d) => d - 1n,
  NOT: (a) => ~a,
  NEG: (a) => -a,
  ABS: (a) => (a < 0n ? -a : a),
  EXTB: (a) => BigInt.asIntN(8, a),
  EXTH: (a) => BigInt.asIntN(16, a),
  ZEXTB: (a) => BigInt.asUintN(8, a),
  ZEXTH: (a) => BigInt.asUintN(16, a),
  MASKHI: (a) => -(1n << (32n - shift(a))),
  MACI: (a, i, d) => d + a * i,
  ADDMXI: (a, i) => u(a + i) % 0x7fffffffn,
  ANDB: (a, n) => a & (2n ** n),
  ORB: (a, n) => a | (2n ** n),
  XORB: (a, n) => a ^ (2n ** n),
  TESTB: (a, n) => (a & (2n ** n)) !== 0n,
  TESTBC: (a, n) => (a & (2n ** n)) === 0n,
  MAMI3: (a, i, j, k) => ((a * i) & j) * k,
  MPMI3: (a, i, j, k) => (a * i + j) * k,
  MOMI3: (a, i, j, k) => ((a * i) | j) * k,
  MPAI3: (a, i, j, k) => (a * i + j) & k,
  MPOI3: (a, i, j, k) => (a * i + j) | k,
  RORI3: (a, i, j, k) => k - ((i - a) | j),
  AMPI3: (a, i, j, k) => (a & i) * j + k,
  LPAI3: (a, s, j, k) => ((a << s) + j) & k,
  MPMPI4: (a, i, j, k, l) => (a * i + j) * k + l,
  MPOMI4: (a, i, j, k, l) => ((a * i + j) | k) * l,
};

function formulaOf(name) {
  if (others[name]) return others[name];
  const operator = `(${Object.keys(binary).join("|")})`;
  const [, first, second] = new RegExp(`^${operator}${operator}I2$`).exec(name) ?? [];
  if (first) return (a, i, j) => binary[second](binary[first](a, i), j);
  const [, plain, suffix] = new RegExp(`^${operator}([I2Z]?)$`).exec(name);
  if (suffix === "2") return (a, d) => binary[plain](d, a);
  return suffix === "Z" ? (a) => binary[plain](a, 0n) : binary[plain];
}

const EXIT = { op: "SYSCALL", operands: [1] };

/** Runs an instruction whose nth operand, if a register, is R(n + 1) and holds the nth value. */
function execute({ name, operands }, values, engine, after = []) {
  const isRegister = (index) => operands[index].kind === "register";
  const code = encodeCode([
    ...values.map((value, index) => ({ op: "MOVI", operands: [value, index + 1] })),
    { op: name, operands: values.map((value, index) => (isRegister(index) ? index + 1 : value)) },
    ...after,
    EXIT,
  ]);
  const machine = createMachine({ code }, {}, { ...TINY, engine });
  return { stop: machine.run(), registers: machine.registers() };
}

const valuesOf = ({ operands }) =>
  fc.tuple(...operands.map((each) => (each.kind === "register" ? word : operandValue(each))));

describe.each(ENGINES)("on the %s engine", (engine) => {
  const numRuns = engine === "compiled" ? 8 : 30;

  it.each(OPCODES.filter(({ effect }) => /^set(?!.*mem)/.test(effect)))("$name", (opcode) => {
    const check = (values) => {
      const { stop, registers } = execute(opcode, values, engine);
      let expected;
      try {
        expected = BigInt(formulaOf(opcode.name)(...values.map(BigInt)));
      } catch {
        return void expect(stop.fault.code).toMatch(/^(bad-shift|division-by-zero)$/);
      }
      expect(stop.status).toBe("halted");
      expect(registers[`r${values.length}`]).toBe(Number(BigInt.asIntN(32, expected)));
    };
    fc.assert(fc.property(valuesOf(opcode), check), { numRuns });
  });

  it.each(OPCODES.filter(({ effect }) => /^branch(?!.*mem)/.test(effect)))("$name", (opcode) => {
    const compare = binary[/^JF?(.*?)C?$/.exec(opcode.name)[1]];
    const skipped = { op: "INC", operands: [9] };
    const rights = opcode.operands[1].min < 0 ? [-1024, 1023] : [7, 2047];
    for (const right of rights) {
      for (const left of [right - 1, right, right + 1, -5000]) {
        const offset = OPCODE_BY_NAME.get("INC").size;
        const { registers } = execute(opcode, [left, right, offset], engine, [skipped]);
        expect(registers.r9).toBe(compare(BigInt(left), BigInt(right)) ? 0 : 1);
      }
    }
  });
});

describe("memory", () => {
  const DATA = ".data | d: .byte 0, 1, 2, 3, 0x84, 0x85, 0x86, 0x87";
  const SET_UP = ".exact | MOVI d, r1 | MOV r1, fp | MOVC 4, r4 | MOVC 2, r2 | MOVC 1, r3";
  const around = (line) => run(`${SET_UP} | MOVI 0xaabbccdd, r9 | ${line} | SYSCALL 1 | ${DATA}`);

  it.each([
    [-0x7c, ["LDSB r1, r4", "LDSBI r1, 4", "LDSBC r1, 4"]],
    [0x84, ["LDUB r1, r4", "LDUBI r1, 4", "LDUBC r1, 4"]],
    [-0x7a7c, ["LDSH r1, r2", "LDSHI r1, 4", "LDSHC r1, 4", "LDSHAX d, r2"]],
    [0x8584, ["LDUH r1, r2", "LDUHI r1, 4", "LDUHC r1, 4", "LDUHAX d, r2"]],
    [
      0x87868584 | 0,
      ["LDW r1, r3", "LDW1 r1, r4", "LDWI r1, 4", "LDWC r1, 4", "LDWAX d, r3", "LDFP 4"],
    ],
  ])("loads %d", (value, lines) => {
    for (const line of lines) expect(around(`${line}, r9`).registers.r9, line).toBe(value);
  });

  it.each([
    ["dd858687", ["STB r9, r1, r4", "STBI r9, r1, 4", "STBC r9, r1, 4"]],
    ["ddcc8687", ["STH r9, r1, r2", "STHI r9, r1, 4", "STHC r9, r1, 4", "STHAX r9, d, r2"]],
    ["ddccbbaa", ["STW r9, r1, r3", "STW1 r9, r1, r4", "STWI r9, r1, 4", "STWC r9, r1, 4"]],
    ["ddccbbaa", ["STWAX r9, d, r3", "STFP r9, 4"]],
    ["84000102", ["COPY r1, 3, r1, 5"]],
  ])("stores %s", (bytes, lines) => {
    for (const line of lines) {
      const stored = Buffer.from(around(line).machine.readMemory(BASE, 99));
      expect(stored.toString("hex"), line).toBe(`00010203${bytes}`);
    }
  });

  it.each([
    ["JWEQC r1, -3", 0],
    ["JFWEQC r1, 3", 1],
    ["JWNEC r1, -3", 1],
    ["JFWNEC r1, 3", 0],
  ])("%s compares a word in memory", (branch, count) => {
    const source = `MOVI d, r1 | ${branch}, end | INC r2 | end: SYSCALL 1 | .data | d: .word -3`;
    expect(run(source).registers.r2).toBe(count);
  });
});

describe("control", () => {
  it.each([
    [0, 10],
    [1, 11],
    [2, 99],
    [-1, 99],
  ])("SWITCH on %d", (value, result) => {
    const source = `MOVC ${value}, r2 | SWITCH r2, 2 | CASE a | CASE b | MOVC 99, r1 | SYSCALL 1
      a: MOVC 10, r1 | SYSCALL 1 | b: MOVC 11, r1 | SYSCALL 1`;
    expect(run(source).stop.exitCode).toBe(result);
  });

  it.each([
    ["ENTER0", 0],
    ["ENTERC 8", 32],
    ["ENTER 3", 12],
  ])("%s shifts the window", (enter, size) => {
    const { registers } = run(`MOVC 5, r17 | MOVC 6, r1 | ${enter} | SYSCALL 1`);
    expect(registers).toMatchObject({ r0: 0x2ff0000, r1: 5, r16: 0x2ff0000 - size, r17: 0 });
  });

  it("calls and jumps through code references, and keeps the caller's registers", () => {
    const { registers } = run(`MOVC 7, r1 | MOVF f, r2 | CALLR r2 | MOVF end, r2 | JMPR r2 | CLR r1
      end: SYSCALL 1 | f: ENTER 4 | MOVC 42, r1 | LEAVE | RETURNL`);
    expect(registers).toMatchObject({ r1: 7, r17: 42, r16: 0x2ff0000 });
  });

  it.each([
    ["bad-jump", 0, 1, "JMP x + 1 | x: MOVI 70000, r1"],
    ["bad-jump", 2, 2, "INC r1 | CALL -4"],
    ["bad-jump", 2, 2, "INC r1 | SWITCH r1, 1 | MOVI 70000, r1"],
    ["bad-jump", 1, 1, ".entry 1 | INC r1"],
    ["bad-code-reference", 0, 1, "JMPR r1"],
    ["bad-code-reference", 6, 2, "MOVF 1, r1 | CALLR r1"],
    ["bad-code-reference", 8, 3, "MOVF x, r1 | INC r1 | JMPR r1 | x: LEAVE | LEAVE"],
    ["illegal-instruction", 2, 2, "INC r1 | .byte 0xff"],
    ["illegal-instruction", 0, 1, ".byte 0xb0, 0x8c"],
    ["end-of-code", 2, 2, "INC r1"],
    ["unmapped-access", 0, 1, "LDUBI r1, 0, r1"],
    ["unmapped-access", 0, 1, "STBI r1, r1, d + 4 | .data | d: .word 0"],
    ["unmapped-access", 0, 1, "LDWI sp, -65540, r1"],
    ["unmapped-access", 0, 1, "LDWI sp, 65536, r1"],
    ["unmapped-access", 0, 1, "COPY sp, -1, sp, 0"],
    ["unaligned-access", 0, 1, "LDFP -6, r1"],
    ["unaligned-access", 0, 1, "STHI r1, sp, -3"],
    ["control-stack-overflow", 0, 1025, "f: CALL f"],
    ["control-stack-underflow", 1, 2, "ENTER0 | RETURN"],
    ["register-file-overflow", 0, 2045, "f: ENTER0 | JMP f"],
    ["register-file-underflow", 0, 1, "LEAVE"],
  ])("faults with %s at %d after %d steps of %s", (code, pc, steps, source) => {
    expect(run(source)).toMatchObject({ stop: { fault: { code, pc } }, steps });
  });

  it("says where a fault is", () => {
    expect(run("INC r1 | SDIV r1, r2, r3").stop.fault.message).toBe(
      "division by zero (at 0x2, line 2, `SDIV r1, r2, r3`)",
    );
  });
});
