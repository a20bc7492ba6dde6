import { Timeline } from "@vm/machine";
import fc from "fast-check";
import { expect, it } from "vitest";
import { fail, unlessFailing } from "./hosts.js";
import { accepts, patternFor } from "./inspection.js";
import { assemblyOf, listeningHost, outcomeOf, start, stateOf } from "./subject.js";

export function startTimeline(subject, around = undefined) {
  const { host, heard } = listeningHost(subject, around);
  const create = (inner) =>
    subject.library.createMachine(assemblyOf(subject), inner, subject.options);
  const timeline = new Timeline(create, host);
  return { timeline, machine: timeline.machine, heard };
}

/** Runs to a step, but not past a time. */
function runTo(machine, { steps, horizon }) {
  const budget = steps - machine.steps;
  return horizon === Infinity ? machine.run(budget) : machine.runUntil(horizon, budget);
}

/** Changes to a machine, each of which says whether it could be made. */
function editsOf(subject) {
  const setRegister = fc.tuple(fc.nat(), fc.nat(3)).map(([index, value]) => (machine) => {
    const registers = machine.describeRegisters();
    return (
      registers.length > 0 && accepts(machine, registers[index % registers.length].name, value)
    );
  });
  const setVariable = (machine) => {
    const { name, value } = subject.variable;
    if (!machine.variables().some((each) => each.name === name)) return false;
    machine.setVariable(name, value);
    return true;
  };
  const writeMemory = (machine) => {
    if (machine.readMemory(subject.memory, 4).length < 4) return false;
    machine.writeMemory(subject.memory, patternFor(machine));
    return true;
  };
  const others = [
    ...(subject.variable ? [setVariable] : []),
    ...(subject.memory === undefined ? [] : [writeMemory]),
    ...(subject.inputs ?? []).map((input) => (machine) => (machine.apply(input), true)),
  ];
  return fc.oneof(setRegister, ...others.map((edit) => fc.constant(edit)));
}

export function describeHistory(subject) {
  const count = fc.integer({ min: 1, max: subject.steps >> 1 });
  const travel = [fc.record({ forward: count }), fc.record({ back: count })];
  const wait = subject.inputs ? [fc.record({ wait: fc.integer({ min: 1, max: 200 }) })] : [];

  it("is where a straight run would be, after any moves, inputs and edits", () => {
    const move = fc.oneof(...travel, ...wait, fc.record({ edit: editsOf(subject) }));
    fc.assert(
      fc.property(fc.array(move, { maxLength: 14, size: "max" }), (moves) => {
        const { timeline, machine } = startTimeline(subject);
        let edits = [];
        let horizon = Infinity;
        const isPast = (edit) =>
          edit.steps < machine.steps || (edit.steps === machine.steps && edit.horizon <= horizon);
        machine.run(0);
        for (const { forward, back, wait, edit } of moves) {
          const { steps } = machine;
          if (edit?.(machine)) {
            edits = [...edits.filter(isPast), { steps, horizon, edit }];
            runTo(machine, { steps, horizon });
          } else if (wait) {
            const time = Math.floor(machine.time) + wait;
            const reached =
              machine.runUntil(time, subject.steps).reason === "time" ? time : Infinity;
            // Without a step, a machine that has settled does not go back to an earlier horizon.
            horizon = machine.steps === steps ? Math.max(horizon, reached) : reached;
          } else if (!edit) {
            if (forward) timeline.forward(forward);
            else timeline.back(back);
            if (back) expect(machine.steps).toBe(Math.max(0, steps - back));
            if (forward || machine.steps < steps) horizon = Infinity;
          }

          const straight = start(subject).machine;
          for (const each of edits.filter(isPast)) {
            runTo(straight, each);
            each.edit(straight);
          }
          runTo(straight, { steps: machine.steps, horizon });
          expect(stateOf(machine)).toEqual(stateOf(straight));
        }
      }),
      { numRuns: 40 },
    );
  });

  it.each([
    ["untraced", {}],
    ["traced", { trace() {} }],
  ])("calls its host once for all that it passes over again, %s", (_, extra) => {
    const listened = { ...subject, host: () => ({ ...subject.host(), ...extra }) };
    const whole = start(listened);
    const expected = outcomeOf(whole, whole.machine.run(subject.steps));
    fc.assert(
      fc.property(fc.array(fc.oneof(...travel, ...wait), { maxLength: 8 }), (moves) => {
        const run = startTimeline(listened);
        const left = () => subject.steps - run.machine.steps;
        for (const { forward, back, wait } of moves) {
          if (back) run.timeline.back(back);
          else if (wait) run.machine.runUntil(Math.floor(run.machine.time) + wait, left());
          else run.timeline.forward(Math.min(forward, left()));
        }
        expect(outcomeOf(run, run.timeline.forward(left()))).toEqual(expected);
      }),
      { numRuns: 20 },
    );
  });

  it("loses nothing when its host throws between moves", () => {
    const whole = start(subject);
    const expected = outcomeOf(whole, whole.machine.run(subject.steps));
    const property = fc.property(
      fc.array(fc.oneof(...travel), { maxLength: 8 }),
      fc.integer({ min: 2, max: 5 }),
      (moves, period) => {
        let calls = 0;
        const run = startTimeline(subject, (_, call) => (++calls % period === 1 ? fail() : call()));
        const advance = (most) =>
          unlessFailing(() =>
            run.timeline.forward(Math.min(most, subject.steps - run.machine.steps)),
          );
        for (const { forward, back } of moves) {
          if (back) run.timeline.back(back);
          else advance(forward);
        }
        let stop;
        while (!stop) stop = advance(Infinity);
        expect(outcomeOf(run, stop)).toEqual(expected);
      },
    );
    fc.assert(property, { numRuns: 10 });
  });

  it("meets a breakpoint on the same steps in both directions", () => {
    const { timeline, machine } = startTimeline(subject);
    const [forwards, backwards] = [[], []];
    timeline.forward(9);
    machine.breakpoints.add(machine.pc);
    timeline.back(Infinity);
    while (machine.run(subject.steps - machine.steps).status === "breakpoint") {
      forwards.push(machine.steps);
    }
    while (timeline.backToBreakpoint()) backwards.unshift(machine.steps);
    expect(forwards).toContain(9);
    expect([backwards, machine.steps]).toEqual([forwards, 0]);
  });
}
