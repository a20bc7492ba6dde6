import { damaged } from "#testing/bytes";
import { crc32, DecodeError } from "@vm/binary";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createMachine, memoryHost, parse, toBrb } from "../src/index.js";
import { loopsOfCalls, programs } from "./programs.js";
import { ENGINES, run } from "./running.js";

function start(program, options) {
  const host = memoryHost();
  const machine = createMachine(program, host, options);
  const advance = (budget) => {
    const stop = machine.run(budget);
    const { steps, pc } = machine;
    return {
      stop,
      steps,
      pc,
      registers: machine.registers(),
      state: machine.state(),
      variables: machine
        .frames()
        .slice(0, 3)
        .map((_, frame) => machine.variables(frame)),
      snapshot: Buffer.from(machine.snapshot()).toString("base64"),
      output: host.text(),
    };
  };
  return { machine, host, advance };
}

const budgets = fc.array(fc.oneof(fc.nat(3), fc.nat(300), fc.nat(3000)), {
  minLength: 1,
  maxLength: 8,
});
const limits = fc.record(
  {
    maxCallDepth: fc.nat(12),
    maxHeapBytes: fc.nat(8000),
    maxStackBytes: fc.integer({ min: 65_000, max: 70_000 }),
  },
  { requiredKeys: [] },
);

/** Compiled code makes a call only where the limits leave room for many more. */
const roomyLimits = fc.record({ maxCallDepth: fc.nat(2000), maxHeapBytes: fc.nat(8000) });

