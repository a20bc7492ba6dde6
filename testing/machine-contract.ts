import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeClock } from "./contract/clock.js";
import { describeHistory } from "./contract/history.js";
import { describeHosts } from "./contract/hosts.js";
import { describeInspection } from "./contract/inspection.js";
import { describeSession } from "./contract/session.js";
import { describeSources } from "./contract/sources.js";
import { outcomeOf, start, withDefaults } from "./contract/subject.js";

/**
 * What every machine package must do, tried through the package's own exports. The subject has:
 *
 * - `library`: the package.
 * - `source`: a program that uses as much of the machine and its host as it can.
 * - `symbol`: a name that the source defines and uses.
 * - `wrong`: the source with an error in it, where one at its end would not be read.
 * - `faulty`: a `source` that faults, and the `line` at which it does. Null if none can.
 * - `options`, `input` and `host()`, where the program needs them. `host()` gives new callbacks.
 * - `asks`: the names of the callbacks whose answers the program uses and needs at once.
 * - `steps`: how far to run it. Default: 400.
 * - `depth` and `threads`: how many frames and threads it has at most in that time. Default: 1.
 * - `memory`: an address that it changes in that time, if the machine has memory.
 * - `variable`: a `name` that it has in that time and a new `value`, if the machine has variables.
 * - `inputs`: what can be applied to it, if the machine has a clock.
 * - `isCompiled`: whether the machine has a compiled engine.
 */
export function describeContract(given) {
  const subject = withDefaults(given);
  describeSources(subject);
  for (const engine of subject.isCompiled ? ["interpreter", "compiled"] : [undefined]) {
    describe(`on the ${engine ?? "only"} engine`, () => {
      const onEngine = { ...subject, options: { ...subject.options, engine } };
      describeRuns(onEngine);
      describeInspection(onEngine);
      describeHosts(onEngine);
      describeHistory(onEngine);
      describeSession(onEngine);
      if (subject.inputs) describeClock(onEngine);
    });
  }
}

function describeRuns(subject) {
  it("ends the same however its run is cut", () => {
    const whole = start(subject);
    const expected = outcomeOf(whole, whole.machine.run(subject.steps));
    fc.assert(
      fc.property(fc.array(fc.nat(subject.steps >> 2), { maxLength: 8 }), (cuts) => {
        const run = start(subject);
        const { machine } = run;
        for (const cut of cuts) machine.run(Math.min(cut, subject.steps - machine.steps));
        expect(outcomeOf(run, machine.run(subject.steps - machine.steps))).toEqual(expected);
      }),
      { numRuns: 20 },
    );
  });

  it("stops at its breakpoints each time that single steps come to them", () => {
    const stepped = start(subject).machine;
    const path = [];
    for (let stop = stepped.run(0); stop.status === "budget" && stepped.steps < subject.steps;) {
      path.push([stepped.steps, stepped.pc]);
      stop = stepped.step();
    }
    const addresses = [...new Set(path.map(([, pc]) => pc))];
    fc.assert(
      fc.property(fc.subarray(addresses, { minLength: 1, maxLength: 2 }), (chosen) => {
        const { machine } = start(subject);
        const hits = [];
        for (const address of chosen) machine.breakpoints.add(address);
        while (machine.run(subject.steps - machine.steps).status === "breakpoint") {
          hits.push([machine.steps, machine.pc]);
        }
        expect(hits).toEqual(path.filter(([, pc]) => chosen.includes(pc)));
        expect(machine.snapshot()).toEqual(stepped.snapshot());
      }),
      { numRuns: 20 },
    );
  });

  if (subject.faulty === null) return;
  it("gives the line of a fault, after a restore too", () => {
    const [first, second] = [1, 2].map(() => start({ ...subject, ...subject.faulty }).machine);
    const stop = first.run(100_000);
    expect(stop).toMatchObject({ status: "fault", fault: { line: subject.faulty.line } });
    expect(first.frames()[0].line).toBe(subject.faulty.line);
    second.restore(first.snapshot());
    expect(second.run()).toEqual(stop);
  });
}
