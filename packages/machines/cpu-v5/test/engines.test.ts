import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { expectSameBytes, thrownBy } from "#testing/bytes";
import { accepts } from "#testing/contract/inspection";
import { command } from "#testing/command";
import { assemble, createMachine, DecodeError, memoryHost } from "../src/index.js";
import { budgets, interruptedLoops, programs } from "./programs.js";
import { example, run } from "./running.js";

const ENGINES = ["interpreter", "compiled"];
const COUNT_DOWN = "wait: SUB R5, R5, R8\nJZ_ABS waited\nJMP_ABS wait\nwaited:";

function start(image, options, engine) {
  const host = memoryHost("some input");
  return { host, machine: createMachine(image, host, { ...options, engine }) };
}

function observe({ machine, host }, budget) {
  const stop = machine.run(budget);
  const { steps, pc } = machine;
  return { stop, steps, pc, ...machine.registers(), ...machine.state(), output: host.text() };
}

/** Holds the engines equal after each budget, and returns the compiled one. */
function expectAgreement(image, options, slices) {
  const [reference, compiled] = ENGINES.map((engine) => start(image, options, engine));
  for (const budget of slices) {
    expect(observe(compiled, budget)).toEqual(observe(reference, budget));
    expectSameBytes(
      compiled.machine.readMemory(0, 0x10000),
      reference.machine.readMemory(0, 0x10000),
    );
  }
  expectSameBytes(compiled.machine.snapshot(), reference.machine.snapshot());
  return compiled.machine;
}

