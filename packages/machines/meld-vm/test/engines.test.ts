import { memoryHost } from "@vm/machine";
import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { assemble, createMachine, OPERATIONS } from "../src/index.js";
import { ODDITIES, programs } from "./generator.js";
import { start } from "./running.js";

const ENGINES = ["interpreter", "compiled"];
const runs = (count) => ({ numRuns: Number(process.env.VM_RUNS ?? count) });
const budgets = fc.array(fc.oneof(fc.nat(30), fc.nat(3000)), { minLength: 3, maxLength: 6 });
const limits = fc.oneof(
  { weight: 4, arbitrary: fc.constant({ maxValueSize: 200, maxFacts: 400 }) },
  fc.record({
    maxFacts: fc.integer({ min: 10, max: 60 }),
    maxCells: fc.integer({ min: 30, max: 300 }),
    maxValueSize: fc.integer({ min: 2, max: 12 }),
    maxStack: fc.constantFrom(2, 34, 70, 200),
  }),
);

/** A machine on each engine. A host that listens notes what it sees of the machine, and may throw. */
function pairOf(source, options = {}, listens = false) {
  const assembly = assemble(source);
  return ENGINES.map((engine) => {
    const seen = [];
    const event = (fact) => {
      if (seen.push([fact, machine.registers(), machine.dump()]) % 5 === 0) throw new Error("no");
    };
    const host = { ...memoryHost(), externals: { outside: (x) => x + seen.push(x) } };
    const machine = createMachine(assembly, listens ? { ...host, event } : host, {
      ...options,
      engine,
    });
    return { machine, seen, text: host.text };
  });
}

function attempt(work) {
  try {
    return work();
  } catch (error) {
    return { status: "thrown", message: error.message };
  }
}

/** Does the same to both, and compares everything. */
function expectAgreement([reference, compiled], work) {
  const result = attempt(() => work(reference.machine));
  expect(attempt(() => work(compiled.machine))).toEqual(result);
  expect([compiled.machine.steps, compiled.text(), compiled.seen]).toEqual([
    reference.machine.steps,
    reference.text(),
    reference.seen,
  ]);
  expectSameBytes(compiled.machine.snapshot(), reference.machine.snapshot());
  return result;
}

it("agrees with the interpreter on generated programs, at any budget and within any limits", () => {
  const totals = { steps: 0, compiled: 0, endings: new Set() };
  fc.assert(
    fc.property(programs, budgets, limits, fc.nat(3), (source, slices, options, mood) => {
      const pair = pairOf(source, options, mood === 3);
      for (const budget of [...slices, 4000]) {
        const stop = expectAgreement(pair, (machine) => machine.run(budget));
        totals.endings.add(stop.fault?.code ?? stop.status);
      }
      totals.steps += pair[1].machine.steps;
      totals.compiled += pair[1].machine.compiledSteps;
    }),
    runs(120),
  );
  expect(totals.compiled / totals.steps).toBeGreaterThan(0.4);
  expect(totals.endings.size).toBeGreaterThan(4);
});

it("agrees after edits from outside, and goes on from the other engine's snapshot", () => {
  const edits = fc.constantFrom(
    (machine) => machine.addFact(1, "b", [[3, 1], 2]),
    (machine) => machine.addFact(2, "a", [-0, NaN]),
    (machine) => machine.addFact(0, "p", [1]),
    (machine) => machine.retractFact(0, "p", [2]),
    (machine) => machine.addFact(0, "sum", [4]),
    (machine) => machine.addNode(),
    (machine) => machine.setRegister("r1", 2),
    (machine) => machine.setRegister("r31", 2),
    (machine) => machine.query("a", { where: [1] }),
    (machine) => machine.runUntil(machine.time + 2, 500),
  );
  fc.assert(
    fc.property(
      programs,
      fc.array(fc.tuple(edits, fc.nat(1500)), { maxLength: 3 }),
      (source, plan) => {
        const pair = pairOf(source, { maxValueSize: 200, maxFacts: 400 });
        for (const [edit, budget] of plan) {
          expectAgreement(pair, (machine) => machine.run(budget));
          expectAgreement(pair, edit);
        }
        const snapshot = pair[0].machine.snapshot();
        expectAgreement(pair, (machine) => machine.run(1000));
        expectAgreement(pair, (machine) => machine.restore(snapshot));
        expectAgreement(pair, (machine) => machine.run(2000));
      },
    ),
    runs(30),
  );
});

