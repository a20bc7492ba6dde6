import { thrownBy } from "#testing/bytes";
import { Source } from "@vm/asm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { assemble, createMachine, format, memoryHost, parse } from "../src/index.js";
import { programs } from "./programs.js";
import { ENGINES } from "./running.js";

const SQUARES = `@main(n: int) {
  one: int = const 1; spare: int = add n n; i: int = const 0; sum: int = const 0;
.loop:
  square: int = call @square i; sum: int = add sum square; i: int = add i one;
  odd: bool = lt i one; br odd .never .on;
.never:
  print i;
.on:
  more: bool = lt i n; br more .loop .done;
.done:
  print sum;
}
@square(x: int): int { y: int = mul x x; ret y; }
@unused { nop; }`;

function start(program, options, ...labels) {
  const host = memoryHost();
  const machine = createMachine(
    typeof program === "string" ? parse(program) : program,
    host,
    options,
  );
  for (const label of labels) machine.breakpoints.add(machine.labels().get(label));
  return { machine, host };
}

function valuesOf(machine, frame) {
  return Object.fromEntries(machine.variables(frame).map(({ name, value }) => [name, value]));
}

describe.each(ENGINES)("on the %s engine", (engine) => {
  it("loses none of 100,000 lines when write throws once", () => {
    const source = `@main(n: int) { one: int = const 1; i: int = const 0;
      .loop: print i; i: int = add i one; more: bool = lt i n; br more .loop .done; .done: }`;
    const kept = memoryHost();
    let calls = 0;
    const write = (bytes) => {
      if (++calls === 2) throw new Error("the disk is full");
      kept.write(bytes);
    };
    const machine = createMachine(parse(source), { write }, { engine, args: [100_000] });
    expect(() => machine.run()).toThrow("the disk is full");
    expect(machine.steps).toBeLessThan(100_000);
    expect([machine.run(), machine.steps]).toEqual([{ status: "halted" }, 400_002]);
    expect(kept.text()).toBe(Array.from({ length: 100_000 }, (_, i) => `${i}\n`).join(""));
  });

  it("shows dead variables that no loop assigns, and those of the current block", () => {
    const { machine } = start(SQUARES, { engine, args: [100] }, "main.done");
    machine.breakpoints.add(machine.labels().get("main.never") - 1);
    machine.run();
    const lasting = { n: 100n, one: 1n, spare: 200n };
    expect(valuesOf(machine)).toEqual({ ...lasting, i: 1n, sum: 0n, square: 0n, odd: false });
    machine.breakpoints.delete(machine.pc);
    machine.run();
    expect(valuesOf(machine)).toEqual({ ...lasting, sum: 328_350n });
    expect(machine.registers()).toEqual({ sum: 328_350n });
  });

  it("gives each call its own variables, and obeys a changed constant", () => {
    const { machine, host } = start(SQUARES, { engine, args: [100] }, "square");
    machine.run();
    expect(machine.frames().map(({ name, line }) => [name, line])).toEqual([
      ["square", 13],
      ["main", 4],
    ]);
    machine.setVariable("x", 5);
    machine.setVariable("one", 40n, 1);
    machine.breakpoints.clear();
    machine.run();
    expect(host.text()).toBe(`${5 * 5 + 40 * 40 + 80 * 80}\n`);
  });

  it("shows a recursive function's dead variables until it makes a call", () => {
    const source = `@main(n: int) {
      one: int = const 1; last: bool = le n one; br last .base .deeper;
      .base: ret;
      .deeper: less: int = sub n one; call @main less; print n; }`;
    const { machine } = start(source, { engine, args: [3] }, "main.base");
    machine.run();
    expect([0, 1, 2].map((frame) => valuesOf(machine, frame))).toEqual([
      { n: 1n, one: 1n, last: true },
      { n: 2n },
      { n: 3n },
    ]);
  });

  it("moves pc within its function only, and forgets what was not shown", () => {
    const { machine } = start(SQUARES, { engine, args: [100] }, "main.done");
    machine.run();
    const [never, square] = ["main.never", "square"].map((name) => machine.labels().get(name));
    for (const pc of [square, square - 1, 1000]) {
      expect(() => machine.setRegister("pc", pc)).toThrow(`pc cannot go to address ${pc}`);
    }
    machine.setRegister("pc", never);
    expect(machine.run().fault).toMatchObject({ code: "undefined-variable", line: 7 });
  });
});

