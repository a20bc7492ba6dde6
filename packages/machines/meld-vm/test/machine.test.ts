import { readFileSync } from "node:fs";
import { DecodeError, crc32 } from "@vm/binary";
import { OptionError, Timeline } from "@vm/machine";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { assemble, createMachine } from "../src/index.js";
import { Fact, Table } from "../src/machine/facts.js";
import { programs } from "./arbitraries.js";
import { filling, program, REACH } from "./programs.js";
import { dumpOf, example, expectRestoresEverywhere, faultOf, settle, start } from "./running.js";

describe("an embedder", () => {
  const source = program(
    ".predicate mixed(int, float, bool, string, [node], (int, [float])) / .predicate coin(int) linear",
    "",
  );
  const fields = [-1, 0.5, true, "x", [{ node: 1 }], { struct: [2, [1.5]] }];

  it("gets back the values that it gives", () => {
    const { machine } = start(source);
    machine.addFact(1, "mixed", fields);
    machine.addFact(1, "mixed", fields.with(4, [1]));
    expect(settle(machine)).toBe('0 1 !mixed(-1, 0.5, true, "x", [@1], :(2, [1.5]))@2');
    expect(machine.query("mixed")).toEqual([{ node: 1, predicate: "mixed", fields, count: 2 }]);
    expect(machine.query("mixed", { where: [undefined, 0.5], node: 1 })).toHaveLength(1);
    expect(machine.query("mixed", { where: [undefined, 1.5] })).toEqual([]);
    expect(machine.query("mixed", { node: 0 })).toEqual([]);
  });

  it("goes on after quiescence, with new nodes too", () => {
    const { machine } = start(example("shortest-paths"));
    const distances = () => (
      settle(machine),
      machine.query("distance").map(({ fields }) => fields[0])
    );
    expect(distances()).toEqual([0, 5, 2, 6]);
    machine.addFact(3, "edge", [machine.addNode(), 10]);
    expect([distances(), machine.nodes()]).toEqual([
      [0, 5, 2, 6, 16],
      [0, 1, 2, 3, 4],
    ]);
    machine.retractFact(2, "edge", [1, 3]);
    expect(distances()).toEqual([0, 7, 2, 8, 18]);
    machine.retractFact(0, "source");
    expect(distances()).toEqual([]);
  });

  it.each([
    [(m) => m.addFact(0, "coins", [1]), 'unknown predicate "coins"; did you mean "coin"?'],
    [(m) => m.addFact(0, "coin"), "coin has 1 field, but is given 0"],
    [(m) => m.addFact(0, "coin", [1.5]), "field 0 of coin must be of type int"],
    [
      (m) => m.addFact(0, "mixed", fields.with(5, { struct: [2] })),
      "field 5 of mixed must be of type (int, [float])",
    ],
    [(m) => m.addFact(7, "coin", [1]), "there is no node @7"],
    [(m) => m.query("coin", { where: ["1"] }), "field 0 of coin must be of type int"],
    [
      (m) => m.retractFact(0, "coin", [1]),
      "only a persistent fact can be retracted, and coin is not one",
    ],
  ])("is told of a mistake, which changes nothing", (action, message) => {
    const { machine } = start(source);
    expect(thrownBy(() => action(machine))).toEqual(new OptionError(message));
    expect(settle(machine)).toBe("0 1");
  });

  it("must give the arguments that the program needs", () => {
    expect(() => start(example("ring"))).toThrow("the program needs 1 argument, but is given 0");
  });
});

