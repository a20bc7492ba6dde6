import fc from "fast-check";
import { expect, it } from "vitest";
import { BaseMachine, memoryHost, Timeline } from "../src/index.js";

const LENGTH = 300_000;
const PERIOD = 50_000;

/** Once a period it reads a byte, mixes it into a sum and writes the sum. */
class Mixer extends BaseMachine {
  sum = 0;

  get pc() {
    return this.steps % PERIOD;
  }

  execute(budget) {
    for (let left = budget; left > 0; left--) {
      if (this.pc === 7) {
        this.sum = (this.sum * 3 + this.host.read(1)[0]) & 0xff;
        this.host.write(Uint8Array.of(this.sum));
      }
      if (++this.steps === LENGTH) return { status: "halted" };
    }
    return undefined;
  }

  identity() {
    return { system: "mixer", version: 1, fingerprint: 0 };
  }

  writeState(writer) {
    writer.u8(this.sum);
  }

  readState(reader) {
    const sum = reader.u8();
    return () => (this.sum = sum);
  }
}

function start() {
  const host = memoryHost("abcdef");
  return { host, timeline: new Timeline((inner) => new Mixer(inner), host) };
}

it("is where a straight run would be after any moves, and writes everything once", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -LENGTH, max: LENGTH }), { maxLength: 6 }), (moves) => {
      const { host, timeline } = start();
      let steps = 0;
      for (const move of moves) {
        if (move < 0) timeline.back(-move);
        else timeline.forward(move);
        steps = Math.min(LENGTH, Math.max(0, steps + move));
      }
      const straightHost = memoryHost("abcdef");
      const straight = new Mixer(straightHost);
      straight.run(steps);
      expect(timeline.machine.snapshot()).toEqual(straight.snapshot());
      expect(timeline.forward()).toEqual(straight.run());
      expect(host.bytes()).toEqual(straightHost.bytes());
    }),
    { numRuns: 40 },
  );
});

it.each([0, 9, 2 ** 16 - PERIOD])(
  "meets the breakpoint at %d on the same steps in both directions",
  (pc) => {
    const { timeline } = start();
    const [forwards, backwards] = [[], []];
    timeline.machine.breakpoints.add(pc);
    while (timeline.forward().status === "breakpoint") forwards.push(timeline.machine.steps);
    while (timeline.backToBreakpoint()) backwards.unshift(timeline.machine.steps);
    const all = [0, 1, 2, 3, 4, 5].map((period) => period * PERIOD + pc);
    expect([forwards, backwards]).toEqual([all.filter(Boolean), all]);
    expect(timeline.machine.steps).toBe(0);
  },
);
