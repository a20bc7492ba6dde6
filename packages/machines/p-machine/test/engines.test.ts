import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { assemble, createMachine, memoryHost } from "../src/index.js";
import { programs } from "./pascal.js";
import { executables, run } from "./programs.js";

const ENGINES = ["interpreter", "compiled"];
const INPUT = "some input\n".repeat(100);
const COUNTER = "ent sp 0  L1 lda 0 0  lvi 0 0  inc i  sti i  ujp L1  #start 0";
const budgets = fc.array(fc.oneof(fc.nat(12), fc.nat(300), fc.nat(3000)), {
  minLength: 4,
  maxLength: 8,
});
const fewer = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 4) };

/** A program on both engines. A snapshot holds the registers, the calls, and even popped cells. */
function pair({ model, options }) {
  const hosts = ENGINES.map(() => memoryHost(INPUT));
  const machines = ENGINES.map((engine, at) =>
    createMachine(model, hosts[at], { ...options, engine }),
  );
  const [reference, compiled] = machines;
  function runBoth(budget) {
    const stop = reference.run(budget);
    expect(compiled.run(budget)).toEqual(stop);
    expectSameBytes(compiled.snapshot(), reference.snapshot());
    expect(hosts[1].text()).toBe(hosts[0].text());
    return stop;
  }
  return { machines, reference, compiled, runBoth };
}

it("agrees with the interpreter on generated programs, at any budget", () => {
  const totals = { steps: 0, compiled: 0, endings: new Set() };
  fc.assert(
    fc.property(programs, budgets, (program, slices) => {
      const { compiled, runBoth } = pair(program);
      const stop = slices.map(runBoth).at(-1);
      totals.steps += compiled.steps;
      totals.compiled += compiled.compiledSteps;
      totals.endings.add(stop.fault?.code ?? stop.status);
    }),
  );
  expect(totals.compiled / totals.steps).toBeGreaterThan(0.7);
  expect(totals.endings.size).toBeGreaterThan(5);
});

it("agrees on any instructions", () => {
  fc.assert(
    fc.property(executables, fc.boolean(), (model, strict) => {
      pair({ model, options: { strict } }).runBoth(500);
    }),
  );
});

it("agrees through breakpoints, edits, and snapshots of the other engine", () => {
  const action = fc.tuple(fc.nat(5), fc.noBias(fc.nat()), fc.nat(600));
  let hits = 0;
  fc.assert(
    fc.property(programs, fc.array(action, { minLength: 6 }), (program, actions) => {
      const { machines, reference, runBoth } = pair(program);
      const start = reference.snapshot();
      let saved = start;
      for (const [kind, number, budget] of actions) {
        const { sp, mp, pc } = reference.registers();
        const nearby = (pc + (number % 30)) % program.model.instructions.length;
        const now = reference.snapshot();
        for (const machine of machines) {
          if (kind <= 1) machine.breakpoints.add(nearby);
          if (kind === 2) machine.restore(saved);
          if (kind === 3) machine.setRegister("pc", nearby);
          if (kind === 4) machine.setRegister("mp", Math.max(0, mp - (number % 3)));
          if (kind === 5 && sp > 0) machine.setVariable(machine.variables().at(-1).name, 2);
        }
        saved = now;
        if (runBoth(budget).status === "breakpoint") hits++;
      }
    }),
    fewer,
  );
  expect(hits).toBeGreaterThan(20);
});

it.each([
  ["sieve", 1, "1028"],
  ["queens", 1, "92"],
  ["ackermann", 1, "253"],
])("runs the benchmark's %s as compiled code", (name, input, output) => {
  const source = readFileSync(new URL(`../bench/programs/${name}.pcd`, import.meta.url));
  const host = memoryHost(String(input));
  const machine = createMachine(assemble(source), host, { engine: "compiled" });
  expect([machine.run().status, host.text()]).toEqual(["halted", output]);
  expect(machine.compiledSteps / machine.steps).toBeGreaterThan(0.99);
});

it("recurses deeper than the native stack would allow, up to the same overflow", () => {
  const { model } = assemble(`L1 lda 0 0  lvi 0 5  lvi 0 5  fjp L2
    mst 1  lvi 0 5  dec i  cup 1 L1  adi  L2 sti i  rtn i
    L3 mst 0  ldc i 50000  cup 1 L1  stp  #start L3`);
  const { compiled, runBoth } = pair({ model, options: { stackSize: 500_000 } });
  expect([runBoth(Infinity).status, compiled.operands()]).toEqual(["halted", ["1250025000"]]);
  expect(compiled.compiledSteps / compiled.steps).toBeGreaterThan(0.95);
  const { fault } = pair({ model, options: { stackSize: 9000 } }).runBoth(Infinity);
  expect(fault.code).toBe("stack-overflow");
});

it("compiles a loop that is longer than one region", () => {
  const body = "lda 0 0  lvi 0 0  inc i  sti i\n".repeat(1200);
  const { machine, stack } = run(
    `ent sp 0  L1 ${body} lvi 0 0  ldc i 12000  les i  tjp L1  lvi 0 0`,
    {
      engine: "compiled",
    },
  );
  expect(stack).toBe("12000");
  expect(machine.compiledSteps / machine.steps).toBeGreaterThan(0.99);
});

it("leaves to the interpreter a loop whose stack keeps growing", () => {
  const { model } = assemble("L1 ldc i 1  ujp L1  #start 0");
  const { compiled, runBoth } = pair({ model });
  expect(runBoth(Infinity).fault.code).toBe("stack-overflow");
  expect(compiled.compiledSteps).toBe(6);
});

it("by default compiles a long run and not a short one, and keeps the cells and calls", () => {
  const { model } = assemble(`L1 ent sp 5  ldc a 99999  ldc t [40]  sti t
    L2 lda 0 5  lvi 0 5  inc i  sti i  lvi 0 5  ldc i 20000  les i  tjp L2  rtn p
    mst 0  cup 0 L1  stp  #stack 100000`);
  const [machine, reference] = [undefined, "interpreter"].map((engine) =>
    createMachine(model, {}, { engine }),
  );
  machine.run(1000);
  expect(machine.compiledSteps).toBe(0);
  expect([machine.run().status, reference.run().status]).toEqual(["halted", "halted"]);
  expect(machine.compiledSteps).toBeGreaterThan(100_000);
  expectSameBytes(machine.snapshot(), reference.snapshot());
});

it("interprets where there is no WebAssembly memory, and asks for it only once", () => {
  const memory = vi.spyOn(WebAssembly, "Memory").mockImplementation(function () {
    throw new RangeError("could not allocate memory");
  });
  onTestFinished(() => memory.mockRestore());
  const machine = createMachine(assemble(COUNTER));
  for (let left = 5; left > 0; left--) machine.run(20_000);
  expect([memory.mock.calls.length, machine.state().outside[0]]).toEqual([1, "20000"]);
});

it("interprets where there is no WebAssembly", () => {
  vi.stubGlobal("WebAssembly", undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  const machine = createMachine(assemble(COUNTER), {}, { engine: "compiled" });
  machine.run(500);
  expect([machine.compiledSteps, machine.state().outside[0]]).toEqual([0, "100"]);
});
