import { expect, it } from "vitest";
import { Handover, Tiers } from "../src/index.js";

const NONE = new Set();
const compiler = { cost: 100, compile: (breakpoints) => `stops at [${[...breakpoints].join()}]` };

it("compiles once that has been earned, and again for other breakpoints", () => {
  const tiers = new Tiers(undefined, compiler);
  const after = (steps, breakpoints) => (tiers.count(steps), tiers.select(breakpoints));
  expect([after(99, NONE), tiers.stepsUntilDue, after(1, NONE)]).toEqual([
    undefined,
    1,
    "stops at []",
  ]);
  expect([after(0, new Set([4])), after(100, new Set([4]))]).toEqual([undefined, "stops at [4]"]);
});

it("obeys the option, and does not try again where compiling fails", () => {
  const interpreted = new Tiers("interpreter", compiler);
  interpreted.count(1e15);
  expect(interpreted.select(NONE)).toBeUndefined();

  let tries = 0;
  const failing = new Tiers("compiled", { cost: 100, compile: () => void tries++ });
  for (const breakpoints of [NONE, new Set([1])]) failing.select(breakpoints);
  expect(tries).toBe(1);
});

it("compiles no more of a crowd of short-lived machines, until one lives long", () => {
  const isCompiledAfter = (steps) => {
    const tiers = new Tiers(undefined, compiler);
    return (tiers.count(steps), tiers.select() !== undefined);
  };
  const crowd = () => Array.from({ length: 20 }, () => isCompiledAfter(399)).filter(Boolean).length;
  expect([isCompiledAfter(400), crowd(), crowd(), isCompiledAfter(400), crowd()]).toEqual([
    true,
    8,
    0,
    true,
    8,
  ]);
});

it("gives compiled code longer runs as it goes on, and fewer turns while it gives up", () => {
  const handover = new Handover(8, 4);
  const coolDowns = [0, 7, 0, 2 ** 22].map((steps) => (handover.count(steps), handover.coolDown));
  expect(coolDowns).toEqual([2, 4, 4, 1]);
  expect([handover.allow(5), handover.allow(Infinity)]).toEqual([5, 2 ** 17 + 2 ** 20 + 1]);
});
