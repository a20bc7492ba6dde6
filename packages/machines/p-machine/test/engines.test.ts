import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { assemble, createMachine, memoryHost } from "../src/index.js";
import { jumbles, programs } from "./pascal.js";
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

it("agrees on short rows of likely instructions in a frame", () => {
  fc.assert(fc.property(jumbles, (program) => void pair(program).runBoth(200)));
});

const CALL = "mst 0  cup 0 L1  stp  L1";

// Each is on the edge of one of compiled code's checks, or of what it remembers of a cell.
it.each([
  ["ldc i -2147483648  ldc i -1  dvi", "-2147483648"],
  ["ldc i 1  ldc i 0  mod", "division-by-zero"],
  ["ldc r 1.0  ldc r -0.0  dvr", "division-by-zero"],
  ["ldc r 0.0  csp ln", "value-out-of-range"],
  ["ldc r -0.5  csp sqt", "value-out-of-range"],
  ["ldc r 2147483647.5  rnd", "value-out-of-range"],
  ["ldc r -2147483648.9  trc  ldc r -2147483649.0  trc", "value-out-of-range"],
  ["ldc i 256  chr", "value-out-of-range"],
  ["ldc i 64  sgs", "value-out-of-range"],
  ["ldc i 64  ldc t [0]  inn  ldc i -1  ldc t [63]  inn", "false false"],
  ["ldc a 1  ldc i -2147483648  ixa 2", "address-out-of-range"],
  ["ldc a 19  ldi i  ldc a 20  ldi i", "address-out-of-range"],
  ["ent sp 18  ldc i 1  ldc i 2", "stack-overflow"],
  ["ent sp 0  lvi 0 0  ldc a 0  ldc i 7  sti i  lvi 0 0", "? 7"],
  ["ldc i 1  lda 0 0  ldc i 2  sti i", "2"],
  ["ldc i 1  ldc i 2  adi  ent sp 15  lvi 0 1", "?"],
  ["ldc i 1  ldc i 1  ldc i 1  ldc i 1  ldc i 1  cup 0 0", "bad-frame"],
  [`${CALL} lda 0 2  ldc a 1  sti a  rtn p`, "bad-frame"],
  [`${CALL} lda 0 4  ldc i 3  sti i  lda 0 3  ldc r 1.0  sti r  rtn p`, "bad-frame"],
  [
    "mst 0  cup 0 L1  ldc i 1  stp  L1 mst 0  cup 0 L2  ldc i 2  stp  L2 lda 0 4  lvi 1 4  sti i  rtn p",
    "1",
  ],
  [`${CALL} ldc b 1  tjp L2  rtn p  L2 lda 0 0  ldc i 5  sti i  rtn i`, "5"],
  ["mst 0  cup 0 L1  L1 rtn p", "bad-frame"],
  ["L1 rtn p  L2 mst 0  cup 0 L1  #start L2", "pc-out-of-range"],
  ["ldc b 1  tjp L1  ent sp 0  ujp L2  L1 ldc i 3  L2 ngi  stp", "-3"],
  [
    "ldc b 0  tjp L1  ent sp 0  ujp L2  L1 ldc i 3  ldc s 'ab'  ldc s 'ab'  equ s  fjp L2  L2 ngi  ujp L2",
    "stack-underflow",
  ],
  ["ent sp 0  lvi 0 0  ngi", "unset-value", { strict: true }],
  [`${CALL} lda 1 0`, "bad-frame", { strict: true }],
  [`${CALL} rtn i`, "unset-value", { strict: true }],
])("ends %s with %s", (text, expected, options?) => {
  const source = text.includes("#start") ? text : `${text}  stp  #start 0`;
  const { compiled, runBoth } = pair({
    model: assemble(source).model,
    options: { stackSize: 20, ...options },
  });
  expect(runBoth(100).fault?.code ?? compiled.operands().join(" ")).toBe(expected);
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
