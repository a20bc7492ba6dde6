import { expect, it } from "vitest";
import { vm } from "#testing/command";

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
