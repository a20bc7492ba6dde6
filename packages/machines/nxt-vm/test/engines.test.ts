import { COMPARISONS } from "@vm/nxt-rxe";
import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { assemble, createMachine } from "../src/index.js";
import { program } from "./programs.js";

const ENGINES = ["interpreter", "compiled"];
const COUNTER = ".data slong n .clump main top: add n, n, 1 jmp top";
const budgets = fc.array(fc.oneof(fc.nat(40), fc.nat(500), fc.nat(6000)), {
  minLength: 3,
  maxLength: 5,
});

/** A brick on each engine, each with a list of its events. */
function startBoth(source, options) {
  const { named } = assemble(source);
  return ENGINES.map((engine) => {
    const events = [];
    const host = { event: (event) => events.push(event) };
    return Object.assign(createMachine(named, host, { ...options, engine }), { events });
  });
}

/** A snapshot holds every variable, the scheduler's queues, the clock and the step count. */
function expectAgreement([reference, compiled], act) {
  const result = act(reference);
  expect(act(compiled)).toEqual(result);
  expectSameBytes(compiled.snapshot(), reference.snapshot());
  expect(compiled.events).toEqual(reference.events);
  return result;
}

it("agrees with the interpreter on generated programs, at any budget", () => {
  const totals = { steps: 0, compiled: 0, endings: new Set() };
  const property = fc.property(program, budgets, ({ source, options }, slices) => {
    const bricks = startBoth(source, options);
    for (const budget of slices) {
      const before = bricks[0].steps;
      const stop = expectAgreement(bricks, (brick) => brick.run(budget));
      if (stop.status === "budget") expect(bricks[0].steps).toBe(before + budget);
      totals.endings.add(stop.fault?.code ?? stop.status);
    }
    totals.steps += bricks[1].steps;
    totals.compiled += bricks[1].compiledSteps;
  });
  fc.assert(property);
  expect(totals.compiled / totals.steps).toBeGreaterThan(0.4);
  expect([...totals.endings]).toEqual(expect.arrayContaining(["budget", "argument", "memory"]));
});

it("agrees across time limits, edits, breakpoints and each other's snapshots", () => {
  const property = fc.property(program, fc.nat(), fc.nat(3000), (each, choice, budget) => {
    const bricks = startBoth(each.source, each.options);
    const addresses = [...bricks[0].labels().values()];
    expectAgreement(bricks, (brick) => brick.runUntil(choice % 30, budget));
    const snapshots = bricks.map((brick) => brick.snapshot());
    expectAgreement(bricks, (brick) => {
      brick.setVariable("slong0", choice);
      brick.setVariable("ubytes", "from outside");
      return brick.run(budget);
    });
    expectAgreement(bricks, (brick) => {
      brick.breakpoints.add(addresses[choice % addresses.length]);
      const stop = brick.run(100);
      brick.breakpoints.clear();
      return stop;
    });
    expectAgreement(bricks, (brick) => {
      brick.restore(snapshots.pop());
      return brick.run(1000);
    });
  });
  fc.assert(property, { numRuns: 25 });
});

it.each(["standard", "enhanced"])(
  "agrees on the edges of every type, with %s firmware",
  (firmware) => {
    const types = ["ubyte", "sbyte", "sword", "ulong", "slong", "float"];
    const unary = ["mov", "neg", "not", "abs", "sqrt", "cmnt", "floor", "ceil", "trunc"];
    const binary = ["add", "sub", "mul", "div", "mod", "xor", "lsl", "lsr", "asr"];
    const edges = [0, 1, -1, 0.5, -2.5, 30, 31, 200, 2 ** 24, 2 ** 31, -(2 ** 31), 3e38];
    const all = [
      ...unary.map((op) => `${op} result, a`),
      ...binary.map((op) => `${op} result, a, b`),
      ...COMPARISONS.flatMap((compare) => [
        `cmp.${compare} result, a, b`,
        `tst.${compare} result, a`,
        `set result, 1  brcmp.${compare} @, a, b  sub result, result, result  @:`,
        `set result, 1  brtst.${compare} @, a  sub result, result, result  @:`,
      ]),
    ].filter((text) => firmware === "enhanced" || !/^(cmnt|floor|ceil|trunc|.s[lr])/.test(text));
    const type = fc.constantFrom(...types);
    const property = fc.property(type, type, type, (first, second, target) => {
      const steps = all.map(
        (text, at) => `${text.replaceAll("@", `skip${at}`)}  subcall mix, caller`,
      );
      const bricks = startBoth(
        `.data float[] edges = {${edges}}  ${first} a  ${second} b  ${target} result
        uword pair  uword at  ubyte caller  slong whole  ulong sum
      .clump main
        top: div at, pair, ${edges.length}  index a, edges, at
        mod at, pair, ${edges.length}  index b, edges, at
        ${steps.join("\n")}
        add pair, pair, 1  brcmp.lt top, pair, ${edges.length ** 2}  stop none
      .clump mix after 1
        mov whole, result  mul sum, sum, 31  add sum, sum, whole
        mul whole, result, 64  add sum, sum, whole  subret caller`,
        { firmware },
      );
      expect(expectAgreement(bricks, (brick) => brick.run())).toEqual({ status: "halted" });
      expect(bricks[1].compiledSteps / bricks[1].steps).toBeGreaterThan(0.5);
    });
    fc.assert(property, { numRuns: 15 });
  },
);

