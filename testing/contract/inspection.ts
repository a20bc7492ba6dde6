import { expect, it } from "vitest";
import { thrownBy } from "../bytes.js";
import { eachStep, start, stateOf } from "./subject.js";

export function describeInspection(subject) {
  it("has threads, frames and one counter at every step, and looking changes nothing", () => {
    const { machine } = start(subject);
    const most = { depth: 0, threads: 0 };
    for (const step of eachStep(subject, machine)) {
      const threads = machine.threads();
      expect(threads.find(({ id }) => id === machine.currentThread).status).toBe("ready");
      expect(machine.frames()[0].pc, `step ${step}`).toBe(machine.pc);
      for (const thread of threads.filter(({ status }) => status !== "finished")) {
        const frames = machine.frames(thread);
        expect(machine.depth(thread.id)).toBe(frames.length);
        frames.forEach(({ name, pc, line }, index) => {
          expect([name.length > 0, line]).toEqual([true, machine.locate(pc).line]);
          machine.variables(index, thread);
        });
        const counters = machine.describeRegisters(thread).filter(({ role }) => role === "counter");
        expect(counters.map(({ value }) => value)).toEqual([frames[0].pc]);
        most.depth = Math.max(most.depth, frames.length);
      }
      most.threads = Math.max(most.threads, threads.length);
    }
    expect(most).toEqual({ depth: subject.depth, threads: subject.threads });

    const unseen = start(subject).machine;
    unseen.run(subject.steps);
    expect(stateOf(machine)).toEqual(stateOf(unseen));
    expect(machine.frames()).toEqual(unseen.frames());
    expect(machine.variables()).toEqual(unseen.variables());
  });

  it("lets each register be set, and keeps the change in a snapshot", () => {
    const [machine, copy] = [1, 2].map(() => start(subject).machine);
    machine.run(7);
    const snapshot = machine.snapshot();
    const valueIn = (of, name) => of.describeRegisters().find((each) => each.name === name).value;
    for (const { name, value, width } of machine.describeRegisters()) {
      expect(width, name).toBeGreaterThan(0);
      machine.restore(snapshot);
      const changed = otherValues(machine, value).find((other) => accepts(machine, name, other));
      expect(changed, name).toBeDefined();
      copy.restore(machine.snapshot());
      expect(String(valueIn(copy, name)), name).toBe(String(changed));
      expect(() => machine.run(subject.steps), name).not.toThrow();
    }
  });

  it("refuses what is not there or does not fit, and stays as it was", () => {
    const { machine } = start(subject);
    machine.run(7);
    const before = stateOf(machine);
    const counter = machine.describeRegisters().find(({ role }) => role === "counter").name;
    const mistakes = [
      () => machine.setRegister("xyzzy", 0),
      () => machine.setRegister(counter, 0.5),
      () => machine.setRegister(counter, 2n ** 70n),
      () => machine.setVariable("xyzzy", 0),
      () => machine.variables(1000),
      () => machine.frames(1e6),
      () => machine.writeMemory(-1, new Uint8Array(8)),
    ];
    for (const mistake of mistakes) expect(thrownBy(mistake).name).toBe("OptionError");
    expect(stateOf(machine)).toEqual(before);
  });

  if (subject.variable) describeVariables(subject);
  if (subject.memory !== undefined) describeMemory(subject);
}

function describeVariables(subject) {
  it("lets a variable be set", () => {
    const [machine, copy] = [1, 2].map(() => start(subject).machine);
    const { name, value } = subject.variable;
    const find = (of) => of.variables().find((each) => each.name === name);
    runUntilTrue(subject, machine, () => find(machine));
    expect(find(machine).value).not.toBe(value);
    machine.setVariable(name, value);
    copy.restore(machine.snapshot());
    expect(find(copy)).toEqual({ name, value });
  });
}

function describeMemory(subject) {
  const address = subject.memory;

  it("stops after each instruction that changes watched memory", () => {
    const [stepped, machine] = [1, 2].map(() => start(subject).machine);
    const read = () => stepped.readMemory(address, 4).join();
    const [expected, hits] = [[], []];
    let before = read();
    for (const steps of eachStep(subject, stepped)) {
      if (read() !== before) expected.push(steps);
      before = read();
    }
    const watchpoint = { address, length: 4 };
    machine.watchpoints.add(watchpoint);
    while (machine.run(subject.steps - 1 - machine.steps).watchpoint === watchpoint) {
      hits.push(machine.steps);
    }
    expect(hits).not.toEqual([]);
    expect(hits).toEqual(expected);
  });

  it("lets memory be written", () => {
    const [machine, copy] = [1, 2].map(() => start(subject).machine);
    runUntilTrue(subject, machine, () => machine.readMemory(address, 4).length);
    const bytes = patternFor(machine);
    machine.writeMemory(address, bytes);
    copy.restore(machine.snapshot());
    expect(copy.readMemory(address, bytes.length)).toEqual(bytes);
  });
}

/** Values near a register's own, and the addresses of instructions. */
function otherValues(machine, value) {
  if (typeof value === "boolean") return [!value];
  const near = [1, -1, 2, -2, 4, -4, 8, -8].map((by) => Number(value) + by).filter((n) => n >= 0);
  return [...near, 1, ...machine.lines().keys()].filter((other) => other !== Number(value));
}

export function accepts(machine, name, value) {
  try {
    machine.setRegister(name, value);
    return true;
  } catch (error) {
    if (error.name !== "OptionError") throw error;
    return false;
  }
}

function runUntilTrue(subject, machine, test) {
  const steps = eachStep(subject, machine);
  while (!steps.next().done && !test());
}

/** Four bytes, or one whole address if that holds more. */
export function patternFor({ unitSize }) {
  return Uint8Array.of(0, 1, 0, 2, 0, 0, 0, 0).subarray(0, Math.max(4, unitSize));
}
