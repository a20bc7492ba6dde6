import { Timeline } from "@vm/machine";
import fc from "fast-check";
import { expect, it } from "vitest";
import { assemble, createMachine } from "../src/index.js";

const DRIVE = "Mode, 1, RunState, 0x20, Flags, 7";

function listen(source, options) {
  const events = [];
  const brick = createMachine(assemble(source), { event: (event) => events.push(event) }, options);
  return { brick, events };
}

it("tells of motors, sounds, the screen and the log in the order of their times", () => {
  const { brick, events } = listen(`.data
    {sbyte, uword, uword, ubyte, ubyte} beep = {0, 440, 30, 0, 3}
    {sbyte, {sword, sword}, ulong} dot  {sbyte, ubyte[]} entry = {0, {7}}
    .clump main
    setout 1, Speed, 50, TachLimit, 90, ${DRIVE}
    wait none, 100  syscall SoundPlayTone, beep
    wait none, 900  syscall DrawPoint, dot  syscall DrawPoint, dot  syscall DatalogWrite, entry
    stop none`);
  brick.run();
  expect(events).toEqual([
    { type: "motor", time: 0, port: "B", power: 50, degrees: 0 },
    { type: "tone", time: 100, frequency: 440, duration: 30, volume: 3, loops: false },
    { type: "motor", time: 200, port: "B", power: 0, degrees: 90 },
    { type: "screen", time: 1000 },
    { type: "datalog", time: 1000, message: Uint8Array.of(7) },
  ]);
});

it("has the same events and state however it is cut, looked at or listened to", () => {
  const source = `.data slong n .clump main
    setout 0, Speed, 80, Mode, 1, TachLimit, 50, RunState, 0x10, Flags, 7
    wait none, 90  setout 2, Speed, -30, TachLimit, 20, ${DRIVE}
    spin: add n, n, 1  jmp spin`;
  const options = { timeLimit: 400, script: [{ time: 33, sensor: 1, pressed: true }] };
  const [whole, unheard] = [listen(source, options), createMachine(assemble(source), {}, options)];
  whole.brick.run();
  unheard.run();
  expect(whole.events.length).toBeGreaterThan(20);
  expect([whole.brick.steps, whole.brick.snapshot()]).toEqual([unheard.steps, unheard.snapshot()]);

  const cuts = fc.array(fc.tuple(fc.nat(60), fc.nat(3000), fc.boolean()), { maxLength: 20 });
  const property = fc.property(cuts, (all) => {
    const { brick, events } = listen(source, options);
    for (const [wait, budget, isRestored] of all) {
      brick.runUntil(brick.time + wait, budget);
      const count = events.length;
      brick.state();
      if (isRestored) brick.restore(brick.snapshot());
      expect(events).toHaveLength(count);
    }
    brick.run();
    expect([events, brick.snapshot()]).toEqual([whole.events, whole.brick.snapshot()]);
  });
  fc.assert(property, { numRuns: 40 });
});

it("lets the host answer an event with an input, and replays that without the host", () => {
  const assembly = assemble(`.data ubyte isPressed .clump main
    setin 1, 0, Type  setin 0x20, 0, Mode  setout 0, Speed, 50, TachLimit, 90, ${DRIVE}
    poll: wait none, 7  getin isPressed, 0, Scaled  brtst.eq poll, isPressed  stop none`);
  const powers = [];
  const event = ({ power }) => {
    powers.push(power);
    if (power === 0) timeline.machine.apply({ sensor: 1, pressed: true });
  };
  const timeline = new Timeline((host) => createMachine(assembly, host), { event });
  for (let round = 0; round < 2; round++) {
    expect([timeline.forward(), timeline.machine.time]).toEqual([{ status: "halted" }, 203]);
    timeline.back(Infinity);
  }
  expect(powers).toEqual([50, 0]);
});

it("stops an endless loop when the host throws at a motor's arrival", () => {
  const source = `.clump main setout 0, Speed, 50, TachLimit, 90, ${DRIVE} spin: jmp spin`;
  const event = ({ power }) => {
    if (power === 0) throw new Error("arrived");
  };
  const brick = createMachine(assemble(source), { event });
  expect(() => brick.run()).toThrow("arrived");
  expect(brick.time).toBe(200);
});

it("goes on when its time limit is raised", () => {
  const { brick } = listen(".clump main wait none, 500 stop none", { timeLimit: 100 });
  expect([brick.run().status, brick.time]).toEqual(["waiting", 100]);
  brick.timeLimit = Infinity;
  expect([brick.run().status, brick.time]).toEqual(["halted", 500]);
});
