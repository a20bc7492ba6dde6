import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { WORKLOADS } from "../bench/programs.js";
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

it.each([
  ["fibonacci", "MOVC    40", "MOVC 22"],
  ["takeuchi", "MOVC    30", "MOVC 25"],
  ["hanoi", "MOVC    26", "MOVC 14"],
  ["permutations", "r17, 11", "r17, 8"],
])("leaves the interpreter's registers in every window, at any point of %s", (name, from, to) => {
  const { bytes } = assemble(WORKLOADS.find((each) => each.name === name).source.replace(from, to));
  const slices = Array.from({ length: 40 }, (_, at) => 100 + 371 * at);
  const { compiled } = expectAgreement(bytes, slices, { registerFileSize: 2048 });
  expect(compiled.compiledSteps / compiled.steps).toBeGreaterThan(0.5);
});

it("keeps a caller's register across an inlined function that only sometimes makes a native call", () => {
  const source = `top: INC r2 | ANDI r3, 1, r17 | CALL f | ADD2 r17, r2 | INC r3 | JMP top
    f: ENTER 0 | MOV r1, r17 | ENTER 0 | JEQC r1, 0, both | MOVF g, r5 | CALLR r5
    both: INC r1 | JMP end | end: LEAVE | RETURN | g: RETURNL`;
  const { compiled } = expectAgreement(assemble(source.replaceAll("|", "\n")).bytes, [500, 501]);
  expect(compiled.compiledSteps).toBeGreaterThan(900);
});

it.each([
  "INC r3",
  "SUBI sp, 8, sp",
  "ADDI fp, 4, fp",
  "ENTER 3 | ADD2 sp, r2 | LEAVE",
  "MOVF g, r3 | CALLR r3",
])("gives a recursion's second call its stack pointer, with %s before it", (between) => {
  const source = `top: MOVC 9, r17 | CALL f | SUBI sp, 4, sp | JMP top
      f: ENTER 1 | JLTC r1, 1, end | SUBI r1, 1, r17 | CALL f | ${between}
      SUBI r1, 2, r17 | CALL f | ADD r17, sp, r1 | end: RETURN | g: ENTER 2 | RETURN`;
  const slices = Array.from({ length: 6 }, (_, at) => 5000 + 37 * at);
  const { compiled } = expectAgreement(assemble(source.replaceAll("|", "\n")).bytes, slices);
  expect(compiled.compiledSteps / compiled.steps).toBeGreaterThan(0.5);
});

it.each([
  "ENTER 1 | LEAVE | LEAVE | ENTER 1",
  "INC r2 | TESTB r2, 0, r3 | JEQC r3, 0, on | ENTER 1 | LEAVE | on: INC r4",
  "INC r2 | TESTB r2, 0, r3 | JEQC r3, 0, in | JMP on | in: ENTER 1 | LEAVE | on: INC r4",
])("follows a stack pointer that is set from outside, in a loop with %s", (head) => {
  const source = `ENTER 1 | top: ${head} | ENTER 1 | ADD2 sp, r1 | LEAVE | JMP top`;
  const { bytes } = assemble(source.replaceAll("|", "\n"));
  const [reference, compiled] = ENGINES.map((engine) => {
    const machine = createMachine(bytes, {}, { ...SMALL, engine });
    machine.run(1);
    for (let round = 0; round < 60; round++) {
      machine.setRegister("r16", 64 * round);
      machine.run(100 + round);
    }
    return machine;
  });
  expectSameBytes(compiled.snapshot(), reference.snapshot());
  expect(compiled.compiledSteps / compiled.steps).toBeGreaterThan(0.5);
});