it("passes the tests for other nodes in one go, just as it would one by one", () => {
  const tests = [0, 2, 1, 5, 2].map(
    (id, at) =>
      `move host, r1 \n move @${id}, r2 \n node.eq r1, r2, r2 \n if r2, L${at} \n push \n L${at}:`,
  );
  const assembly = assemble(`.nodes 4 \n .standard \n .rule (_init) \n ${tests.join("\n")} return`);
  const stepped = createMachine(assembly);
  while (stepped.run(1).status === "budget") {
    const whole = createMachine(assembly);
    whole.run(stepped.steps);
    expectSameBytes(whole.snapshot(), stepped.snapshot());
  }
  expect(stepped.steps).toBe(89);
});

it("stops at breakpoints on the interpreter's steps, with the same state", () => {
  let hits = 0;
  fc.assert(
    fc.property(programs, fc.array(fc.nat(), { minLength: 1, maxLength: 3 }), (source, picks) => {
      const pair = pairOf(source, { maxValueSize: 200, maxFacts: 400 });
      const addresses = [...pair[0].machine.lines().keys()];
      for (const { machine } of pair)
        for (const pick of picks) machine.breakpoints.add(addresses[pick % addresses.length]);
      for (let left = 5; left > 0; left--) {
        if (expectAgreement(pair, (machine) => machine.run(1000)).status === "breakpoint") hits++;
      }
    }),
    runs(30),
  );
  expect(hits).toBeGreaterThan(20);
});

/** Counts up to its limit, and on each turn does something more. */
const counter = (limit, more = "", declarations = "") => `
  .nodes 1
  .standard
  .predicate count(int, [int]) linear
  ${declarations}
  .rule (_init)
        iter _init, r0, end, consume
          remove r0
          alloc count, r1
          send r1, r1
          return.derived
  end:  return
  .rule (count)
        iter count, r0, end, consume
          op r0.0, ${limit}, r1, int.lt
          if r1, skip
          alloc count, r2
          op r0.0, 1, r2.0, int.add
          ${more.replaceAll("; ", "\n")}
          send r2, r2
          remove r0
  skip:   return.derived
  end:  return`;

/** Runs a program to its end on both engines, and returns the share of its steps that were compiled. */
function compiledShareOf(source, prepare = () => {}) {
  const pair = pairOf(source);
  expectAgreement(pair, prepare);
  expect(expectAgreement(pair, (machine) => machine.run())).toEqual({ status: "halted" });
  return pair[1].machine.compiledSteps / pair[1].machine.steps;
}

const DECLARATIONS = `.predicate a(int, float) linear
  .predicate p(int)
  .predicate sum(int) int-sum 0
  .predicate twice() linear reused
  .constant int
  .constant int
  .external 0, outside(int): int`;

it.each(ODDITIES)("agrees when compiled code meets %s", (oddity) => {
  const once = `op r0.0, 20, r3, int.eq; if r3, usual; ${oddity.replaceAll(" | ", "; ")}; usual: move r0.1, r3`;
  const pair = pairOf(counter(30, once, DECLARATIONS));
  expectAgreement(pair, (machine) => machine.run(1000));
  expect(pair[1].machine.compiledSteps).toBeGreaterThan(200);
});

it.each(OPERATIONS.filter((name) => name !== "float.mod"))(
  "calculates %s as the interpreter does",
  (name) => {
    const values = [
      -0,
      1,
      -1,
      7,
      2 ** 31 - 1,
      -(2 ** 31),
      ...(name === "int.mod" ? [] : [2.5, -0.5]),
    ];
    const rule = `.predicate ask(float, float) linear
    .predicate answer(float) linear
    .rule (ask)
      iter ask, r0, done, consume
        alloc answer, r1
        op r0.0, r0.1, r1.0, ${name}
        send r1, r1
        remove r0
        return.derived
    done: return`;
    const ask = (machine) => {
      for (const left of values)
        for (const right of /div|mod/.test(name) ? values.slice(1) : values)
          machine.addFact(0, "ask", [left, right]);
    };
    expect(compiledShareOf(`${counter(0)}\n${rule}`, ask)).toBeGreaterThan(0.9);
  },
);

it("faults at each limit on the interpreter's step, and names its instruction", () => {
  const keep = "alloc a, r3; send r3, r3; cons [int], 1, r0.1, r2.1";
  // The sum arrives once all else is done, so the scheduler meets the limit after the last return.
  const late = counter(
    30,
    "op r0.0, 0, r3, int.eq; if r3, on; alloc sum, r3; send.delay r3, r3, 1; on:",
    DECLARATIONS,
  );
  const cases = [
    ...[80, 81, 82, 83].map((maxCells) => [counter(99, keep, DECLARATIONS), { maxCells }]),
    [counter(99, keep, DECLARATIONS), { maxFacts: 30 }],
    [counter(99, keep, DECLARATIONS), { maxValueSize: 30 }],
    [late.replace(", 30,", ", 300,"), { maxFacts: 3 }],
  ];
  for (const [source, options] of cases) {
    const pair = pairOf(source, options);
    expect(expectAgreement(pair, (machine) => machine.run()).status).toBe("fault");
    expect(pair[1].machine.compiledSteps).toBeGreaterThan(100);
  }
});

