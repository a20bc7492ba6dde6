import { describe, expect, it } from "vitest";
import { expectStoredSnapshot } from "#testing/machines";
import { assemble, createMachine } from "../src/index.js";

const SPIN = "l: MOV_RI R1,1\nJMP_ABS l";
const SPIN_END = {
  status: "halted",
  unhandled: {
    code: "TIMER",
    pc: 0x100,
    line: 1,
    message:
      "TIMER at 0x0100: after 256 instructions, the timer interrupt went to address 0, since vector 1 is zero (in `MOV_RI R1, 1`)",
  },
};

describe.each(["interpreter", "compiled"])("on the %s engine", (engine) => {
  /** How a source ends, which must be the same after a restore. */
  function endOf(source, options) {
    const program = assemble(source, options);
    const [first, second] = [1, 2].map(() => createMachine(program, {}, { ...options, engine }));
    const stop = first.run(10_000);
    second.restore(first.snapshot());
    expect(second.run()).toEqual(stop);
    return stop;
  }

  it.each([3, 4, 5])("an endless loop on v%i blames the timer", (cpu) => {
    expect(endOf(SPIN, { cpu })).toEqual(SPIN_END);
  });

  it.each([
    ["MOV_RI R1, 1\nSYSCALL", { cpu: 3 }, "SYSCALL", 2],
    ["TRAP 9", {}, "SWTRAP", 1],
    ["MOV_RI R1, 3\nJMP_R R1", {}, "BAD_TARGET", 2],
    ["SETK 0\nSTORE8_ABS 0xFE00, R1", {}, "PROT_MEM", 2],
    // The tick comes just after the trap, and overwrites EPC.
    ["MOV_RI R1, 1\nTRAP 9", { timerPeriod: 2 }, "SWTRAP", 2],
    // The first vector reads as an ADD, so the HALT is the second instruction of the table.
    ["TRAP 9\n.org 0\n.word 0x110", {}, "SWTRAP", 1],
    // The program gets over one trap, and then takes away the code that it did that with.
    ["TRAP 8\nSTORE64_ABS 0, R0\nTRAP 9\n.org 0\nIRET", {}, "SWTRAP", 3],
  ])("%j names its trap", (source, options, code, line) => {
    const pc = 0x100 + 8 * (line - 1);
    expect(endOf(source, options)).toMatchObject({
      status: "halted",
      unhandled: { code, pc, line },
    });
  });

  it("a fault in the vector table names the trap that led there", () => {
    expect(endOf(`${SPIN}\n.org 0\n.word 0x138`)).toMatchObject({
      fault: { code: "ILLEGAL_OPCODE", pc: 0 },
      unhandled: SPIN_END.unhandled,
    });
  });

  it.each([
    "TRAP 9\nHALT\n.org 0\nIRET",
    "TRAP 9\nJMP_ABS 8\n.org 0\nIRET",
    "TRAP 9\nend: HALT\n.org 0\nJMP_ABS end",
    "JMP_ABS 0",
  ])("%j halts properly", (source) => {
    expect(endOf(source)).toStrictEqual({ status: "halted" });
  });
});

it.each(["spin.1", "spin.2"])("names the trap after a restore of %s", (name) => {
  const machine = expectStoredSnapshot(createMachine(assemble(SPIN)), import.meta.url, name, 257);
  expect(machine.run()).toEqual(SPIN_END);
});