describe("the two engines", () => {
  it.each([
    ["programs", programs],
    ["loops under the timer", interruptedLoops],
  ])("agree on generated %s under random budgets", (_, generated) => {
    let [steps, compiledSteps] = [0, 0];
    fc.assert(
      fc.property(generated, budgets, ({ image, options }, slices) => {
        const machine = expectAgreement(image, options, slices);
        steps += machine.steps;
        compiledSteps += machine.compiledSteps;
      }),
    );
    expect(compiledSteps).toBeGreaterThan(steps / 2);
  });

  it("stop at the same breakpoints, and take the same edits", () => {
    const slot = fc.nat(70).map((index) => 8 * index);
    const move = fc.record({
      budget: fc.nat(600),
      slots: fc.array(slot, { maxLength: 2 }),
      register: fc.option(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 8, 0x130))),
      copy: fc.option(fc.tuple(slot, slot), { freq: 2 }),
    });
    fc.assert(
      fc.property(programs, fc.array(move, { minLength: 6 }), ({ image, options }, moves) => {
        const runs = ENGINES.map((engine) => start(image, options, engine));
        const addressOf = (offset) => image.length - 8 - (offset % image.length);
        for (const { budget, slots, register, copy } of moves) {
          const [expected, actual] = runs.map((each) => {
            const { machine } = each;
            machine.breakpoints.clear();
            for (const offset of slots) machine.breakpoints.add(addressOf(offset));
            const all = machine.describeRegisters();
            if (register) accepts(machine, all[register[0] % all.length].name, register[1]);
            if (copy)
              machine.writeMemory(addressOf(copy[0]), machine.readMemory(addressOf(copy[1]), 8));
            return { ...observe(each, budget), frames: machine.frames() };
          });
          expect(actual).toEqual(expected);
        }
        const [expected, actual] = runs.map(({ machine }) => machine.snapshot());
        expectSameBytes(actual, expected);
        createMachine(image, {}, options).restore(actual);
      }),
    );
  });

  it("end any bytes in the same stop", () => {
    const field = fc.oneof({ weight: 6, arbitrary: fc.constant(0) }, fc.nat(17));
    const word = fc.tuple(fc.nat(0x72), field, field, field, fc.nat(255), field, field, field);
    const nearlyCode = fc.array(word, { maxLength: 80, size: "max" }).map((words) => words.flat());
    const bytes = fc.oneof(fc.uint8Array({ maxLength: 600, size: "max" }), nearlyCode);
    fc.assert(
      fc.property(bytes, fc.integer({ min: 1, max: 5 }), (image, cpu) => {
        const machine = expectAgreement(Uint8Array.from(image), { cpu }, [2000]);
        expect(["halted", "fault", "budget"]).toContain(machine.run(0).status);
      }),
    );
  });

  it.each([2, 3, 7, 31, 32, 33, 100, 256])(
    "take a timer of period %i on the exact step",
    (period) => {
      const source = `
      .org 2
      .word tick
      .org 0x100
      MOV_RI R2, 1
      again: ${"ADD R1, R1, R2\n".repeat(70)} JMP_ABS again
      tick: IRET`;
      const machine = expectAgreement(
        assemble(source).bytes,
        { timerPeriod: period },
        [9973, 257, 5000],
      );
      expect(machine.compiledSteps).toBeGreaterThan(15_000);
    },
  );

  it("lose the same ticks while the timer is masked", () => {
    const source = `
      .org 2
      .word tick
      .org 0x100
      MOV_RI R2, 1
      again: SETI 0
      MOV_RI R1, 40
      wait: SUB R1, R1, R2
      JZ_ABS open
      JMP_ABS wait
      open: SETI 1
      JMP_ABS again
      tick: FADD R3, R3, R2
      IRET`;
    const machine = expectAgreement(
      assemble(source).bytes,
      { timerPeriod: 7 },
      [50, 20_000, 61, 3],
    );
    expect(machine.registers().R3).toBeGreaterThan(0n);
  });

  it.each([
    ["changes its own vector", "STORE16_ABS 2, R3", "MOV_RI R3, other"],
    ["has its vector changed by the loop", "", "XOR R3, R3, R4\nSTORE16_ABS 2, R3"],
    [
      "is swapped between loops",
      "",
      `MOV_RI R5, 30\n${COUNT_DOWN}\nXOR R3, R3, R4\nSTORE16_ABS 2, R3`,
    ],
    ["walks into a fault", "LOAD64_BO R5, [R6]\nADD R6, R6, R7", ""],
    ["changes the loop's registers", "ADD R1, R1, R1\nADD R2, R2, R7", ""],
    ["rewrites the loop", "STORE8_ABS again+4, R1", ""],
  ])("agree on a handler that %s", (_, inHandler, inLoop) => {
    const source = `
      .org 2
      .word tick
      .org 0x100
      MOV_RI R3, tick
      MOV_RI R4, other
      XOR R4, R4, R3
      MOV_RI R6, 0xFA00
      MOV_RI R7, 8
      again: MOV_RI R8, 1
      ADD R1, R1, R8
      ${inLoop}
      SHL R9, R1, R2
      JMP_ABS again
      tick: ${inHandler}
      IRET
      other: ADD R10, R10, R1
      IRET`;
    for (const timerPeriod of [8, 9, 10, 11, 23, 41]) {
      const machine = expectAgreement(assemble(source).bytes, { timerPeriod }, [500, 4001, 3000]);
      expect(machine.compiledSteps).toBeGreaterThan(0);
    }
  });

  it("end each budget on its step when several ticks strike in one round", () => {
    const source = `.org 2\n.word tick\n.org 0x100
      again: ADD R1, R1, R2\nJZ_ABS again\n${"ADD R3, R3, R1\n".repeat(20)} JMP_ABS again
      tick: IRET`;
    const slices = Array.from({ length: 40 }, (_, index) => 60 + index);
    expectAgreement(assemble(source).bytes, { timerPeriod: 7, registers: { R2: 1 } }, slices);
  });

  it.each([9, 10, 11, 12])("agree on a handler of 11 steps that is due every %i", (timerPeriod) => {
    const source = `.org 2\n.word tick\n.org 0x100\nspin: JMP_ABS spin
      tick: ${"ADD R1, R1, R2\n".repeat(10)} IRET`;
    expectAgreement(assemble(source).bytes, { timerPeriod, registers: { R2: 1 } }, [500, 77]);
  });

  it("agree on the code after a loop, at whatever length it is divided", () => {
    for (let length = 25; length < 36; length++) {
      const source = `.org 2\n.word tick\n.org 0x100\nMOV_RI R8, 1\nMOV_RI R5, 50
        ${COUNT_DOWN} ${"ADD R1, R1, R8\n".repeat(length)} HALT\ntick: IRET`;
      expectAgreement(assemble(source).bytes, { timerPeriod: 41 }, [1000]);
    }
  });

  it("note the same last tick that found its vector zero", () => {
    const source = `.org 0\nIRET\n.org 0x100\nMOV_RI R8, 1\nMOV_RI R5, 9000\n${COUNT_DOWN} HALT`;
    expectAgreement(assemble(source, { cpu: 4 }).bytes, { cpu: 4 }, [20_000, 20_000]);
  });

  it("run the kernel, which rewrites its programs at every tick", () => {
    expectAgreement(assemble(example("v5-kernel.asm")).bytes, {}, [1000, 777, 100_000]);
  });

  it("agree across regions, and on a return with more callers than are compiled", () => {
    const calls = "CALL_ABS leaf\nSTORE8_BO [R1+0xFDF0], R0\n".repeat(600);
    const source = `MOV_RI R2, 1\nagain: ${calls} JMP_ABS again\n.org 0xFD00\nleaf: ADD R0, R0, R2\nRET\ntick: IRET\n.org 2\n.word tick`;
    const machine = expectAgreement(assemble(source).bytes, { timerPeriod: 97 }, [3000, 9001]);
    expect(machine.compiledSteps).toBeGreaterThan(0);
  });
});

