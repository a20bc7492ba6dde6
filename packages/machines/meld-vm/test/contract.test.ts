import { Timeline } from "@vm/machine";
import { expect, it } from "vitest";
import { describeContract } from "#testing/machine-contract";
import { expectStoredSnapshot } from "#testing/machines";
import * as library from "../src/index.js";

const { assemble, createMachine } = library;

const source = `.nodes 1
.standard
.external 0, twice(int): int
.predicate tick(int) linear
.predicate seen(int)

.function report
        call int2str, r3, r1
        alloc write-string, r4
        move r3, r4.0
        send r4, r4
        move stack[0], pc

.on seen
        calle twice, r1, r0.0
        push
        move pc, stack[0]
        callf report
        pop

.rule (_init)
        iter _init, r0, end, consume
          remove r0
          axioms
            fact tick(0)
          return.derived
end:    return

.rule (tick)
        iter tick, r0, end, consume
          remove r0
          move r0.0, r1
          alloc seen, r2
          move r1, r2.0
          send r2, r2
          move 1, r2
          int.add r1, r2, r1
          alloc tick, r2
          move r1, r2.0
          send.delay r2, r2, 170
          return.derived
end:    return`;

const host = () => ({ externals: { twice: (number) => 2 * number } });
const seen = (number) => ({ type: "fact", node: 0, predicate: "seen", fields: [number] });

describeContract({
  library,
  source,
  symbol: "tick",
  faulty: { source: ".nodes 1\n.standard\n.constants\nint.div r0, r0, r0", line: 4 },
  host,
  depth: 2,
  inputs: [seen(100), { type: "node" }, { ...seen(100), type: "retract" }],
});

it("goes back to the right step among many facts, and asks an external once for each", () => {
  const asked = [];
  const externals = { twice: (number) => asked.push(number) };
  const program = assemble(source.slice(0, source.indexOf(".rule")));
  const timeline = new Timeline((inner) => createMachine(program, inner), { externals });
  const { machine } = timeline;
  const starts = Array.from({ length: 70 }, (_, number) => {
    machine.addFact(0, "seen", [number]);
    const { steps } = machine;
    timeline.forward();
    return steps;
  });
  for (const number of [69, 40, 3, 0]) {
    timeline.back(machine.steps - starts[number] - 1);
    expect([machine.steps, machine.query("seen").length]).toEqual([starts[number] + 1, number + 1]);
  }
  expect([timeline.forward().status, machine.query("seen").length]).toEqual(["halted", 70]);
  expect(asked).toHaveLength(70);
});

it("takes no promise from an external, and calls it again", () => {
  const answers = [Promise.resolve(1), 2];
  const machine = createMachine(assemble(source), { externals: { twice: () => answers.shift() } });
  expect(() => machine.run()).toThrow("the host's twice returned a promise");
  const { steps } = machine;
  machine.step();
  expect([machine.steps, machine.registers().r1]).toEqual([steps + 1, 2]);
});

it("lets time pass at quiescence, and faults on a scripted fact for a node that is not there", () => {
  const events = [];
  const program = assemble(source.slice(0, source.indexOf(".rule")));
  const machine = createMachine(program, { ...host(), event: (event) => events.push(event) });
  expect([machine.runUntil(500), machine.time]).toEqual([{ status: "halted" }, 500]);
  machine.apply(seen(4));
  machine.run();
  expect(events).toMatchObject([{ type: "action", time: 500, fields: ["8"] }]);

  const script = [{ ...seen(1), node: 9, time: 5 }];
  expect(createMachine(program, host(), { script }).run().fault.code).toBe("unknown-node");
});

it("restores a stored snapshot with its open call and its place in the script", () => {
  const machine = createMachine(assemble(source), host(), { script: [{ ...seen(7), time: 0 }] });
  expectStoredSnapshot(machine, import.meta.url, "ticks.2", 34);
  expect(machine.frames().map(({ line }) => line)).toEqual([9, 18]);
  machine.runUntil(100);
  expect(machine.query("seen", { where: [7] })[0].count).toBe(1);
});
