import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { assemble, createMachine, memoryHost } from "../src/index.js";
import { program, words } from "./programs.js";

const budgets = fc.array(fc.oneof(fc.nat(60), fc.nat(1500), fc.nat(6000)), {
  minLength: 3,
  maxLength: 6,
});
const settings = fc.record({
  seed: fc.oneof(fc.constant(undefined), fc.constant(undefined), fc.nat()),
  maxStack: fc.constantFrom(24, 300, 2 ** 22, 2 ** 22),
  maxMessages: fc.constantFrom(5, 1000, 1000),
});

/** A snapshot holds the stacks, variables, memory, mailboxes, queue, turn and step count. */
function expectAgreement(input, slices, options = {}) {
  const hosts = [memoryHost(), memoryHost()];
  const [reference, compiled] = ["interpreter", "compiled"].map((engine, at) =>
    createMachine(input, hosts[at], { ...options, engine }),
  );
  let stop;
  for (const budget of slices) {
    stop = reference.run(budget);
    expect(compiled.run(budget)).toEqual(stop);
    expectSameBytes(compiled.snapshot(), reference.snapshot());
  }
  expect(hosts[1].text()).toBe(hosts[0].text());
  return { stop, compiled, output: hosts[1].text() };
}

it("agrees with the interpreter on generated programs, at any budget", () => {
  const totals = { steps: 0, compiled: 0, endings: new Set() };
  fc.assert(
    fc.property(program, budgets, settings, (input, slices, options) => {
      const { stop, compiled } = expectAgreement(input, slices, options);
      totals.steps += compiled.steps;
      totals.compiled += compiled.compiledSteps;
      totals.endings.add(stop.fault?.code ?? stop.status);
    }),
  );
  expect(totals.compiled / totals.steps).toBeGreaterThan(0.5);
  expect(totals.endings.size).toBeGreaterThan(6);
});

it("goes on from a snapshot as the interpreter does", () => {
  fc.assert(
    fc.property(program, fc.nat(2000), (input, budget) => {
      const [first, second] = ["interpreter", "compiled"].map((engine) =>
        createMachine(input, {}, { engine }),
      );
      first.run(budget);
      second.run(2 * budget + 7);
      second.restore(first.snapshot());
      expect(second.run(2000)).toEqual(first.run(2000));
      expectSameBytes(second.snapshot(), first.snapshot());
    }),
    { numRuns: 40 },
  );
});

it.each([
  ["fills and empties a deep stack", "0 5000 0 do dup 1 + loop 5000 0 do + loop .", "12502500"],
  [
    "divides the lowest number by -1",
    "-1 ~1 -9223372036854775808 99 0 do @1 / loop .",
    "-9223372036854775808",
  ],
  ["binds a variable late", "0 99 0 do 1 + dup 50 / if dup ~1 then loop @1 .", "99"],
  ["leaves a loop by a false if", "9 99 0 do 1 - dup if loop then .", "0"],
])("%s", (_, body, expected) => {
  const { output, compiled } = expectAgreement(
    { threads: [{ name: "main", code: words(body) }] },
    [1e6],
  );
  expect(output).toBe(expected);
  expect(compiled.compiledSteps).toBeGreaterThan(0);
});

it("by default compiles a long run and not a short one", () => {
  const machine = createMachine(assemble("main [ 0 9999999 0 do 1 + loop ]"));
  machine.run(1000);
  expect(machine.compiledSteps).toBe(0);
  machine.run(3_000_000);
  expect(machine.compiledSteps).toBeGreaterThan(2_900_000);
});

it("runs where there is no WebAssembly", () => {
  vi.stubGlobal("WebAssembly", undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  const { output, compiled } = expectAgreement(assemble("main [ 0 999 0 do 2 + loop . ]"), [1e6]);
  expect([output, compiled.compiledSteps]).toEqual(["1998", 0]);
});

it("overflows the stack on the interpreter's step", () => {
  const { stop } = expectAgreement(assemble("main [ 999 0 do 1 loop ]"), [1e6], { maxStack: 300 });
  expect(stop.fault.code).toBe("stack-overflow");
});
