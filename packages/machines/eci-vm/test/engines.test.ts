import fc from "fast-check";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { assemble, createMachine, encodeCode } from "../src/index.js";
import { client, instruction } from "./programs.js";
import { ENGINES, run, start } from "./running.js";

const SMALL = { vmReservedSize: 256, defaultStackSize: 1024 };
const budgets = fc.array(fc.oneof(fc.nat(12), fc.nat(300), fc.nat(5000)), {
  minLength: 4,
  maxLength: 10,
});
const registerFileSize = fc.constantFrom(128, 256, 1024, 16384);

/** A snapshot holds every register, all memory, the control stack and the step count. */
function expectAgreement(program, slices, options) {
  const [reference, compiled] = ENGINES.map((engine) =>
    createMachine(program, {}, { ...SMALL, ...options, engine }),
  );
  let stop;
  for (const budget of slices) {
    const before = reference.steps;
    stop = reference.run(budget);
    expect(compiled.run(budget)).toEqual(stop);
    expectSameBytes(compiled.snapshot(), reference.snapshot());
    if (stop.status === "budget") expect(reference.steps).toBe(before + budget);
  }
  return { stop, compiled };
}

it("agrees with the interpreter on generated clients, at any budget", () => {
  const totals = { steps: 0, compiled: 0, endings: new Set() };
  fc.assert(
    fc.property(client, budgets, registerFileSize, (source, slices, registerFileSize) => {
      const { stop, compiled } = expectAgreement(assemble(source).bytes, slices, {
        registerFileSize,
      });
      totals.steps += compiled.steps;
      totals.compiled += compiled.compiledSteps;
      totals.endings.add(stop.fault?.code ?? stop.status);
    }),
  );
  expect(totals.compiled / totals.steps).toBeGreaterThan(0.7);
  expect(totals.endings.size).toBeGreaterThan(6);
});

it("ends any bytes in a stop reason, the same on both engines", () => {
  const instructions = fc.array(instruction, { maxLength: 30 }).map(encodeCode);
  const code = fc.oneof(fc.uint8Array({ maxLength: 200, size: "max" }), instructions);
  const entry = fc.oneof(fc.constant(0), fc.constant(0), fc.nat(300));
  fc.assert(
    fc.property(code, entry, (code, entry) => {
      const { stop } = expectAgreement({ code, entry, bssSize: 64 }, [2000]);
      expect(["halted", "fault", "budget", "waiting"]).toContain(stop.status);
    }),
  );
});

it("goes on from a snapshot as it did the first time, on the other engine", () => {
  fc.assert(
    fc.property(client, fc.nat(500), (source, budget) => {
      const { bytes } = assemble(source);
      const [first, second] = ENGINES.map((engine) =>
        createMachine(bytes, {}, { ...SMALL, engine }),
      );
      first.run(budget);
      second.run(2 * budget + 7);
      second.restore(first.snapshot());
      expect(second.run(1000)).toEqual(first.run(1000));
      expectSameBytes(second.snapshot(), first.snapshot());
    }),
    { numRuns: 50 },
  );
});

it("recurses deeper than the native stack would allow", () => {
  const source = `MOVI 100000, r17 | CALL sum | MOV r17, r1 | SYSCALL SYS_EXIT
    sum: ENTER 0 | JEQC r1, 0, done | SUBI r1, 1, r17 | CALL sum | ADD r1, r17, r1 | done: RETURN`;
  const { stop } = run(source, { registerFileSize: 2 ** 21 });
  expect(stop).toEqual({ status: "halted", exitCode: 5000050000 % 2 ** 32 });
});

it("compiles a loop that is longer than one region", () => {
  const source = `top: ${"INC r1\n".repeat(5000)} INC r2 | JLTC r2, 20, top | SYSCALL SYS_EXIT`;
  const { stop, machine } = run(source);
  expect(stop.exitCode).toBe(100_000);
  expect(machine.compiledSteps).toBeGreaterThan(99_000);
});

it("by default compiles a long run and not a short one", () => {
  const machine = start("top: INC r1 | JMP top");
  machine.run(1000);
  expect(machine.compiledSteps).toBe(0);
  machine.run(1_000_000);
  expect(machine.compiledSteps).toBeGreaterThan(900_000);
  expect(machine.registers().r1).toBe(500_500);
});