describe("retraction", () => {
  it("leaves exactly what is reachable, on any graph with cycles", () => {
    const node = fc.nat(4);
    const { bytes } = assemble(REACH);
    fc.assert(
      fc.property(
        fc.array(fc.tuple(node, node, fc.boolean()), { maxLength: 40, size: "max" }),
        (toggles) => {
          const machine = createMachine(bytes);
          const edges = new Set();
          machine.addFact(0, "source");
          for (const [from, to, isChecked] of toggles) {
            const had = edges.delete(`${from}${to}`);
            if (!had) edges.add(`${from}${to}`);
            machine[had ? "retractFact" : "addFact"](from, "edge", [to]);
            if (!isChecked) continue;
            const reached = new Set([0]);
            for (const at of reached)
              for (let next = 0; next < 5; next++) if (edges.has(`${at}${next}`)) reached.add(next);
            settle(machine);
            expect(machine.query("reach").map(({ node }) => node)).toEqual([...reached].sort());
          }
        },
      ),
    );
  });

  it.each([
    ["first", "int", (values) => values[0]],
    ["int-min", "int", (values) => Math.min(...values)],
    ["int-max", "int", (values) => Math.max(...values)],
    ["int-sum", "int", (values) => values.reduce((a, b) => a + b)],
    ["float-min", "float", (values) => Math.min(...values)],
    ["float-max", "float", (values) => Math.max(...values)],
    ["float-sum", "float", (values) => values.reduce((a, b) => a + b)],
    ["float-list-sum", "[float]", (values) => [values.reduce((a, b) => a + b)]],
  ])("keeps %s right, and leaks no fact", (kind, type, combine) => {
    const { bytes } = assemble(program(`.predicate total(int, ${type}) ${kind} 1`, ""));
    const wrap = (value) => (type === "[float]" ? [value] : value);
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(1), fc.nat(9), fc.nat(2)), { maxLength: 60, size: "max" }),
        (changes) => {
          const machine = createMachine(bytes, {}, { maxFacts: changes.length + 8 });
          const groups = [[], []];
          for (const [key, value, choice] of changes) {
            const at = groups[key].indexOf(value);
            if (choice > 0) groups[key].push(value);
            else if (at >= 0) groups[key].splice(at, 1);
            machine[choice > 0 ? "addFact" : "retractFact"](0, "total", [key, wrap(value)]);
            settle(machine);
            const found = machine.query("total", { where: [key] }).map(({ fields }) => fields[1]);
            expect(found).toEqual(groups[key].length > 0 ? [combine(groups[key])] : []);
          }
        },
      ),
      { numRuns: 20 },
    );
  });

  it("ends when a retraction follows a derivation into a cycle", () => {
    const { machine } = start(REACH);
    machine.addFact(0, "source");
    for (const [from, to] of ["00", "02", "01"]) machine.addFact(+from, "edge", [+to]);
    settle(machine);
    machine.addFact(2, "edge", [1]);
    machine.retractFact(0, "edge", [0]);
    machine.addFact(1, "edge", [2]);
    settle(machine);
    expect(machine.query("reach").map(({ count }) => count)).toEqual([1, 2, 2]);
  });

  it("takes back what follows from a reused fact when that is consumed", () => {
    const { machine } = start(
      program(
        ".predicate key(int) linear reused / .predicate open(int) / .predicate lose() linear",
        "axioms / fact key(1) / fact key(2)",
        `.on key / alloc open, r1 / move r0.0, r1.0 / send r1, r1 / return
        .rule (lose, key) / iter lose, r0, end, consume / iter key, r1, skip, consume
          remove r0 / remove r1 / return.derived / skip: next / end: return`,
      ),
    );
    expect(settle(machine)).toBe("0 key(1) key(2) !open(1) !open(2) 1");
    machine.addFact(0, "lose");
    expect(settle(machine)).toBe("0 key(2) !open(2) 1");
  });
});

describe("the clock", () => {
  it("stops at its limit, and goes on when that is raised", () => {
    const { machine, host } = start(example("countdown"), { args: ["3"], timeLimit: 1500 });
    expect([machine.run(), machine.time, host.text()]).toEqual([
      { status: "waiting", reason: "time" },
      1500,
      "3...\n2...\n",
    ]);
    machine.timeLimit = 3000;
    expect([settle(machine), machine.time]).toEqual(["0 launched()", 3000]);
  });

  it("delivers by time, and then in the order of sending", () => {
    fc.assert(
      fc.property(fc.array(fc.nat(5), { maxLength: 30 }), (delays) => {
        const sends = delays.map(
          (delay, at) =>
            `alloc out, r1 / move ${at}, r1.0 / move @1, r2 / send.delay r1, r2, ${delay}`,
        );
        const { machine } = start(program(".predicate out(int) linear", sends.join(" / ")));
        settle(machine);
        const order = [...delays.keys()].sort((a, b) => delays[a] - delays[b]);
        expect(machine.query("out", { node: 1 }).map(({ fields }) => fields[0])).toEqual(order);
      }),
      { numRuns: 30 },
    );
  });

  it("counts wasted time", () => {
    const { machine } = start(filling("int", "call wastetime, r1, 50"), { timeLimit: 20 });
    expect([machine.run().status, machine.run().status, machine.query("out")]).toEqual([
      "waiting",
      "waiting",
      [],
    ]);
    machine.timeLimit = Infinity;
    expect([settle(machine), machine.time]).toEqual(["0 out(0) 1", 50]);
  });
});

