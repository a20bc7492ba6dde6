import fc from "fast-check";
import { expect, it } from "vitest";
import { BaseMachine, cells, memoryHost, Timeline } from "../src/index.js";

/** Each step mixes a byte of input, and every seventh the host's answer, into a sum. */
class Hasher extends BaseMachine {
  pc = 0;
  sum = 0;

  constructor(host, padding = 0) {
    super(host);
    this.padding = padding;
  }

  registersOf() {
    return [cells.range("sum", this.sum, [0, 0xffff], (sum) => (this.sum = sum))];
  }

  execute(budget) {
    for (let left = budget; left > 0 && !this.port.shouldYield; left--) {
      const isAsking = this.steps % 7 === 6 && this.host.salt;
      const [value] = isAsking
        ? this.port.ask("salt", () => this.host.salt(this.sum))
        : this.port.read(1);
      this.sum = (this.sum * 31 + (value ?? 0)) & 0xffff;
      this.steps++;
      this.port.event({ type: "sum", sum: this.sum });
    }
    return undefined;
  }

  identity() {
    return { system: "hasher", version: 1, fingerprint: 0 };
  }

  writeState(writer) {
    writer.u16(this.sum);
    writer.zeros(this.steps > 0 ? this.padding : 0);
  }

  readState(reader) {
    const sum = reader.u16();
    reader.rest();
    return () => (this.sum = sum);
  }
}

const INPUT = Uint8Array.from({ length: 2 ** 20 }, (_, index) => (index * index) >> 7);
const salt = (sum) => [sum >> 3];
const start = (host, options, padding) =>
  new Timeline((inner) => new Hasher(inner, padding), host, options);

function sumAfter(steps, edits = []) {
  const machine = new Hasher({ read: memoryHost(INPUT).read, salt });
  for (const [step, sum] of edits.filter(([step]) => step <= steps)) {
    machine.run(step - machine.steps);
    machine.setRegister("sum", sum);
  }
  machine.run(steps - machine.steps);
  return machine.sum;
}

it.each([2 ** 16, 2 ** 20, undefined])(
  "is exact over long runs with edits, in %s bytes",
  (maxHistory) => {
    const move = fc.oneof(
      fc.integer({ min: -150_000, max: 150_000 }),
      fc.record({ sum: fc.nat(99) }),
    );
    const property = fc.property(fc.array(move, { maxLength: 7 }), (moves) => {
      const timeline = start({ read: memoryHost(INPUT).read, salt }, { maxHistory });
      const { machine } = timeline;
      let edits = [];
      for (const each of moves) {
        const { steps } = machine;
        const { firstStep } = timeline;
        if (each.sum !== undefined) {
          machine.setRegister("sum", each.sum);
          edits = [...edits.filter(([step]) => step <= steps), [steps, each.sum]];
        } else if (each < 0) {
          timeline.back(-each);
          expect([machine.steps, timeline.firstStep]).toEqual([
            Math.max(firstStep, steps + each),
            firstStep,
          ]);
        } else {
          timeline.forward(each);
        }
        expect(machine.sum).toBe(sumAfter(machine.steps, edits));
        expect(timeline.historySize).toBeLessThanOrEqual(maxHistory ?? 2 ** 22);
      }
    });
    fc.assert(property, { numRuns: 8 });
  },
);

it("takes two bytes for a byte of input, and drops only the oldest history past its limit", () => {
  const whole = start(memoryHost(INPUT));
  whole.forward(INPUT.length);
  expect(whole.historySize).toBeLessThan(2.01 * INPUT.length);

  const limited = start(memoryHost(INPUT), { maxHistory: 2 ** 20 });
  limited.forward(INPUT.length);
  const kept = INPUT.length - limited.firstStep;
  expect([kept > 2 ** 20 / 4, kept < 2 ** 20 / 2]).toEqual([true, true]);
});

it("keeps all its history when the state is too large for checkpoints", () => {
  const timeline = start({}, { maxHistory: 2 ** 16 }, 2 ** 17);
  timeline.forward(10);
  timeline.machine.setRegister("sum", 1);
  timeline.machine.run(200_000);
  timeline.back(199_999);
  expect([timeline.firstStep, timeline.machine.sum]).toEqual([0, 31]);
});

it("keeps every mark, however many there are", () => {
  const timeline = start({});
  for (let round = 1; round <= 200; round++) {
    timeline.machine.sum = round;
    timeline.mark();
    timeline.forward(2);
  }
  for (let round = 200; round > 0; round--) {
    timeline.back(2);
    expect([timeline.machine.steps, timeline.machine.sum]).toEqual([2 * round - 2, round]);
  }
});

it("replays a change that a callback has made", () => {
  const events = [];
  const timeline = start({
    event({ sum }) {
      if (events.push(sum) === 2) timeline.machine.setRegister("sum", 2);
    },
  });
  timeline.forward(4);
  timeline.back(1);
  expect(timeline.machine.sum).toBe(62);
  timeline.back(Infinity);
  timeline.forward(5);
  expect(events).toEqual([0, 0, 62, 62 * 31, 62 * 31 * 31]);
});

it("keeps the future when an edit is refused, and starts anew after a restore", () => {
  const events = [];
  const timeline = start({ event: (event) => events.push(event) });
  const snapshot = (timeline.forward(3), timeline.machine.snapshot());
  timeline.back(2);
  expect(() => timeline.machine.setRegister("sum", -1)).toThrow(
    "sum takes an integer from 0 to 65535",
  );
  timeline.seek(99);
  expect([timeline.machine.steps, events.length]).toEqual([3, 3]);
  timeline.forward(5);
  timeline.machine.restore(snapshot);
  timeline.back(Infinity);
  expect([timeline.machine.steps, timeline.firstStep]).toEqual([3, 3]);
});

it.each([0.5, NaN, -1])("refuses to go back %s steps, and keeps its breakpoints", (count) => {
  const timeline = start({});
  timeline.forward(3);
  timeline.machine.breakpoints.add(9);
  expect(() => timeline.back(count)).toThrow(RangeError);
  expect([timeline.machine.steps, [...timeline.machine.breakpoints]]).toEqual([3, [9]]);
});

it("refuses to move from inside a callback", () => {
  const timeline = start({ event: () => timeline.back() });
  expect(() => timeline.forward(2)).toThrow("from inside its own host");
});

it("passes on a host that is an instance of a class", () => {
  class Salter {
    seed = 5;
    #calls = 0;
    salt() {
      return [this.seed + ++this.#calls];
    }
  }
  const timeline = start(new Salter());
  timeline.forward(8);
  timeline.back();
  expect(timeline.machine.sum).toBe(6);
});

it("goes back on a machine that is not built on BaseMachine", () => {
  const create = (host) => {
    const inner = new Hasher(host);
    const forward = (name) => [name, inner[name].bind(inner)];
    const methods = Object.fromEntries(["run", "snapshot", "restore"].map(forward));
    const { breakpoints } = inner;
    return Object.defineProperty({ ...methods, breakpoints, inner }, "steps", {
      get: () => inner.steps,
    });
  };
  const timeline = new Timeline(create, memoryHost("abc"));
  timeline.forward(3);
  timeline.back(1);
  expect(timeline.machine.inner.sum).toBe(97 * 31 + 98);
});
