import { describe, expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import {
  assemble,
  createMachine,
  decode,
  DecodeError,
  disassemble,
  OptionError,
} from "../src/index.js";
import { example, run } from "./running.js";

const TIMED =
  ".org 2\n.word tick\n.org 0x100\nspin: JMP_ABS spin\ntick: LOAD8_ABS R1, 0xFE02\nIRET";

describe("the examples", () => {
  it.each([
    ["v1-multiply.asm", { R0: 42n }],
    ["v2-recursion.asm", { R0: 55n, SP: 0xfdff }],
    ["v3-echo.asm", { output: "echo\n" }],
    ["v3-timer.asm", { output: ".....\n" }],
    ["v4-dot-product.asm", { output: "4029000000000000\n" }],
    ["v5-jump-table.asm", { output: "OK\n", cause: "PROT_MEM" }],
  ])("%s", (name, result) => {
    const options = { cpu: Number(name[1]), input: "echo\n" };
    expect(run(String(example(name)), options)).toMatchObject({ status: "halted", ...result });
  });

  it("has a kernel that runs both programs to their ends, wherever the timer strikes", () => {
    const program = assemble(example("v5-kernel.asm"));
    for (let timerPeriod = 200; timerPeriod <= 300; timerPeriod++) {
      const { output } = run(program, { timerPeriod, engine: "interpreter", budget: 1e6 });
      expect([...output].sort().join("")).toBe(`\n${"a".repeat(20)}${"b".repeat(20)}`);
      expect(output).toMatch(/ab+a/);
    }
  });
});

describe("a fault", () => {
  it.each([
    [
      "LOAD64_ABS R1, 0x401",
      "MISALIGNED at 0x0100: the address 0x0401 is not a multiple of 8 (in `LOAD64_ABS R1, [0x0401]`)",
    ],
    ["MOV_RI SP, -1", "MEM_OOB at 0x0100: SP cannot hold -0x0001 (in `MOV_RI SP, -1`)"],
    [".byte 0x12, 3", "ILLEGAL_ENCODING at 0x0100: rd must be zero in CMP, but is 3"],
    [".byte 0x12, 0, 1, 16", "REG_OOB at 0x0100: rb must be 0 to 15 in CMP, but is 16"],
    [".byte 0x34", "ILLEGAL_OPCODE at 0x0100: JMP_R needs CPU v5, and this is v4"],
  ])("of %s says where and why", (source, message) => {
    expect(run(source, { cpu: 4 }).fault.message).toBe(message);
  });

  it("counts as a step, and not in ICOUNT", () => {
    expect(run("MOV_RI R1, 1\n.byte 0xFF")).toMatchObject({ steps: 2, icount: 1 });
  });

  it("keeps its whole record in a snapshot", () => {
    const program = assemble("STORE32_ABS 0xFE04, R1");
    const [first, second] = [createMachine(program), createMachine(program)];
    const stop = first.run();
    second.restore(first.snapshot());
    expect(second.run()).toEqual(stop);
    expect(stop.fault).toMatchObject({ opcode: 0x63, address: 0xfe04, width: 4, mmio: true });
  });
});

describe("the console", () => {
  it("is plain memory before v3, and otherwise empty but for its three ports", () => {
    const source =
      "MOV_RI R1, 65\nSTORE8_ABS 0xFE00, R1\nSTORE8_ABS 0xFE10, R1\nLOAD8_ABS R2, 0xFE10";
    expect(run(source, { cpu: 2 })).toMatchObject({ output: "", R2: 65n });
    expect(run(source, { cpu: 3 })).toMatchObject({ output: "A", R2: 0n });
  });

  it("prints its prompt before it waits, and does not count the wait", () => {
    const events = [];
    const answers = [undefined, utf8("y")];
    const host = {
      write: (bytes) => events.push(String.fromCharCode(...bytes)),
      read: () => (events.push("read"), answers.shift()),
    };
    const source = "MOV_RI R1, '?'\nSTORE8_BO [R0+0xFE00], R1\nLOAD8_ABS R2, 0xFE02";
    const machine = createMachine(assemble(source), host);
    expect([machine.run(), machine.steps]).toEqual([{ status: "waiting", reason: "input" }, 2]);
    expect([machine.run(), machine.steps]).toEqual([{ status: "halted" }, 4]);
    expect([events, machine.registers().R2]).toEqual([["?", "read", "read"], 121n]);
  });

  it("does not take a tick twice when its handler waits", () => {
    const answers = [undefined, utf8("y")];
    const machine = createMachine(assemble(TIMED), { read: () => answers.shift() });
    expect(machine.run().status).toBe("waiting");
    machine.restore(machine.snapshot());
    machine.run(2);
    expect(machine.registers()).toMatchObject({ PC: 0x100, R1: 121n });
  });
});

describe("a debugger", () => {
  it("stops at a handler's first instruction", () => {
    const machine = createMachine(assemble(TIMED));
    machine.breakpoints.add(machine.labels().get("tick"));
    expect([machine.run(), machine.steps]).toEqual([{ status: "breakpoint", pc: 0x108 }, 256]);
    expect(machine.locate(0x108)).toEqual({ text: "LOAD8_ABS R1, [0xFE02]", line: 5, next: 0x110 });
    expect(machine.locate(0x109)).toBeUndefined();
  });

  it("is told of each instruction, and how a handler was entered", () => {
    const lines = [];
    const trace = ({ step, pc, text }) => lines.push(`${step} ${pc} ${text}`);
    const source =
      ".org 0\n.word next, tick\n.org 0x100\nSYSCALL\nnext: SETI 1\nSETI 1\ntick: HALT";
    createMachine(assemble(source), { trace }, { timerPeriod: 2 }).run();
    expect(lines).toEqual([
      "0 256 SYSCALL",
      "1 264 SETI 1  ; after SYSCALL: vector 0, EPC 0x0108",
      "2 280 HALT  ; after TIMER: vector 1, EPC 0x0110",
    ]);
  });

  it("is told what each instruction changed", () => {
    const records = [];
    const program = assemble("MOV_RI R1, -1\nADD R2, R1, R1\nTRAP 5");
    createMachine(program, { stepped: (record) => records.push(record) }).run();
    expect(records.map(({ changes }) => changes)).toEqual([
      { R1: 2n ** 64n - 1n },
      { R2: 2n ** 64n - 2n, N: true, C: true },
      {},
      {},
    ]);
    expect(records[2]).toMatchObject({ step: 2, pc: 0x110, text: "TRAP 0x05", line: 3 });
    expect(records[2].traps).toEqual([
      { vector: 5, handler: 0, cause: "SWTRAP", epc: 0x118, badAddress: 0n },
    ]);
  });
});

it("takes its version from an assembly or a model, unless it is given another", () => {
  const assembly = assemble("MOV_RI R1, 7\nHALT", { cpu: 2 });
  expect(assembly.model).toEqual(decode(assembly.bytes, { cpu: 2 }));
  const versionOf = (program, options) => createMachine(program, {}, options).state().cpu;
  const forms = [assembly, assembly.model, assembly.bytes];
  expect(forms.map((program) => versionOf(program))).toEqual([2, 2, 5]);
  expect(forms.map((program) => versionOf(program, { cpu: 1 }))).toEqual([1, 1, 1]);
  expect(disassemble(assembly.model)).toBe(disassemble(assembly.bytes, { cpu: 2 }));
});

it("masks an absolute address to 16 bits", () => {
  const image = hex("0101000007000000 2100010000020100 30000000 20000500 ff00000000000000");
  const result = run(image, { cpu: 1 });
  expect([result.status, result.PC, result.read(0x200)]).toEqual(["halted", 0x20, [7]]);
});

it.each(["interpreter", "compiled"])("notes a tick that has no handler, when %s", (engine) => {
  expect(run("spin: JMP_ABS spin", { engine })).toMatchObject({
    status: "halted",
    PC: 0,
    steps: 257,
    unhandledTrap: { vector: 1, icount: 256 },
  });
});

it.each([
  [{ cpu: 6 }, "cpu must be an integer from 1 to 5, but is 6"],
  [{ timerPeriod: -1 }, "timerPeriod must be an integer from 0 to 1073741824, but is -1"],
  [{ engine: "jit" }, 'engine must be "compiled" or "interpreter", but is "jit"'],
  [{ registers: { R16: 0 } }, "there is no register R16"],
  [{ registers: { R1: 0.5 } }, "R1 must be an integer of 64 bits, but is 0.5"],
  [{ registers: { SP: 0x10000 } }, "SP must be an integer from 0 to 65535, but is 65536"],
])("refuses the options %o", (options, message) => {
  expect(thrownBy(() => createMachine(new Uint8Array(), {}, options))).toEqual(
    new OptionError(message),
  );
});

it("refuses an image larger than memory", () => {
  expect(thrownBy(() => createMachine(new Uint8Array(0x10001)))).toBeInstanceOf(DecodeError);
});