describe("a program that grows without end", () => {
  const forever = (type, code) =>
    program(
      `.predicate a(${type}) linear / .predicate b(${type}) linear`,
      "alloc a, r1 / send r1, r1",
      `.rule (a) / iter a, r0, end, consume / remove r0 / alloc a, r1 / ${code} / send r1, r1 / next / end: return`,
    );
  const recursing = (code) =>
    program("", "move nil, r1 / callf again", `.function again / ${code} / callf again`);
  const limits = {
    maxFacts: 500,
    maxCells: 5000,
    maxValueSize: 1000,
    maxNodes: 100,
    maxStack: 2000,
  };

  it.each([
    ["facts", forever("", "alloc b, r2 / send r2, r2"), "fact-limit", "maxFacts"],
    ["messages", forever("", "alloc b, r2 / move @1, r3 / send r2, r3"), "fact-limit", "maxFacts"],
    ["delayed facts", forever("", "alloc b, r2 / send.delay r2, r2, 9"), "fact-limit", "maxFacts"],
    ["nodes", forever("", "new.node r2"), "node-limit", "maxNodes"],
    ["a list", forever("[int]", "cons [int], 1, r0.0, r1.0"), "memory-limit", "maxValueSize"],
    [
      "lists",
      forever("[int]", "cons [int], 1, r0.0, r1.0 / alloc b, r2 / move r1.0, r2.0 / send r2, r2"),
      "memory-limit",
      "maxCells",
    ],
    [
      "a string",
      forever(
        "string",
        'call concatenate, r2, r0.0, "x" / call concatenate, r2, r2, r2 / move r2, r1.0',
      ),
      "memory-limit",
      "maxValueSize",
    ],
    ["a shared tree", recursing("cons [int], r1, r1, r1"), "memory-limit", "maxValueSize"],
    ["the stack", recursing("push.regs"), "stack-limit", "maxStack"],
    [
      "lists on the stack",
      recursing("push / call degeneratevector, r1, 900, 8 / move r1, stack[0]"),
      "memory-limit",
      "maxCells",
    ],
    [
      "open blocks",
      program("", "callf again", ".function again / reset.linear end / callf again / end:"),
      "stack-limit",
      "maxStack",
    ],
  ])("in %s meets a limit", (_, source, code, name) => {
    const fault = faultOf(source, limits);
    expect(fault.code).toBe(code);
    expect(fault.message).toMatch(new RegExp(`more than ${limits[name]} .*the limit ${name}`));
  });

  it("is not one that only runs long", () => {
    const { machine } = start(forever("[int]", "cons [int], 1, nil, r1.0"), {
      maxFacts: 4,
      maxCells: 4,
    });
    expect(machine.run(50_000)).toEqual({ status: "budget" });
  });
});

it("finds a fact among many without looking at the others", () => {
  const table = new Table();
  const key = [{ field: 0, path: [], isNonNil: false }];
  for (let value = 0; value < 5000; value++) table.add(new Fact(undefined, [value / 2]));
  for (let value = 0; value < 5000; value += 2) table.remove(table.find(key, [value / 2]));
  expect([0.5, 1, 2400.5].map((value) => table.candidates(key, [value]).size)).toEqual([1, 0, 1]);
});

