import { expect, it } from "vitest";
import { start } from "./running.js";

const firstRegisters = (machine) =>
  machine.frames().map((_, frame) => machine.variables(frame).at(1)?.value);

it("shows each frame's call and window, whether or not its function has entered one", () => {
  const machine = start(`MOVC 10, r1 | MOVC 20, r17 | CALL outer | SYSCALL SYS_EXIT
    outer: ENTER 0 | MOVC 30, r17 | MOVF inner, r5 | CALLR r5 | RETURN
    inner: ENTER 0 | CALL leaf | RETURN
    leaf: INC r2 | RETURNL`);
  machine.run(7);
  expect(firstRegisters(machine)).toEqual([20, 20, 10]);
  machine.run(2);
  expect(machine.frames().map(({ name, line }) => [name, line])).toEqual([
    ["leaf", 13],
    ["inner", 11],
    ["outer", 8],
    ["main", 3],
  ]);
  expect(firstRegisters(machine)).toEqual([30, 30, 20, 10]);
  machine.setVariable("r1", 77, 3);
  expect(machine.run().exitCode).toBe(77);
});

it("shows no window for an outer frame where the code does not tell which it is", () => {
  const machine = start("CALL f | f: ENTER 0 | MOVC 4, r1 | JMP f");
  machine.run(6);
  expect(firstRegisters(machine)).toEqual([4, undefined]);
});

it("lets the counter go only to an instruction", () => {
  const machine = start("MOVI 100000, r1 | SYSCALL SYS_EXIT");
  expect(() => machine.setRegister("pc", 1)).toThrow("pc cannot go to address 1");
  machine.setRegister("pc", machine.locate(0).next);
  expect(machine.run()).toEqual({ status: "halted", exitCode: 0 });
});