it("ends in the code of a predicate with the interpreter's registers", () => {
  const source = `.nodes 1
    .standard
    .predicate p(int)
    .on p
      op r0.0, 50, r1, int.lt
      if r1, end
      op r0.0, 1, r0.0, int.add
      send r0, r0
    end:`;
  expect(compiledShareOf(source, (machine) => machine.addFact(0, "p", [0]))).toBeGreaterThan(0.9);
});

it("gives a new fact blank fields, though it takes the place of an old one", () => {
  const sum = "op r2.0, 1, r2.0, int.add \n op r2.0, r0.0, r2.0, int.add";
  expect(compiledShareOf(counter(99).replace("op r0.0, 1, r2.0, int.add", sum))).toBeGreaterThan(
    0.9,
  );
});

it("puts back the fact whose own code has removed it and then given up", () => {
  const pair = pairOf(
    ".nodes 1 \n .standard \n .predicate p(int) \n .on p \n remove r0 \n new.node r1",
  );
  expectAgreement(pair, (machine) => machine.addFact(0, "p", [0]));
  expectAgreement(pair, (machine) => machine.run());
  expect(pair[1].machine.dump()).toBe("0\n_init()\n1\n_init()\n");
});

it("by default compiles a long run and not a short one, even with a breakpoint elsewhere", () => {
  const { machine } = start(counter(100_000));
  machine.breakpoints.add(machine.labels().get("rule0") + 1);
  machine.run(1000);
  expect(machine.compiledSteps).toBe(0);
  expect([machine.run(), machine.dump()]).toEqual([{ status: "halted" }, "0\ncount(100000, [])\n"]);
  expect(machine.compiledSteps / machine.steps).toBeGreaterThan(0.95);
});

it("stays compiled when its lists outgrow the heap, and keeps those that are in use", () => {
  const garbage = "move nil, r3; " + "cons [int], r0.0, r3, r3; ".repeat(20) + "move r3, r2.1";
  expect(compiledShareOf(counter(20_000, garbage))).toBeGreaterThan(0.99);
});

it("has an agenda for more rules than a word has bits", () => {
  const idle = ".rule (count)\nreturn\n".repeat(70);
  expect(compiledShareOf(counter(500).replace(".rule (count)", `${idle}$&`))).toBeGreaterThan(0.9);
});

it("leaves searches of a large table to the interpreter, which has indexes", () => {
  const search = "iter entry, r3, found, .0 = r0.0; next; found:";
  const fill = (machine) => {
    for (let key = 0; key < 3000; key++) machine.addFact(0, "entry", [key]);
  };
  const source = counter(3000, search, ".predicate entry(int) linear");
  expect(compiledShareOf(source, fill)).toBeLessThan(0.1);
});

it("leaves a very long rule, and recursion that is deeper than the native stack, to the interpreter", () => {
  expect(compiledShareOf(counter(20, "move 1, r3; ".repeat(2500)))).toBeLessThan(0.01);
  const axioms = counter(200, `axioms; ${"fact p(1); ".repeat(1100)}`, ".predicate p(int)");
  expect(compiledShareOf(axioms)).toBeLessThan(0.01);
  const { machine } = start(counter(5, "callf down", ".function down\ncallf down"), {
    engine: "compiled",
  });
  expect([machine.run(200_000), machine.steps]).toEqual([{ status: "budget" }, 200_000]);
});

it("calls a host that replaces a built-in", () => {
  const externals = { intpower: vi.fn(() => 7) };
  const source = counter(300, "call intpower, r3, 2, 3; cons [int], r3, nil, r2.1");
  const { machine } = start(source, { engine: "compiled" }, { externals });
  machine.run();
  expect([machine.dump(), externals.intpower.mock.calls.length]).toEqual([
    "0\ncount(300, [7])\n",
    300,
  ]);
});

it.each([
  ["Module", new WebAssembly.CompileError("refused by the page's policy")],
  ["Memory", new RangeError("could not allocate memory")],
])("interprets where there is no WebAssembly.%s, and asks only once", (name, error) => {
  const refusal = vi.spyOn(WebAssembly, name).mockImplementation(function () {
    throw error;
  });
  onTestFinished(() => refusal.mockRestore());
  expect(compiledShareOf(counter(5000))).toBe(0);
  expect(refusal).toHaveBeenCalledOnce();
});