it("gives the same answers through an index as by a scan", () => {
  const source = program(
    ".predicate item(int, [int]) linear / .predicate take(int) linear",
    "",
    `.rule (take) / iter take, r0, end, consume / remove r0
      iter item, r1, skip, consume, .1 = [r0.0 | nonnil] / remove r1 / return.derived / skip: next / end: return`,
  );
  const { bytes } = assemble(source);
  const change = fc.oneof(
    fc.nat(3),
    fc.array(fc.nat(3), { maxLength: 3 }),
    fc.array(fc.nat(3), { minLength: 2, maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.array(change, { minLength: 100, maxLength: 200 }), (changes) => {
      const machine = createMachine(bytes);
      const items = [];
      changes.forEach((value, id) => {
        if (Array.isArray(value)) {
          items.push([id, value]);
          machine.addFact(0, "item", [id, value]);
        } else {
          const at = items.findIndex(([, list]) => list.length > 1 && list[0] === value);
          if (at >= 0) items.splice(at, 1);
          machine.addFact(0, "take", [value]);
        }
        machine.run();
      });
      expect(machine.query("item").map(({ fields }) => fields)).toEqual(items);
    }),
    { numRuns: 30 },
  );
});

it("builds a ring", () => {
  expect(dumpOf(example("ring"), { args: ["2"] })).toBe(
    "0 !next(@1) visited(0) 1 !next(@0) visited(1)",
  );
});

it("ends any code in a stop reason, and restores it anywhere", () => {
  const options = { args: ["1", "2"], maxValueSize: 1000, maxStack: 500 };
  fc.assert(fc.property(programs, (model) => expectRestoresEverywhere(model, options, 3)));
});

describe("a snapshot", () => {
  it.each(["shortest-paths", "countdown", "ring"])(
    "of %s continues the same at every step",
    (name) => {
      expectRestoresEverywhere(assemble(example(name)).bytes, { args: ["3"] });
    },
  );

  it("keeps the facts that a retraction has put in doubt", () => {
    let { machine } = start(REACH);
    machine.addFact(0, "source");
    for (const [from, to] of ["01", "12", "21", "03", "34", "43", "04"])
      machine.addFact(+from, "edge", [+to]);
    settle(machine);
    for (const to of [1, 3]) machine.retractFact(0, "edge", [to]);
    while (machine.step().status === "budget") {
      const snapshot = machine.snapshot();
      machine = start(REACH).machine;
      machine.restore(snapshot);
    }
    expect(machine.query("reach").map(({ node, count }) => [node, count])).toEqual([
      [0, 1],
      [3, 1],
      [4, 2],
    ]);
  });

  const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));

  it("of version 1 still restores", () => {
    const machine = createMachine(stored("paths.m"));
    machine.restore(stored("paths.1.snapshot"));
    expect(machine.steps).toBe(70);
    settle(machine);
    expect(machine.query("distance").map(({ fields }) => fields[0])).toEqual([0, 5, 2, 6]);
  });

  it("that is forged is refused, or runs to a stop", () => {
    const good = stored("paths.1.snapshot");
    fc.assert(
      fc.property(
        fc.integer({ min: 29, max: good.length - 5 }),
        fc.oneof(fc.nat(12), fc.nat(255)),
        (at, byte) => {
          const bytes = Buffer.from(good).fill(byte, at, at + 1);
          bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
          const machine = createMachine(stored("paths.m"));
          try {
            machine.restore(bytes);
          } catch (error) {
            expect(error).toBeInstanceOf(DecodeError);
            return;
          }
          expect(machine.run(1000).status).toMatch(/halted|fault|budget/);
          expect(machine.dump()).toMatch(/^\d/);
        },
      ),
    );
  });
});

it("serves a debugger", () => {
  const assembly = assemble(example("shortest-paths"));
  const timeline = new Timeline((host) => createMachine(assembly, host));
  const { machine } = timeline;
  const pc = machine.labels().get("distance");
  machine.breakpoints.add(pc);
  expect(timeline.forward()).toEqual({ status: "breakpoint", pc });
  expect(machine.registers().r0).toBe("distance(0)");
  const { text, scope, line } = machine.locate(pc);
  expect([text, scope]).toEqual([expect.stringMatching(/^iter edge, r1, 0x/), "distance"]);
  expect(example("shortest-paths").split("\n")[line - 1]).toContain("iter edge, r1, end");
  timeline.forward();
  expect([machine.state().running, timeline.backToBreakpoint(), machine.state().running]).toEqual([
    1,
    true,
    0,
  ]);
});
