import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { createMachine, memoryHost, OptionError, parse } from "../src/index.js";
import { ENGINES, run } from "./running.js";

const COUNT_DOWN = `
@main(n: int) { r: int = call @depth n; print r; }
@depth(n: int): int {
  zero: int = const 0; one: int = const 1;
  done: bool = eq n zero;
  br done .base .deeper;
.base: ret zero;
.deeper:
  n: int = sub n one; r: int = call @depth n; r: int = add r one; ret r;
}`;

/** Keeps `n` allocations of growing sizes alive, frees every other one on the way, and sums them. */
const CHURN = `
@main(n: int) {
  zero: int = const 0; one: int = const 1;
  table: ptr<ptr<int>> = alloc n; i: int = const 0;
.fill:
  slot: ptr<ptr<int>> = ptradd table i; i: int = add i one;
  waste: ptr<int> = alloc i; kept: ptr<int> = alloc one;
  store waste zero; store kept i; store slot kept; free waste;
  more: bool = lt i n; br more .fill .sum;
.sum:
  i: int = sub i one; slot: ptr<ptr<int>> = ptradd table i;
  kept: ptr<int> = load slot; value: int = load kept; free kept;
  zero: int = add zero value; more: bool = ge i one; br more .sum .done;
.done:
  free table; print zero;
}`;

describe.each(ENGINES)("the %s engine", (engine) => {
  const outputOf = (body) => run(`@main { ${body} }`, { engine }).output;

  it("wraps at 64 bits", () => {
    const body = `x: int = const 9223372036854775807; one: int = const 1; three: int = const 3; minus: int = const -1;
      least: int = add x one; product: int = mul x three; quotient: int = div least minus; print least product quotient;`;
    expect(outputOf(body)).toBe("-9223372036854775808 9223372036854775805 -9223372036854775808\n");
  });

  it.each([
    ["1e21", "1.00000000000000000e+21"],
    ["1e10", "1.00000000000000000e+10"],
    ["1e-20", "9.99999999999999945e-21"],
    ["9999999999.999998", "9.99999999999999809e+9"],
    ["0.000003814697265625", "0.00000381469726563"],
    ["-0.0", "-0.00000000000000000"],
    ["-1e999", "-Infinity"],
    ["nan", "NaN"],
  ])("prints the float %s as %s", (literal, text) => {
    expect(outputOf(`x: float = const ${literal}; print x;`)).toBe(`${text}\n`);
  });

  it("gives every NaN the same bits", () => {
    const body = "z: float = const 0; n: float = fdiv z z; b: int = float2bits n; print b;";
    expect(outputOf(body)).toBe(`${0x7ff8000000000000n}\n`);
  });

  it("runs phis one after another", () => {
    const body = `.entry: a: int = const 0; b: int = const 1; again: bool = const false;
      .loop: x: int = phi a .entry y .loop; y: int = phi b .entry x .loop; print x y;
      again: bool = not again; br again .loop .end; .end:`;
    expect(outputOf(body)).toBe("0 1\n1 1\n");
  });

  it.each([
    ["z: int = const 0; z: int = div one z;", "division-by-zero", "division by zero"],
    ["print lost;", "undefined-variable", "undefined variable lost"],
    ["b: bool = not one;", "type-mismatch", "one must be a bool, but is an int"],
    [
      "x: int = load p;",
      "uninitialized-read",
      "uninitialized cell: p points to offset 0 of 1 cell",
    ],
    [
      "q: ptr<int> = ptradd p one; store q one;",
      "out-of-bounds",
      "out of bounds: q points to offset 1 of 1 cell",
    ],
    [
      "far: int = const 4294967296; q: ptr<int> = ptradd p far; store q one;",
      "out-of-bounds",
      "offset 4294967296",
    ],
    [
      "free p; q: ptr<int> = alloc one; store p one;",
      "use-after-free",
      "p points to memory that was freed",
    ],
    ["free p; free p;", "double-free", "p was freed already"],
    ["z: int = const 0; q: ptr<int> = alloc z;", "invalid-allocation", "cannot allocate 0 cells"],
    [
      "n: int = const 4000000000; q: ptr<int> = alloc n;",
      "out-of-memory",
      "no room for 4000000000 cells",
    ],
  ])("faults at %s", (line, code, reason) => {
    const source = `@main { call @work; }\n@work { one: int = const 1; p: ptr<int> = alloc one; print one;\n${line} }`;
    const { machine, stop, output, steps } = run(source, { engine });
    const statements = line.split(/; ?/).slice(0, -1);
    expect(stop.fault).toEqual({
      code,
      pc: machine.pc,
      line: 3,
      message: expect.stringContaining(reason),
    });
    expect(stop.fault.message).toContain(`(in @work, line 3, at \`${statements.at(-1)}\`)`);
    expect({ output, steps }).toEqual({ output: "1\n", steps: 4 + statements.length });
    expect(machine.run()).toBe(stop);
  });

  it("blames a leak on its alloc", () => {
    const { stop } = run("@main { n: int = const 1;\np: ptr<int> = alloc n; }", { engine });
    expect(stop.fault).toMatchObject({
      code: "memory-leak",
      message: expect.stringContaining("line 2"),
    });
  });

  it("recurses 100,000 deep", () => {
    const { output, steps } = run(COUNT_DOWN, { engine, args: [100_000] });
    expect({ output, steps }).toEqual({ output: "100000\n", steps: 2 + 8 * 100_000 + 5 });
  });

  it("faults on endless recursion at the same depth", () => {
    const { machine, stop, steps } = run("@main { call @main; }", { engine });
    expect(stop.fault.code).toBe("stack-overflow");
    expect({ steps, depth: machine.state().callDepth }).toEqual({
      steps: 1_000_001,
      depth: 1_000_000,
    });
  });

  it("stops on the exact step, and goes on", () => {
    const host = memoryHost();
    const machine = createMachine(parse(COUNT_DOWN), host, { engine, args: [50_000] });
    expect(machine.run(123_457)).toEqual({ status: "budget" });
    expect(machine.steps).toBe(123_457);
    expect(machine.run(400_007 - 123_457 - 1)).toEqual({ status: "budget" });
    expect(machine.run(1)).toEqual({ status: "halted" });
    expect(host.text()).toBe("50000\n");
  });

  it("keeps cells whole as the heap grows and is compacted", () => {
    expect(run(CHURN, { engine, args: [5000] })).toMatchObject({
      stop: { status: "halted" },
      output: "12502500\n",
    });
  });

  it("delivers output in bounded pieces while the guest runs", () => {
    const sizes = [];
    const program = parse("@main { x: int = const 123456789; .again: print x; jmp .again; }");
    createMachine(program, { write: (bytes) => sizes.push(bytes.length) }, { engine }).run(200_001);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(1_000_000);
    expect(Math.max(...sizes)).toBeLessThan(70_000);
  });

  it("runs a function that is too large to compile", () => {
    const lines = Array.from(
      { length: 5000 },
      (_, index) => `v${index + 1}: int = add v${index} v0;`,
    );
    const source = `@main { n: int = const 1; n: int = call @big n; print n; } @big(v0: int): int { ${lines.join("\n")} ret v5000; }`;
    expect(run(source, { engine }).output).toBe("5001\n");
  });
});