describe.each([undefined, ...ENGINES])("engine %s", (engine) => {
  const options = { engine, timerPeriod: 0, budget: 1_000_000 };

  it("sees a store to the very next instruction", () => {
    const source = `
      MOV_RI R2, 1
      MOV_RI R3, 10000
      again: STORE16_ABS [next+4], R3
      next: MOV_RI R1, 0
      ADD R0, R0, R1
      SUB R3, R3, R2
      JZ_ABS done
      JMP_ABS again
      done: HALT`;
    expect(run(source, options)).toMatchObject({ status: "halted", R0: 50_005_000n });
  });

  it("sees a hot loop's pointer run into its own code", () => {
    const source = `
      MOV_RI R1, 0xF000
      MOV_RI R2, 8
      again: SUB R1, R1, R2
      STORE64_BO [R1], R0
      JMP_ABS again`;
    expect(run(source, options)).toMatchObject({ status: "halted", PC: 0x120, R1: 0x120n });
  });

  it("sees the stack grow over code", () => {
    const result = run("again: CALL_ABS again", options);
    // The last return address lands on the call itself, and reads as HALT with an immediate.
    expect(result.fault).toMatchObject({ code: "ILLEGAL_ENCODING", pc: 0x100, sp: 0xff });
  });

  it("stops soon after its host has thrown", () => {
    const write = () => {
      throw new Error("full");
    };
    const program = assemble("again: STORE8_ABS 0xFE00, R1\nJMP_ABS again");
    const machine = createMachine(program, { write }, { engine, timerPeriod: 0 });
    expect(() => machine.run()).toThrow("full");
    expect(machine.steps).toBe(2 * 0x2000 + 1);
  });

  it("has not taken a tick while its handler's first instruction waits", () => {
    const source = `.org 2\n.word tick\n.org 0x100\nspin: JMP_ABS spin
      tick: LOAD8_BO R1, [R0+0xFE02]\nIRET`;
    const [waiting, resting] = [40, Infinity].map((left) => {
      const read = () => (left-- > 0 ? Uint8Array.of(1) : undefined);
      return createMachine(assemble(source), { read }, { engine });
    });
    expect([waiting.run().status, waiting.steps]).toEqual(["waiting", 41 * 256]);
    resting.run(waiting.steps);
    expectSameBytes(waiting.snapshot(), resting.snapshot());
  });

  it("prints more than its buffer holds", () => {
    const { output } = run("MOV_RI R1, 'x'\nagain: STORE8_ABS 0xFE00, R1\nJMP_ABS again", {
      ...options,
      budget: 60_001,
    });
    expect(output).toBe("x".repeat(30_000));
  });
});

it("compiles a long run by default, and not a short one", () => {
  const spin = "again: JMP_ABS again";
  expect(run(spin, { timerPeriod: 0, budget: 1000 }).machine.compiledSteps).toBe(0);
  expect(run(spin, { timerPeriod: 0 }).machine.compiledSteps).toBeGreaterThan(90_000);
});

