import fc from "fast-check";
import { expect, it } from "vitest";
import { thrownBy } from "../bytes.js";
import { outcomeOf, start } from "./subject.js";

const FAILURE = new Error("the host failed");

export function fail() {
  throw FAILURE;
}

/** What the work returns, or undefined if the host has failed in it. */
export function unlessFailing(work) {
  try {
    return work();
  } catch (error) {
    if (error !== FAILURE) throw error;
    return undefined;
  }
}

/** Runs to the subject's last step, however often the host throws. */
function runThrough(subject, machine, caught = () => {}) {
  for (; ; caught()) {
    const stop = unlessFailing(() => machine.run(subject.steps - machine.steps));
    if (stop) return stop;
  }
}

export function describeHosts(plain) {
  const traced = { ...plain, host: () => ({ ...plain.host(), trace() {} }) };
  const straight = (subject) => {
    const run = start(subject);
    return outcomeOf(run, run.machine.run(subject.steps));
  };

  it.each([
    ["untraced", plain],
    ["traced", traced],
  ])("loses nothing when a callback throws, %s", (_, subject) => {
    const expected = straight(subject);
    fc.assert(
      fc.property(fc.array(fc.boolean(), { maxLength: 6 }), (pattern) => {
        const failures = [...pattern, true, false];
        const count = { calls: 0, thrown: 0, caught: 0 };
        const run = start(subject, (_, call) => {
          if (!failures[count.calls++ % failures.length]) return call();
          count.thrown++;
          return fail();
        });
        const stop = runThrough(subject, run.machine, () => count.caught++);
        expect(outcomeOf(run, stop)).toEqual(expected);
        expect(count.caught).toBe(count.thrown);
      }),
      { numRuns: 15 },
    );
  });

  it("refuses to be run from inside a callback", () => {
    const refusals = new Set();
    const made = {};
    const run = start(traced, (_, call) => {
      const { machine, snapshot } = made;
      const entries = [() => machine.run(1), () => machine.step(), () => machine.restore(snapshot)];
      for (const enter of machine ? entries : []) refusals.add(thrownBy(enter).message);
      return call();
    });
    Object.assign(made, { snapshot: run.machine.snapshot(), machine: run.machine });
    expect(outcomeOf(run, run.machine.run(plain.steps))).toEqual(straight(traced));
    expect([...refusals]).toEqual(["a machine cannot be run from inside its own host"]);
  });

  for (const asked of plain.asks) {
    it(`takes no promise for the answer of ${asked}, and asks again`, () => {
      let isLate = true;
      const run = start(plain, (name, call) =>
        name === asked && isLate ? Promise.resolve() : call(),
      );
      expect(() => run.machine.run(plain.steps)).toThrow(`${asked} returned a promise`);
      isLate = false;
      expect(outcomeOf(run, runThrough(plain, run.machine))).toEqual(straight(plain));
    });
  }

  it("traces each instruction once, even one that waits", () => {
    let asked = 0;
    const run = start(traced, (name, call) => {
      const isInput = name === "read" || name === "getMessage";
      return isInput && ++asked % 3 > 0 ? undefined : call();
    });
    let stop;
    do stop = run.machine.run(plain.steps - run.machine.steps);
    while (stop.status === "waiting" && stop.reason === "input" && asked % 3 > 0);
    const outcome = outcomeOf(run, stop);
    expect(outcome).toEqual(straight(traced));
    const events = outcome.calls
      .map((call) => JSON.parse(call))
      .filter(([name]) => name === "trace");
    expect(events.map(([, [{ step }]]) => step)).toEqual([...Array(run.machine.steps).keys()]);
  });
}