describe("createMachine", () => {
  const ECHO = "@main(i: int, f: float, b: bool, c: char) { print i f b c; }";

  it("reads main's arguments exactly", () => {
    expect(run(ECHO, { args: ["9007199254740993", "-0", "true", "é"] }).output).toBe(
      "9007199254740993 -0.00000000000000000 true é\n",
    );
    expect(run(ECHO, { args: ["010", 1, false, "1"] }).output).toBe(
      "10 1.00000000000000000 false 1\n",
    );
  });

  it.each([
    [{ args: [1] }, "@main takes 4 arguments (i: int, f: float, b: bool, c: char), but got 1"],
    [{ args: ["1.5", 1, true, "c"] }, `"1.5" is no value for @main's parameter i: int`],
    [{ args: [1, 1, "yes", "c"] }, `"yes" is no value for @main's parameter b: bool`],
    [{ maxCallDepth: -1 }, "maxCallDepth must be an integer from 0"],
    [{ engine: "fast" }, 'engine must be "compiled" or "interpreter"'],
  ])("refuses %o", (options, message) => {
    expect(() => run(ECHO, options)).toThrow(OptionError);
    expect(() => run(ECHO, options)).toThrow(message);
  });

  it("interprets where WebAssembly is forbidden", () => {
    vi.stubGlobal("WebAssembly", undefined);
    const { machine, output } = run(CHURN, { engine: "compiled", args: [2000] });
    vi.unstubAllGlobals();
    expect({ output, compiled: machine.compiledSteps }).toEqual({
      output: "2001000\n",
      compiled: 0,
    });
  });

  it("traces, stops at breakpoints and shows live variables", () => {
    const events = [];
    const program = parse("@main {\n a: int = const 2;\n b: int = mul a a;\n print b;\n}");
    const machine = createMachine(program, { trace: (event) => events.push(event) });
    machine.breakpoints.add(2);
    expect(machine.run()).toEqual({ status: "breakpoint", pc: 2 });
    expect(machine.registers()).toEqual({ b: 4n });
    expect(machine.run()).toEqual({ status: "halted" });
    expect(events).toEqual([
      { step: 0, pc: 0, scope: "main", line: 2, next: 1, text: "a: int = const 2" },
      { step: 1, pc: 1, scope: "main", line: 3, next: 2, text: "b: int = mul a a" },
      { step: 2, pc: 2, scope: "main", line: 4, text: "print b" },
    ]);
  });

  it.each(ENGINES)("restores a stored snapshot of version 1 with the %s engine", (engine) => {
    const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
    const host = memoryHost();
    const machine = createMachine(parse(stored("primes.bril")), host, { args: ["1"], engine });
    machine.restore(stored("primes.1.snapshot"));
    expect(machine.state().callStack).toEqual(["fill", "main"]);
    expect([machine.run().status, machine.steps, host.text()]).toEqual(["halted", 577, "10 29\n"]);
  });

  it("refuses the snapshot of another program", () => {
    const snapshot = createMachine(parse("@main { a: int = const 1; }")).snapshot();
    expect(() => createMachine(parse("@main { a: int = const 2; }")).restore(snapshot)).toThrow(
      "another program",
    );
  });
});