describe("the compiled engine", () => {
  it.each([
    ["well-typed", programs({ mistakes: 0 }), limits, 7],
    ["ill-typed", programs({ mistakes: 3 }), limits, 7],
    ["inlined", loopsOfCalls(), roomyLimits, 4],
  ])(
    "equals the interpreter on %s programs, wherever a budget stops it",
    (_, arbitrary, settings, faultCount) => {
      const totals = { steps: 0, compiled: 0 };
      const faults = new Set();
      fc.assert(
        fc.property(arbitrary, budgets, settings, (program, slices, options) => {
          const [reference, compiled] = ENGINES.map((engine) =>
            start(program, { ...options, engine }),
          );
          for (const budget of [...slices, 5000]) {
            const expected = reference.advance(budget);
            expect(compiled.advance(budget)).toEqual(expected);
            if (expected.stop.fault) faults.add(expected.stop.fault.code);
          }
          totals.steps += compiled.machine.steps;
          totals.compiled += compiled.machine.compiledSteps;
        }),
      );
      // The comparison would prove nothing if the interpreter had done the work on both sides.
      expect(totals.compiled / totals.steps).toBeGreaterThan(0.5);
      expect(faults.size).toBeGreaterThanOrEqual(faultCount);
    },
  );

  it("gives a small allocation no cell of an earlier one", () => {
    const source = `@main { n: int = const 2; p: ptr<int> = alloc n; store p n; free p;
      q: ptr<int> = alloc n; x: int = load q; }`;
    expect(run(source, { engine: "compiled" }).stop.fault.message).toMatch(/^uninitialized cell/);
  });

  it("holds small allocations in used memory to the limit", () => {
    const three = "p: ptr<int> = alloc n; q: ptr<int> = alloc n; r: ptr<int> = alloc n;";
    const source = `@main { n: int = const 1; ${three} free r; free q; free p;
      n: int = const 64; p: ptr<int> = alloc n; free p; n: int = const 20; ${three} }`;
    const { stop } = run(source, { engine: "compiled", maxHeapBytes: 620 });
    expect(stop.fault.message).toMatch(/^out of memory.* `r: /);
  });

  it("keeps within the native stack in a recursion that has many inlined calls", () => {
    const source = `@main { call @f; } @f { ${"call @g; ".repeat(100)} call @f; } @g {}`;
    const { stop, machine } = run(source, { engine: "compiled", maxCallDepth: 20_000 });
    expect(stop.fault.code).toBe("stack-overflow");
    expect(machine.compiledSteps / machine.steps).toBeGreaterThan(0.9);
  });

  it.each([
    ["free p;", "use-after-free"],
    ["call @drop p;", "use-after-free"],
    ["free gap; n: int = load p; big: ptr<int> = alloc many; store p many;", "memory-leak"],
  ])("looks at an allocation again after `%s`", (change, code) => {
    const source = `@drop(p: ptr<int>) { free p; }
      @main { n: int = const 9; many: int = const 99999; one: int = const 1; zero: int = const 0;
        gap: ptr<int> = alloc n; p: ptr<int> = alloc one; store p n;
        .down: n: int = load p; n: int = sub n one; store p n;
          more: bool = gt n zero; br more .down .done;
        .done: n: int = load p; ${change} n: int = load p; print n; }`;
    const [reference, compiled] = ENGINES.map((engine) =>
      start(parse(source), { engine }).advance(),
    );
    expect(compiled).toEqual(reference);
    expect(compiled.stop.fault.code).toBe(code);
  });

  it("forgets an inlined function's variables between its calls", () => {
    const source = `
      @main { set: bool = const true; .again: call @f set; set: bool = not set; jmp .again; }
      @f(set: bool) { br set .set .use; .set: x: int = const 7; .use: print x; }`;
    const { stop, output, machine } = run(source, { engine: "compiled" }, 1000);
    expect([output, stop.fault.code]).toEqual(["7\n", "undefined-variable"]);
    expect(machine.compiledSteps).toBeGreaterThan(5);
  });
});

describe("a snapshot", () => {
  const engine = fc.constantFrom(...ENGINES);

  it("continues as the run would have, on either engine", () => {
    fc.assert(
      fc.property(
        programs({ mistakes: 0 }),
        fc.nat(600),
        engine,
        engine,
        (program, budget, first, second) => {
          const original = start(program, { engine: first });
          const before = original.advance(budget).output;
          const snapshot = original.machine.snapshot();
          const copy = start(program, { engine: second });
          const discarded = copy.advance(400).output;
          copy.machine.restore(snapshot);
          expect(copy.machine.snapshot()).toEqual(snapshot);
          const { output, ...rest } = copy.advance(2000);
          expect({ ...rest, output: before + output.slice(discarded.length) }).toEqual(
            original.advance(2000),
          );
        },
      ),
    );
  });

  it("that is damaged is refused or runs safely, even with a right checksum", () => {
    const cases = programs({ mistakes: 0 }).chain((program) => {
      const snapshot = run(program, { engine: "interpreter" }, 200).machine.snapshot();
      return fc.tuple(
        fc.constant(program),
        fc.array(damaged(fc.constant(snapshot)), { minLength: 5 }),
      );
    });
    fc.assert(
      fc.property(cases, ([program, snapshots]) => {
        for (const bytes of snapshots.filter(({ length }) => length >= 4)) {
          Buffer.from(bytes.buffer).writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
          const { machine, advance } = start(program, { engine: "compiled" });
          try {
            machine.restore(bytes);
          } catch (error) {
            expect(error).toBeInstanceOf(DecodeError);
            expect(machine.steps).toBe(0);
          }
          expect(["halted", "fault", "budget"]).toContain(advance(1000).stop.status);
        }
      }),
      { numRuns: 60 },
    );
  });
});

describe("a BRB file", () => {
  it("runs as the program that it was made from", () => {
    fc.assert(
      fc.property(programs({ modern: false, mistakes: 0 }), (program) => {
        const [fromSource, fromFile] = [program, toBrb(program)].map((each) => {
          const { stop, output, steps } = run(each, { engine: "interpreter" }, 2000);
          return { status: stop.status, fault: stop.fault?.code, output, steps };
        });
        expect(fromFile).toEqual(fromSource);
      }),
    );
  });
});