describe("setVariable", () => {
  const source = `@main(i: int, f: float, b: bool, c: char) {
    p: ptr<int> = alloc i; u: float = undef; print i f b c u; free p; }`;
  const stopped = () => {
    const run = start(source, { args: [1, 1, true, "a"] });
    run.machine.run(2);
    return run;
  };

  it("takes a value of the variable's type", () => {
    const { machine, host } = stopped();
    const values = { i: -(2n ** 63n), f: 2n, b: false, c: "é", u: 0.5 };
    for (const [name, value] of Object.entries(values)) machine.setVariable(name, value);
    expect(machine.run()).toEqual({ status: "halted" });
    expect(host.text()).toBe(
      "-9223372036854775808 2.00000000000000000 false é 0.50000000000000000\n",
    );
  });

  it.each([
    ["i", 1.5, "i takes an int, but not 1.5"],
    ["i", 2n ** 63n, "i takes an int, but not 9223372036854775808"],
    ["i", true, "i takes an int, but not true"],
    ["f", "1", 'f takes a float, but not "1"'],
    ["b", 1, "b takes a bool, but not 1"],
    ["c", "ab", 'c takes a char, but not "ab"'],
    ["u", true, "u takes a float, but not true"],
    ["p", 0, "the variable p cannot be set"],
  ])("refuses to set %s to %s", (name, value, message) => {
    const error = thrownBy(() => stopped().machine.setVariable(name, value));
    expect([error.name, error.message]).toEqual(["OptionError", message]);
  });
});

describe("compiled code", () => {
  it.each(["unused", "main.never", "main.done"])(
    "runs the loop with a breakpoint at %s",
    (label) => {
      const { machine } = start(SQUARES, { args: [1_000_000] }, label);
      expect(machine.run().status).toBe(label === "main.done" ? "breakpoint" : "halted");
      expect(machine.compiledSteps / machine.steps).toBeGreaterThan(0.99);
    },
  );

  it("is kept through a restore", () => {
    const { machine } = start(SQUARES, { args: [1_000_000] });
    machine.run(100_000);
    const { compiledSteps } = machine;
    machine.restore(machine.snapshot());
    machine.run(1000);
    expect(machine.compiledSteps - compiledSteps).toBeGreaterThan(900);
  });

  it("equals the interpreter under any breakpoints, edits and restores", () => {
    const move = fc.record({ budget: fc.nat(400), kind: fc.nat(4), pick: fc.nat() });
    const totals = { hits: 0, compiled: 0 };
    const play = (program, moves, engine) => {
      const { machine, host } = start(program, { engine });
      const addresses = [...machine.labels().values()];
      let saved = machine.snapshot();
      const seen = moves.map(({ budget, kind, pick }) => {
        const stop = machine.run(budget);
        const address = addresses[pick % addresses.length];
        const integers = machine.variables().filter(({ value }) => typeof value === "bigint");
        const isOwn = machine.locate(address).scope === machine.frames()[0].name;
        if (kind === 0) machine.breakpoints.add(address);
        if (kind === 1 && isOwn) machine.setRegister("pc", address);
        if (kind === 2 && integers[0])
          machine.setVariable(integers[pick % integers.length].name, 3);
        if (kind === 3) saved = machine.snapshot();
        if (kind === 4) machine.restore(saved);
        totals.hits += Number(stop.status === "breakpoint");
        return [stop, machine.steps, host.text(), Buffer.from(machine.snapshot()).toString("hex")];
      });
      totals.compiled += machine.compiledSteps;
      return seen;
    };
    fc.assert(
      fc.property(programs({ mistakes: 0 }), fc.array(move, { minLength: 6 }), (program, moves) => {
        expect(play(program, moves, "compiled")).toEqual(play(program, moves, "interpreter"));
      }),
    );
    expect(totals.hits).toBeGreaterThan(10);
    expect(totals.compiled).toBeGreaterThan(1000);
  });
});

describe("an assembly", () => {
  it("runs as its parsed source does", () => {
    const source = new Source(SQUARES, "squares.bril");
    const [assembled, parsed] = [assemble(source), parse(source)].map((program) => {
      const { machine } = start(program, { args: [3] }, "square");
      machine.run();
      return [machine.frames(), valuesOf(machine), machine.labels(), machine.snapshot()];
    });
    expect(assembled).toEqual(parsed);
    expect(parsed[0][1]).toEqual({ name: "main", pc: 4, file: "squares.bril", line: 4, column: 3 });
    expect(parsed[1]).toEqual({ x: 0n });
  });

  it("has a source map that fits its bytes", () => {
    fc.assert(
      fc.property(programs({ modern: false, mistakes: 0 }), (program) => {
        const assembly = assemble(format(program));
        const { bytes, sourceMap } = assembly;
        const [mapped, named] = [
          createMachine(bytes, {}, { sourceMap }),
          createMachine(assembly),
        ].map((machine) => {
          const stop = machine.run(500);
          return [
            stop.fault?.line,
            machine.frames(),
            [...sourceMap.lines.keys()].map((pc) => machine.locate(pc).next),
          ];
        });
        expect(mapped).toEqual(named);
      }),
    );
  });

  it("has a source map that another program refuses", () => {
    const { sourceMap } = assemble(SQUARES);
    expect(() => createMachine(assemble("@main { nop; }").bytes, {}, { sourceMap })).toThrow(
      "sourceMap is of another program: there is no instruction at 1",
    );
  });
});
