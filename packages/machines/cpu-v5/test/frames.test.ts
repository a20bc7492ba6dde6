import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { assemble, createMachine, memoryHost } from "../src/index.js";
import { example } from "./running.js";

const reserve = (change) => `MOV_RR R5, SP\nMOV_RI R6, 24\n${change} R5, R5, R6\nMOV_RR SP, R5`;

/** The room that `roomy` takes holds the return addresses of the calls before it. */
const LEFTOVERS = `
  CALL_ABS first
  CALL_ABS roomy
  HALT
  first: CALL_ABS second
  RET
  second: CALL_ABS roomy
  RET
  roomy: ${reserve("SUB")}
  CALL_ABS leaf
  ${reserve("ADD")}
  leaf: RET`;

/** It sets its own vector and stack, and its handler calls a function that it calls itself. */
const TICKING = `
  MOV_RI R1, tick
  STORE16_ABS 2, R1
  MOV_RI SP, 0x7FFF
  again: CALL_ABS outer
  JMP_ABS again
  outer: CALL_ABS leaf
  RET
  tick: CALL_ABS leaf
  IRET
  leaf: MOV_RI R2, 1
  RET`;

/** Its handler goes on through a register, and follows the system call that exits. */
const DISPATCHING = `
  .org 0
  .word syscall
  .org 0x100
  MOV_RI R1, work
  CALL_R R1
  MOV_RI R0, exit
  SYSCALL
  syscall: JMP_R R0
  service: CALL_ABS leaf
  IRET
  exit: CALL_ABS leaf
  IRET
  work: MOV_RI R0, service
  SYSCALL
  leaf: RET`;

/** The outer frames' addresses before each step, by counting the calls, traps and returns. */
function trueFrames(program, options, budget) {
  const stack = [];
  const before = [];
  const stepped = ({ pc, text, traps }) => {
    if (traps[0]?.cause === "TIMER") stack.unshift(traps[0].epc);
    before.push([pc, ...stack]);
    if (/^CALL/.test(text) || traps.some(({ cause }) => cause !== "TIMER")) stack.unshift(pc);
    if (/^I?RET/.test(text)) stack.shift();
  };
  createMachine(program, { ...memoryHost("ab"), stepped }, options).run(budget);
  return before;
}

describe.each(["interpreter", "compiled"])("on the %s engine", (engine) => {
  it.each([
    ["recursion", example("v2-recursion.asm"), { cpu: 2 }, 400, 12],
    ["system calls", example("v3-echo.asm"), { cpu: 3 }, 400, 2],
    ["a timer before v5", example("v3-timer.asm"), { cpu: 3, timerPeriod: 9 }, 400, 2],
    ["user mode", example("v5-jump-table.asm"), {}, 400, 3],
    ["old return addresses", LEFTOVERS, { cpu: 2 }, 400, 5],
    ["ticks in calls", TICKING, { timerPeriod: 11 }, 400, 5],
    ["ticks in calls before v5", TICKING, { cpu: 4, timerPeriod: 11 }, 400, 5],
    ["a table of services", DISPATCHING, {}, 15, 4],
  ])("the frames are right at every step of %s", (_, source, options, budget, deepest) => {
    const program = assemble(source, options);
    const expected = trueFrames(program, options, budget);
    expect(Math.max(...expected.map(({ length }) => length))).toBe(deepest);
    const create = () => createMachine(program, memoryHost("ab"), { ...options, engine });
    const stepped = create();
    for (const [steps, addresses] of expected.entries()) {
      const straight = create();
      straight.run(steps);
      for (const machine of [straight, stepped]) {
        expect(
          machine.frames().map(({ pc }) => pc),
          `step ${steps}`,
        ).toEqual(addresses);
      }
      stepped.step();
    }
  });

  it("a frame that a tick has interrupted is at the instruction that has yet to run", () => {
    const machine = createMachine(assemble(example("v3-timer.asm")), {}, { engine });
    const wait = machine.labels().get("wait");
    for (const budget of [256, 2]) {
      machine.run(budget);
      expect(machine.frames()).toMatchObject([{ name: "tick" }, { pc: wait }]);
    }
  });
});

it("finds the frames in a snapshot of version 1, which was taken in a handler's call", () => {
  const [program, options] = [assemble(TICKING), { timerPeriod: 11 }];
  const machine = createMachine(program, {}, options);
  machine.restore(readFileSync(new URL("stored/ticking.1.snapshot", import.meta.url)));
  const expected = trueFrames(program, options, machine.steps + 1).at(-1);
  expect([machine.frames().map(({ pc }) => pc), machine.depth()]).toEqual([expected, 5]);
});

it("shows the trap under a run that has ended for want of its handler", () => {
  const machine = createMachine(assemble("CALL_ABS work\nHALT\nwork: TRAP 9\nRET"));
  machine.run();
  expect(machine.frames().map(({ pc }) => pc)).toEqual([0, 0x110, 0x100]);
});
