import { expect, it } from "vitest";
import { assemble, createMachine, memoryHost, parseScript } from "../src/index.js";
import { example, stored } from "./programs.js";

const program = assemble(example("clap.edasm"));

function outcomeOf(options) {
  const host = memoryHost();
  const machine = createMachine(program, host, options);
  return [machine.run(), machine.time, host.text(), machine.snapshot()];
}

it("still takes time and inputs, and prefers them to the newer names", () => {
  const released = { time: 500, inputs: [{ at: 100, type: "clap" }] };
  const expected = outcomeOf({ timeLimit: 500, script: [{ time: 100, type: "clap" }] });
  expect(expected[2]).toContain("100 ms  left LED on");
  expect(outcomeOf(released)).toEqual(expected);
  expect(outcomeOf({ ...released, timeLimit: 7, script: [] })).toEqual(expected);
});

it("calls them by their own names in an error", () => {
  expect(() => outcomeOf({ time: -1 })).toThrow(/^time must be/);
  expect(() => outcomeOf({ inputs: [{ type: "clap" }] })).toThrow(/^at must be/);
  expect(() => outcomeOf({ inputs: [{ at: 0, type: "ir" }] })).toThrow(/^ir: character must be/);
});

it.each(["inputs", "script"])("restores a released snapshot with a parsed script as %s", (name) => {
  const parsed = parseScript(
    "33 clap\n70 obstacle ahead\n120 button round\n200 clap\n260 obstacle none",
  );
  expect(parsed[0]).toEqual({ at: 33, time: 33, type: "clap" });
  const machine = createMachine(stored("clap.edison"), {}, { [name]: parsed });
  machine.restore(stored("clap.1.snapshot"));
  expect(machine.state()).toMatchObject({ time: 300, words: [2] });
});

it("still has send, onActivity and onWrite, and send works from a callback", () => {
  const [host, types, writes] = [memoryHost(), [], []];
  const onActivity = ({ type }) => {
    types.push(type);
    if (type === "led") machine.send({ type: "strain", side: "left" });
  };
  const machine = createMachine(program, host, {
    onActivity,
    onWrite: (each) => writes.push(each),
  });
  machine.runUntil(10);
  machine.send({ type: "clap" });
  machine.runUntil(20);
  expect(types).toEqual(["input", "led", "input", "motor", "motor"]);
  expect(writes[1]).toEqual({ time: 10.3, register: 0xb1, value: 1 });
  expect(host.text()).toContain("input: strain left");
});

it.each([
  ["event", "onActivity"],
  ["registerWrite", "onWrite"],
])("refuses %s together with %s", (callback, option) => {
  expect(() => createMachine(program, { [callback]() {} }, { [option]() {} })).toThrow("either");
});
