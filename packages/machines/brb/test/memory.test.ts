import { spawnSync } from "node:child_process";
import { command } from "#testing/command";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createMachine, DecodeError, parse } from "../src/index.js";
import { ENGINES, run } from "./running.js";

/** Fills `n` cells with their indexes, and prints the last. */
const FILL = `@main(n: int) {
  one: int = const 1; i: int = const 0; cells: ptr<int> = alloc n;
.loop:
  cell: ptr<int> = ptradd cells i; store cell i; i: int = add i one;
  more: bool = lt i n; br more .loop .done;
.done:
  last: int = load cell; print last; free cells;
}`;

describe("where address space is scarce", () => {
  it
    .runIf(process.platform === "linux")
    .each([[[]], ...ENGINES.map((name) => [["--engine", name]])])(
    "vm run %j gives the same results",
    (flags) => {
      const line = [
        process.execPath,
        command,
        "run",
        "-s",
        "brb",
        "-p",
        ...flags,
        "-",
        "--",
        "1000000",
      ];
      const script = ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", ...line];
      expect(spawnSync("sh", script, { input: FILL, encoding: "utf8" })).toMatchObject({
        status: 0,
        stdout: "999999\n",
        stderr: "total_dyn_inst: 5000006\n",
      });
    },
  );

  it("the heap and the compiler each ask for WebAssembly memory once", () => {
    const memory = vi.spyOn(WebAssembly, "Memory").mockImplementation(function () {
      throw new RangeError("could not allocate memory");
    });
    onTestFinished(() => memory.mockRestore());
    const { machine } = run(FILL, { engine: "compiled", args: [500_000] }, 1000);
    machine.restore(machine.snapshot());
    machine.breakpoints.add(machine.labels().get("main.done"));
    expect([machine.run().status, machine.compiledSteps]).toEqual(["breakpoint", 0]);
    expect(memory).toHaveBeenCalledTimes(2);
  });
});

describe("a large heap", () => {
  const CELLS = 4_000_000;

  it("is stored and restored without a second copy", () => {
    const { machine } = run(FILL, { args: [CELLS] }, 1000);
    const before = process.memoryUsage().arrayBuffers;
    const snapshot = machine.snapshot();
    machine.restore(snapshot);
    expect(snapshot.length).toBeGreaterThan(9 * CELLS);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1.1 * snapshot.length);
  });

  it("is refused by a machine with a lower limit, which stays as it was", () => {
    const snapshot = run(FILL, { args: [CELLS] }, 1000).machine.snapshot();
    const machine = createMachine(parse(FILL), {}, { args: [10], maxHeapBytes: 1000 });
    machine.run(20);
    const before = machine.snapshot();
    expect(() => machine.restore(snapshot)).toThrow(DecodeError);
    expect(machine.snapshot()).toEqual(before);
  });
});