describe("compiled code", () => {
  const program = assemble(`.org 2\n.word tick\n.org 0x100
    MOV_RI R2, 1
    again: ADD R1, R1, R2
    JZ_ABS never
    JMP_ABS again
    never: HALT
    tick: IRET
    cold: RET`);
  const { labels } = program.sourceMap;

  it.each(["never", "cold"])("goes on running with a breakpoint at %s", (label) => {
    const machine = createMachine(program);
    machine.breakpoints.add(labels.get(label));
    expect(machine.run(1e6).status).toBe("budget");
    expect(machine.compiledSteps).toBeGreaterThan(990_000);
  });

  it("stops at a breakpoint that is set later, and comes back when that is cleared", () => {
    const machine = createMachine(program);
    machine.run(1e6);
    machine.breakpoints.add(labels.get("tick"));
    for (let ticks = 3907; ticks < 4200; ticks++) {
      expect([machine.run().status, machine.steps]).toEqual(["breakpoint", 256 * ticks]);
      expect(machine.registers().PC).not.toBe(machine.pc);
    }
    machine.breakpoints.clear();
    machine.run(1e7);
    const { compiledSteps } = machine;
    machine.run(1e6);
    expect(machine.compiledSteps - compiledSteps).toBe(1e6);
  });

  it("has the timer's handler before its first tick", () => {
    const machine = createMachine(program, {}, { engine: "compiled", timerPeriod: 5000 });
    machine.run(1e5);
    expect(machine.compiledSteps).toBe(1e5);
  });

  it("is kept across a restore", () => {
    const machine = createMachine(program);
    machine.run(1e5);
    const { compiledSteps } = machine;
    machine.restore(machine.snapshot());
    machine.run(100);
    expect(machine.compiledSteps - compiledSteps).toBe(100);
  });

  it("is tried only once where there is no memory for it", () => {
    const memory = vi.spyOn(WebAssembly, "Memory").mockImplementation(function () {
      throw new RangeError("could not allocate memory");
    });
    onTestFinished(() => memory.mockRestore());
    const machine = createMachine(program, {}, { engine: "compiled" });
    machine.run(1e5);
    machine.restore(machine.snapshot());
    machine.breakpoints.add(labels.get("never"));
    machine.run(1e5);
    expect([machine.steps, machine.compiledSteps, memory.mock.calls.length]).toEqual([2e5, 0, 1]);
  });
});

it("interprets where there is no WebAssembly", () => {
  const line = ["--jitless", command, "run", "--engine", "compiled", "-s", "cpu-v5", "-"];
  const input = example("v5-kernel.asm");
  const output = execFileSync(process.execPath, line, { input, stdio: "pipe" });
  expect(String(output)).toBe(run(String(input)).output);
});

describe("a snapshot", () => {
  it("continues the same, in a new machine or in one that has run on", () => {
    fc.assert(
      fc.property(programs, fc.nat(600), fc.nat(2000), ({ image, options }, before, after) => {
        const [first, second] = ENGINES.map((engine) =>
          createMachine(image, {}, { ...options, engine }),
        );
        first.run(before);
        const snapshot = first.snapshot();
        second.run(3000);
        second.restore(snapshot);
        expect(second.pc).toBe(first.pc);
        expect(second.run(after)).toEqual(first.run(after));
        expectSameBytes(second.snapshot(), first.snapshot());
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 2 },
    );
  });

  it("keeps input that was taken from the host and not yet read", () => {
    const program = assemble(example("v3-echo.asm"), { cpu: 3 });
    const first = createMachine(program, memoryHost("abc"));
    first.run(10);
    const host = memoryHost();
    const second = createMachine(program, host);
    second.restore(first.snapshot());
    second.run();
    expect(host.text()).toBe("abc");
  });

  it("is refused by another version of the CPU", () => {
    const snapshot = createMachine(new Uint8Array(8), {}, { cpu: 4 }).snapshot();
    expect(thrownBy(() => createMachine(new Uint8Array(8)).restore(snapshot))).toBeInstanceOf(
      DecodeError,
    );
  });

  it("opens as version 1 was stored", () => {
    const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
    const host = memoryHost();
    const machine = createMachine(stored("kernel.cpu"), host);
    machine.restore(stored("kernel.1.snapshot"));
    expect(machine.steps).toBe(2000);
    expect(machine.run()).toEqual({ status: "halted" });
    const whole = run(stored("kernel.cpu"));
    expect(machine.steps).toBe(whole.steps);
    expect(run(stored("kernel.cpu"), { budget: 2000 }).output + host.text()).toBe(whole.output);
  });
});
