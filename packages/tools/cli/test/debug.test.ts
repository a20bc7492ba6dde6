import { expect, it } from "vitest";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const PRIMES = "packages/machines/brb/examples/primes.bril";

function debug(script, args = ["--", "30"]) {
  const result = vm(["debug", PRIMES, ...args], { input: script.join("\n") });
  return { ...result, lines: result.stdout.replace(/ +/g, " ").trim().split("\n").slice(1) };
}

it("stops at a label, and goes back and forth", () => {
  const { status, lines } = debug(["break .found", "c", "c", "registers", "rc", "step", "back 2"]);
  expect(lines.filter((line) => /^(step|n |count )/.test(line))).toEqual([
    "step 196: 0x000e count: int = add count one line 21: count: int = add count one;",
    "step 287: 0x000e count: int = add count one line 21: count: int = add count one;",
    "count 1 0x1",
    "n 3 0x3",
    "step 196: 0x000e count: int = add count one line 21: count: int = add count one;",
    "step 197: 0x000f largest: int = id n line 22: largest: int = id n;",
    "step 195: 0x000d br prime .found .next line 19: br prime .found .next;",
  ]);
  expect(status).toBe(0);
});

it("prints the guest's output once, however often it is passed", () => {
  const { lines } = debug(["continue", "back 50", "continue"]);
  expect(lines.filter((line) => !line.startsWith("step"))).toEqual(["10 29", "halted", "halted"]);
});

it("steps back from a fault", () => {
  const { lines } = debug(["c", "back", "r"], ["--", "-1"]);
  expect(lines[0]).toMatch(/^fault invalid-allocation: /);
  expect(lines[2]).toMatch(/^step 3: 0x0003 sieve/);
  expect(lines).toContain("limit -1");
});

it("lists code with labels, breakpoints and lines", () => {
  expect(debug(["b :4", "disasm main 2"]).lines.slice(1)).toEqual([
    "main:",
    " > 0x0000 zero: int = const 0 line 3: zero: int = const 0;",
    "* 0x0001 one: int = const 1 line 4: one: int = const 1;",
  ]);
});

it("keeps to the budget", () => {
  expect(debug(["c"], ["--max-steps", "5", "--", "30"]).lines[0]).toBe("the budget is spent");
});

it("goes on after a wrong command, and says so at the end", () => {
  const { status, stderr, lines } = debug([
    "stpe",
    "b fil",
    "step many",
    "memory",
    "x 0",
    "s",
    "q",
    "s",
  ]);
  expect(stderr.split("\n")).toEqual([
    'error: unknown command "stpe"; did you mean "step"?',
    'error: "fil" is no address, label or register; did you mean "fill"?',
    'error: expected a count, found "many"',
    'error: expected "memory PLACE [N]"',
    "error: there is no memory at 0x0",
    "",
  ]);
  expect([status, lines.length]).toEqual([2, 1]);
});

it("stops on a condition, looks through the calls, and goes over and out of them", () => {
  const source = scratch.write(
    "fib.bril",
    `@main { n: int = const 6; r: int = call @fib n; print r; }
     @fib(n: int): int {
       two: int = const 2; small: bool = lt n two; br small .base .more;
     .base: ret n;
     .more:
       one: int = const 1; a: int = sub n one;
       x: int = call @fib a;
       b: int = sub n two; y: int = call @fib b;
       s: int = add x y; ret s;
     }`,
  );
  const script = [
    ...["break :5 if n == 4", "c", "bt", "frame 1", "print n * 2", "frame 0", "delete"],
    ...[
      "next 2",
      "p x",
      "rn",
      "set a = 6",
      "watch x",
      "c",
      "unwatch",
      "finish",
      "rf",
      "threads",
      "c",
    ],
  ];
  const { status, stdout } = vm(["debug", source], { input: script.join("\n") });
  const brief = stdout.replace(/0x\w+ {2}.*line (\d+):.*[;}]/g, "line $1").replace(/ +/g, " ");
  expect(brief.trim().split("\n").slice(1)).toEqual([
    "breakpoint at line 6 if n == 4",
    ...["breakpoint", "step 17: line 6"],
    ...["> #0 fib line 6", " #1 fib line 7", " #2 fib line 7", " #3 main line 1"],
    ...["> #1 fib line 7", "n * 2 = 10 0xa", "> #0 fib line 6"],
    ...["step 52: line 8", "x = 2 0x2", "step 19: line 7", "a = 6 0x6", "watching x"],
    ...["watch x: from nothing to 8", "step 192: line 8"],
    ...["step 214: line 8", "step 7: line 7", "> 0 main ready line 7"],
    ...["14", "halted", expect.stringMatching(/^step /)],
  ]);
  expect(status).toBe(0);
});

it("says when it has dropped the oldest history", () => {
  const source = scratch.write("read.back", "m [ 50000 0 do , drop loop ]");
  const args = ["--input", scratch.write("numbers", "1 ".repeat(50_000)), "--max-history", "65536"];
  const { stdout } = vm(["debug", source, ...args], { input: "c\nback 1e9" });
  expect(stdout).toMatch(/earlier steps were dropped to keep within --max-history\nstep [1-9]/);
});