it("keeps arrays that crowd each other out of compiled code's memory", () => {
  const fill = (name) => `set at, 0
    ${name}Top: index item, ${name}, at  add item, item, at  replace ${name}, ${name}, at, item
    add at, at, 1  brcmp.lt ${name}Top, at, 12000`;
  const bricks = startBoth(`.data ubyte[] a  ubyte[] b  ubyte item  uword at .clump main
    arrinit a, 1, 12000  arrinit b, 2, 12000
    top: ${fill("a")}  ${fill("b")}  add b, b, 1  jmp top`);
  expectAgreement(bricks, (brick) => brick.run(1_500_000));
  expect(bricks[1].compiledSteps).toBeGreaterThan(1_499_000);
});

it.each([
  ["float", "0.99999999999"],
  ["slong", "-0"],
])("keeps what an assembly gives an array of %s, though no cell can hold %s", (type, value) => {
  const bricks = startBoth(`.data ${type}[] list = {${value}, 2}  slong item  ubyte at .clump main
    top: index item, list, 1  add at, at, 1  brcmp.lt top, at, 50  index item, list, 0  stop none`);
  expectAgreement(bricks, (brick) => brick.run());
  expect(bricks[1].registers().item).toBe(0);
});

it.each([
  [
    "a struct whose array has just been filled",
    `.data {ubyte, ubyte[] list} box  {ubyte, ubyte[]} copy  ubyte at .clump main
      arrinit box.list, 0, 40
      top: replace box.list, box.list, at, at  add at, at, 1  brcmp.lt top, at, 40
      mov copy, box  stop none`,
  ],
  [
    "the fire count of a clump that returns",
    `.data ubyte caller .clump first finclumpimmed helper
      .clump main subcall helper, caller  stop none
      .clump helper after 2 subret caller`,
  ],
  [
    "the signs of NaNs",
    `.data float a = 3e38  float b  float c  float d .clump main
      mul a, a, a  sub a, a, a  neg b, a  abs c, a  mul d, b, a  stop none`,
  ],
])("agrees on %s", (_, source) => {
  const bricks = startBoth(source);
  expect(expectAgreement(bricks, (brick) => brick.run())).toEqual({ status: "halted" });
  expect(bricks[1].compiledSteps).toBeGreaterThan(0);
});

it("goes on after its host has thrown", () => {
  const { bytes } = assemble(`.data slong n {sbyte, uword, uword, ubyte, ubyte} beep = {0, 440, 9}
    .clump main top: add n, n, 1  brcmp.ne top, n, 500  syscall SoundPlayTone, beep  jmp top`);
  const bricks = ENGINES.map((engine) => {
    const event = vi.fn().mockImplementationOnce(() => JSON.parse("no"));
    return createMachine(bytes, { event }, { engine });
  });
  for (const brick of bricks) expect(() => brick.run(5000)).toThrow(SyntaxError);
  expectAgreement(bricks, (brick) => brick.run(5000));
  expect([bricks[1].steps, bricks[1].compiledSteps > 5900]).toEqual([6001, true]);
});

it("compiles a loop that is longer than one region", () => {
  const tests = Array.from({ length: 300 }, (_, at) => `brtst.lt L${at}, n  add n, n, 1  L${at}:`);
  const bricks = startBoth(`.data slong n .clump main top: ${tests.join("\n")} jmp top`);
  expectAgreement(bricks, (brick) => brick.run(601 * 50));
  expect([bricks[1].registers().n, bricks[1].compiledSteps]).toEqual([300 * 50, 601 * 50]);
});

it("interprets a program that is longer than any brick could hold", () => {
  const code = Array(2 ** 15 + 1).fill({ op: "jmp", args: [0] });
  const brick = createMachine(
    { version: 5, dataspace: [], clumps: [{ code }] },
    {},
    { engine: "compiled" },
  );
  expect([brick.run(100).status, brick.compiledSteps]).toEqual(["budget", 0]);
});

it("by default compiles a long run and not a short one", () => {
  const brick = createMachine(assemble(COUNTER));
  brick.run(1000);
  expect(brick.compiledSteps).toBe(0);
  brick.run(10_000_000);
  expect(brick.compiledSteps).toBeGreaterThan(9_000_000);
  expect(brick.registers().n).toBe(5_000_500);
});

it("by default does not compile a program that only polls the clock", () => {
  const brick = createMachine(assemble(".data ulong now .clump main top: gettick now  jmp top"));
  brick.run(300_000);
  expect([brick.time, brick.registers().now, brick.compiledSteps]).toEqual([3000, 2999, 0]);
});

it.each([
  ["has no memory", () => vi.spyOn(WebAssembly, "Memory").mockImplementation(refuse(RangeError))],
  ["is forbidden", () => vi.spyOn(WebAssembly, "Module").mockImplementation(refuse(EvalError))],
  ["is absent", () => vi.stubGlobal("WebAssembly", undefined)],
])("interprets where WebAssembly %s", (_, disable) => {
  onTestFinished(() => void vi.restoreAllMocks().unstubAllGlobals());
  const brick = createMachine(assemble(COUNTER), {}, { engine: "compiled" });
  brick.step();
  disable();
  brick.run(999);
  expect([brick.registers().n, brick.compiledSteps]).toEqual([500, 0]);
});

function refuse(Failure) {
  return function () {
    throw new Failure("refused");
  };
}
