import { DecodeError } from "@vm/binary";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, thrownBy, utf8 } from "#testing/bytes";
import { BaseMachine, integerOption, memoryHost, OptionError } from "../src/index.js";

/** Goes round three addresses, and ends as it is told to after ten steps. */
class Counter extends BaseMachine {
  pc = 0;

  constructor({ host = {}, end = { status: "halted" }, ...identity } = {}) {
    super(host);
    this.identity = () => ({ system: "counter", version: 1, fingerprint: 7, ...identity });
    this.ending = end;
  }

  execute(budget) {
    for (let left = budget; left > 0; left--) {
      this.pc = (this.pc + 1) % 3;
      if (++this.steps === 10) return this.ending;
    }
    return undefined;
  }

  locate(pc) {
    return { text: `op${pc}` };
  }

  writeState(writer) {
    writer.u8(this.pc);
  }

  readState(reader) {
    const pc = reader.u8();
    return () => (this.pc = pc);
  }
}

it("spends a budget exactly, goes on, and then stays ended", () => {
  const machine = new Counter();
  expect([machine.run(0), machine.run(4), machine.steps]).toEqual([
    { status: "budget" },
    { status: "budget" },
    4,
  ]);
  expect([machine.run().status, machine.step().status, machine.steps]).toEqual([
    "halted",
    "halted",
    10,
  ]);
});

it.each([-1, 1.5, NaN])("refuses the budget %s", (budget) => {
  expect(() => new Counter().run(budget)).toThrow(RangeError);
});

it("stops before a breakpoint each time it comes round, and steps over it", () => {
  const machine = new Counter();
  machine.breakpoints.add(0);
  const stops = [];
  while (machine.run().status === "breakpoint") stops.push(machine.steps);
  expect(stops).toEqual([0, 3, 6, 9]);

  const stepped = new Counter();
  stepped.breakpoints.add(0);
  expect([stepped.step().status, stepped.steps]).toEqual(["budget", 1]);
});

it("traces each instruction before it runs", () => {
  const events = [];
  new Counter({ host: { trace: (event) => events.push(event) } }).run(2);
  expect(events).toEqual([
    { step: 0, pc: 0, text: "op0" },
    { step: 1, pc: 1, text: "op1" },
  ]);
});

it.each([
  { status: "halted" },
  { status: "halted", exitCode: -3 },
  { status: "fault", fault: { code: "bad", pc: 2, message: "é" } },
])("restores a run before and after it ends as %j", (end) => {
  const machine = new Counter({ end });
  machine.run(4);
  const before = machine.snapshot();
  machine.run();

  const copy = new Counter();
  copy.restore(machine.snapshot());
  expect([copy.run(), copy.steps]).toEqual([end, 10]);
  machine.restore(before);
  expect([machine.run(1).status, machine.steps, machine.pc]).toEqual(["budget", 5, 2]);
});

it.each([
  [{ system: "other" }, "the snapshot is of other, not of counter"],
  [{ fingerprint: 8 }, "the snapshot is of another program"],
  [{ version: 2 }, "the snapshot has version 2, and this release reads up to 1"],
])("refuses a snapshot with %j", (identity, reason) => {
  expect(thrownBy(() => new Counter().restore(new Counter(identity).snapshot())).reason).toBe(
    reason,
  );
});

it("refuses a damaged snapshot, and stays as it was", () => {
  const snapshot = new Counter().snapshot();
  fc.assert(
    fc.property(damaged(fc.constant(snapshot)), (bytes) => {
      fc.pre(Buffer.compare(bytes, snapshot) !== 0);
      const machine = new Counter();
      machine.run(2);
      expect(thrownBy(() => machine.restore(bytes))).toBeInstanceOf(DecodeError);
      expect([machine.steps, machine.pc]).toEqual([2, 2]);
    }),
  );
});

it("has a host that keeps input and output in memory", () => {
  const host = memoryHost("abc");
  expect([host.read(2), host.read(2), host.read(2)]).toEqual(["ab", "c", ""].map(utf8));
  for (const byte of utf8("é")) host.write(Uint8Array.of(byte));
  expect(host.text()).toBe("é");
});

it("refuses an option by name", () => {
  expect(integerOption("size", 3, 1, 3)).toBe(3);
  expect(() => integerOption("size", 4, 1, 3)).toThrow(
    new OptionError("size must be an integer from 1 to 3, but is 4"),
  );
});
