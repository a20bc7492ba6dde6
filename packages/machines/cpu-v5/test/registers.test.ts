import { expect, it } from "vitest";
import { assemble, createMachine } from "../src/index.js";

const TIMED = assemble(".org 2\n.word tick\n.org 0x100\nspin: JMP_ABS spin\nend: HALT\ntick: IRET");

const valuesOf = (machine) =>
  Object.fromEntries(machine.describeRegisters().map(({ name, value }) => [name, value]));

it.each([
  [2, "PC SP FP", "Z"],
  [3, "PC SP FP EPC ICOUNT", "Z N V C"],
  [5, "PC SP FP EPC ICOUNT CAUSE BADADDR", "Z N V C I K"],
])("has the registers of v%i", (cpu, others, flags) => {
  const all = createMachine(new Uint8Array(), {}, { cpu }).describeRegisters().slice(16);
  const names = (list) => list.map(({ name }) => name).join(" ");
  expect(names(all.filter(({ role }) => role !== "flags"))).toBe(others);
  expect(names(all.filter(({ role }) => role === "flags"))).toBe(flags);
});

it("takes any combination of flags, one flag at a time", () => {
  const program = assemble("MOV_RI R1, -1\nADD R1, R1, R1");
  const [machine, copy] = [createMachine(program), createMachine(program)];
  machine.run(2);
  const expected = { Z: false, N: true, V: false, C: true, I: true, K: true };
  for (let bits = 0; bits < 64; bits++) {
    for (const [bit, name] of Object.keys(expected).entries()) {
      expected[name] = (bits & (1 << bit)) !== 0;
      machine.setRegister(name, expected[name]);
      expect(machine.state().flags).toEqual(expected);
    }
    copy.restore(machine.snapshot());
    expect(copy.state().flags).toEqual(expected);
  }
});

it("shows a handler's registers at its first instruction, and keeps an edit of them", () => {
  const machine = createMachine(TIMED);
  machine.setRegister("K", 0);
  machine.run(256);
  expect(valuesOf(machine)).toMatchObject({ PC: 0x110, EPC: 0x100, CAUSE: 2, K: true });
  machine.setRegister("EPC", 0x108);
  expect([machine.run(10), machine.steps, machine.pc]).toEqual([{ status: "halted" }, 258, 0x108]);
});

it("moves the timer with ICOUNT, and not the steps", () => {
  const machine = createMachine(TIMED);
  machine.setRegister("ICOUNT", 500);
  machine.breakpoints.add(0x110);
  expect([machine.run().pc, machine.steps, machine.state().icount]).toEqual([0x110, 12, 512]);
});

it("refuses ICOUNT from inside a callback, and a PC that cannot be fetched from", () => {
  const machine = createMachine(TIMED, { stepped: () => machine.setRegister("ICOUNT", 0) });
  expect(() => machine.setRegister("PC", 0x101)).toThrow("PC cannot go to address 257");
  expect(() => machine.run(5)).toThrow("ICOUNT cannot be set from inside a callback");
});
