import { Session } from "@vm/debug";
import fc from "fast-check";
import { expect, it } from "vitest";
import { startTimeline } from "./history.js";
import { eachStep, start } from "./subject.js";

export function describeSession(subject) {
  const startSession = () =>
    new Session(startTimeline(subject).timeline, { maxSteps: subject.steps });

  /** Where single steps find the machine, by step. */
  function walk() {
    const { machine } = start(subject);
    return Array.from(eachStep(subject, machine), () => ({
      thread: machine.currentThread,
      depth: machine.depth(),
      line: machine.frames()[0].line,
    }));
  }

  it("stops a debugger on a line at the same steps in both directions", async () => {
    const path = walk();
    const session = startSession();
    const [forwards, backwards] = [[], []];
    const { line } = session.breakpoints.add({ line: path[9].line }, "$steps > 0");
    while ((await session.continue()).reason === "breakpoint") forwards.push(session.machine.steps);
    while ((await session.backContinue()).reason === "breakpoint")
      backwards.unshift(session.machine.steps);
    expect(backwards).toEqual(forwards.filter((step) => step < subject.steps));
    expect(new Set(backwards.map((step) => path[step].line))).toEqual(new Set([line]));
  });

  it("lets a debugger step over and out of calls, in both directions", async () => {
    const path = walk();
    const property = fc.asyncProperty(fc.nat(path.length - 1), async (from) => {
      const { thread, depth } = path[from];
      const within = (most) =>
        [...path.keys()].filter((step) => path[step].thread === thread && path[step].depth <= most);
      const session = startSession();
      const endOf = async (move) => {
        await session.back(Infinity);
        await session.step(from);
        return (await session[move]()).reason === "step" ? session.machine.steps : undefined;
      };
      const [over, backOver] = [await endOf("stepOver"), await endOf("backOver")];
      const later = within(depth).filter((step) => step > from);
      if (later.length > 0 && over !== undefined) expect(later).toContain(over);
      if (backOver !== undefined)
        expect(within(depth).filter((step) => step < from)).toContain(backOver);
      if (depth === 1) return;
      expect(await endOf("stepOut")).toBe(within(depth - 1).find((step) => step > from));
      expect(await endOf("backOut")).toBe(within(depth - 1).findLast((step) => step < from));
    });
    await fc.assert(property, { numRuns: 25 });
  });
}
