import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { command, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const PRIMES = "packages/machines/brb/examples/primes.bril";
const scratch = scratchFolder();
const endless = scratch.write("endless.bril", "@main { x: int = const 1; .a: print x; jmp .a; }");

function runWithReport(args, options) {
  const path = scratch.path("report.json");
  const result = vm(["run", "--report", path, ...args], options);
  return { ...result, report: JSON.parse(readFileSync(path, "utf8")) };
}

it.each([[[]], [["--engine", "interpreter"]], [["--engine", "compiled"]]])(
  "runs with %j",
  (flags) => {
    expect(runWithReport([PRIMES, "-p", ...flags, "--", "30"])).toMatchObject({
      status: 0,
      stdout: "10 29\n",
      stderr: "total_dyn_inst: 577\n",
      report: { system: "brb", status: "halted", steps: 577 },
    });
  },
);

it("runs a binary from standard input", () => {
  const input = vm(["asm", PRIMES]).bytes;
  expect(vm(["run", "-", "--", "100"], { input }).stdout).toBe("25 97\n");
});

it("exits with 3 for a fault, and reports it", () => {
  expect(runWithReport([PRIMES, "--", "-5"])).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/fault: cannot allocate -5 cells \(in @main, line 6/),
    report: {
      status: "fault",
      steps: 4,
      fault: { pc: 3, message: expect.stringContaining("@main") },
    },
  });
});

it("exits with 4 when the budget is spent, and reports exact values", () => {
  const input = `@main {
    a: int = const 9007199254740993; b: int = const -7; c: float = const 0; c: float = fdiv c c;
    print a b c;
  }`;
  expect(runWithReport(["-", "--max-steps", "4"], { input })).toMatchObject({
    status: 4,
    stdout: "",
    report: { status: "budget", steps: 4, registers: { a: "9007199254740993", b: -7, c: "NaN" } },
  });
});

it("traces on standard error", () => {
  const { stdout, stderr } = vm(["run", endless, "--trace", "--max-steps", "2"]);
  expect(stdout).toBe("1\n");
  expect(stderr).toMatch(/^ +0 {2}main 0x0000 +x: int = const 1\n +1 {2}main 0x\d+ +print x\n/);
});

it("adds a report to standard output when that is a file", () => {
  const path = scratch.path("both");
  const descriptor = openSync(path, "w");
  const args = [command, "run", endless, "--max-steps", "2", "--report", "/dev/fd/1"];
  spawnSync(process.execPath, args, { stdio: ["ignore", descriptor, "ignore"] });
  closeSync(descriptor);
  expect(readFileSync(path, "utf8")).toMatch(/^1\n\{\n {2}"system": "brb"/);
});

it("ends quietly when nobody reads its output", async () => {
  const child = spawn(process.execPath, [command, "run", endless]);
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect([...(await once(child, "close")), errors]).toEqual([0, null, ""]);
});

it("lists a system's own options", () => {
  expect(vm(["run", "-s", "brb", "--help"]).stdout).toContain("--max-call-depth <n>");
  expect(vm(["run", "--help", "-s", "brb"]).stdout).toContain("--max-call-depth <n>");
  expect(vm(["run", "--help"]).stdout).not.toContain("--max-call-depth");
});

it.each([
  [[], "@main takes 1 argument (limit: int), but got 0"],
  [["30"], "a program's arguments go after --"],
  [["--max-steps", "ten"], "Expected a whole number"],
  [["--engine", "jit"], "Allowed choices are interpreter, compiled"],
  [["--max-heap-bytes", "1e15", "--", "30"], "maxHeapBytes must be an integer from"],
])("exits with 2 for %j", (args, message) => {
  expect(vm(["run", PRIMES, ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