it.each([
  ["register-file-overflow", "ENTER 0 | JEQC r1, -1, end | ENTER 1 | ENTER 2 | CALL f"],
  ["control-stack-overflow", "JEQC r1, -1, end | INC r1 | CALL f"],
])("faults with %s at the interpreter's step, whatever the size", (code, body) => {
  const { bytes } = assemble(`CALL f | f: ${body} | end: RETURNL`.replaceAll("|", "\n"));
  for (let registerFileSize = 1024; registerFileSize < 1200; registerFileSize += 16) {
    const { stop, compiled } = expectAgreement(bytes, [5000], { registerFileSize });
    expect(stop.fault.code).toBe(code);
    expect(compiled.compiledSteps / compiled.steps).toBeGreaterThan(0.5);
  }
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

it("stops at breakpoints on the interpreter's steps, with the same state", () => {
  let hits = 0;
  fc.assert(
    fc.property(client, fc.array(fc.nat(), { minLength: 1, maxLength: 4 }), (source, picks) => {
      const assembly = assemble(source);
      const addresses = [...assembly.sourceMap.lines.keys()];
      const [reference, compiled] = ENGINES.map((engine) => {
        const machine = createMachine(assembly, {}, { ...SMALL, engine });
        for (const pick of picks) machine.breakpoints.add(addresses[pick % addresses.length]);
        return machine;
      });
      for (let left = 12; left > 0; left--) {
        const stop = reference.run(500);
        expect(compiled.run(500)).toEqual(stop);
        expectSameBytes(compiled.snapshot(), reference.snapshot());
        if (stop.status === "breakpoint") hits++;
      }
    }),
  );
  expect(hits).toBeGreaterThan(100);
});

it("stays compiled around breakpoints, and after a restore", () => {
  const machine = start(`first: INC r2 | top: INC r1 | JNEC r1, -1, top | rare: INC r3 | JMP top`);
  const snapshot = machine.snapshot();
  for (const label of ["first", "rare"]) machine.breakpoints.add(machine.labels().get(label));
  expect([machine.run().status, machine.run(1_000_000).status]).toEqual(["breakpoint", "budget"]);
  const { compiledSteps } = machine;
  expect(compiledSteps).toBeGreaterThan(900_000);
  machine.restore(snapshot);
  machine.setRegister("r1", -1001);
  machine.step();
  expect([machine.run(), machine.steps]).toEqual([
    { status: "breakpoint", pc: machine.labels().get("rare") },
    2001,
  ]);
  expect(machine.compiledSteps - compiledSteps).toBeGreaterThan(1900);
});

function withoutWasmMemory() {
  const memory = vi.spyOn(WebAssembly, "Memory").mockImplementation(function () {
    throw new RangeError("could not allocate memory");
  });
  onTestFinished(() => memory.mockRestore());
  return memory;
}

it("asks for WebAssembly memory only to compile, and only once if there is none", () => {
  const memory = withoutWasmMemory();
  const machine = start("top: INC r1 | JMP top");
  machine.run(1000);
  expect(memory).not.toHaveBeenCalled();
  for (let left = 5; left > 0; left--) machine.run(100_000);
  expect([memory.mock.calls.length, machine.registers().r1]).toEqual([1, 250_500]);
});

it("stops compiling machines that keep ending soon after, until one lives long", () => {
  const compiledIn = (steps) => {
    const machine = start("top: INC r1 | JMP top");
    machine.run(steps);
    expect(machine.registers().r1).toBe(steps / 2);
    return machine.compiledSteps;
  };
  compiledIn(300_000);
  const crowd = Array.from({ length: 12 }, () => compiledIn(60_000) > 0);
  expect(crowd).toEqual([...Array(8).fill(true), ...Array(4).fill(false)]);
  expect(compiledIn(300_000)).toBeGreaterThan(90_000);
  expect(compiledIn(60_000)).toBeGreaterThan(0);
});

it("grows a large heap where there is no WebAssembly memory, and asks for one only once", () => {
  const memory = withoutWasmMemory();
  const source = `MOVC 77, r3 | STFP r3, -4 | top: ADDI r2, 0x2000000, r2 | MOV r2, r1
    SYSCALL SYS_HEAPSIZE | INC r4 | JLTC r4, 5, top | LDFP -4, r5 | SYSCALL SYS_EXIT`;
  const machine = start(source, {}, { addressableDataSize: 2 ** 28 });
  expect([machine.run().exitCode, machine.registers().r5]).toEqual([5 * 2 ** 25, 77]);
  expect(memory).toHaveBeenCalledOnce();
});
