import { linkTo, memoryPair, sleep, VirtualClock } from "@vm/link";
import { Relay, replay } from "@vm/link/recording";
import { describe, expect, it } from "vitest";
import { createDecoder, encode, Simulator } from "../src/index.js";
import { createSieve } from "../src/recording.js";

const [HOME, STATUS, CANCEL] = ["home", "status", "cancel"].map((type) => ({ type }));
const moveTo = (place) => ({ type: "move", position: [place, 2, 3] });

/** Messages, and pauses. It polls across the end of a move, and cancels the next one. */
const SESSION = [
  ...[moveTo(1), 10, STATUS, 10, HOME, 1200, moveTo(26)],
  ...Array.from({ length: 20 }, () => [37, STATUS]).flat(),
  ...[10, moveTo(90), 333, CANCEL, 10, STATUS, 10, moveTo(10), 1500, STATUS, 300],
];

/** Each session is a connection of its own. */
async function record(dialect, sessions = [SESSION]) {
  const clock = new VirtualClock();
  const entries = [];
  const relay = new Relay({ clock, onEntry: (entry) => entries.push(entry) });
  const robot = new Simulator({ clock, dialect });
  async function talk() {
    for (const session of sessions) {
      const [host, far] = memoryPair();
      void relay.join(far, linkTo(robot));
      for (const step of session)
        await (typeof step === "number" ? sleep(clock, step) : host.write(encode(step)));
      await host.close();
    }
    await relay.stop();
  }
  await clock.run(talk());
  return { entries };
}

/** `tamper` gives the messages that go out in the place of each one of the robot's. */
function play(recording, options, tamper = (message) => [message]) {
  const clock = new VirtualClock();
  const robot = new Simulator({ clock, ...options });
  const device = {
    connect: (host) =>
      robot.connect({
        write(bytes) {
          for (const message of createDecoder("device").push(bytes).flatMap(tamper))
            host.write(encode(message, "device"));
        },
        close: () => host.close(),
      }),
  };
  const connect = () => linkTo(device);
  return clock.run(replay(recording, { createDecoder, createSieve, clock, connect, ...options }));
}

describe.each(["firmware", "document"])("a recording of the dialect %s", async (dialect) => {
  const recording = await record(dialect);

  it.each([41, 47, 50, 53, 64])("replays on a robot that moves at %d mm/s", async (speed) => {
    const { difference, matched } = await play(recording, { dialect, speed });
    expect(difference).toBeUndefined();
    expect(matched).toBeGreaterThan(25);
  });

  it("replays hosts that come one after another, during a move and after its cancel", async () => {
    const sessions = [
      [HOME, 1200],
      [moveTo(90), 330],
      [90, STATUS, 30],
      [CANCEL, 300],
      [STATUS, 300],
    ];
    const turns = await record(dialect, sessions);
    for (const speed of [47, 53]) {
      expect((await play(turns, { dialect, speed })).difference).toBeUndefined();
    }
  });

  it("does not without the sieve", async () => {
    const { difference } = await play(recording, { dialect, speed: 53, createSieve: undefined });
    expect(difference.kind).toBe("wrong");
  });

  it("fails on the other dialect", async () => {
    const other = dialect === "firmware" ? "document" : "firmware";
    expect((await play(recording, { dialect: other })).difference.kind).toBe("wrong");
  });

  it("fails if a move ends in the wrong place", async () => {
    const astray = (message) =>
      message.position?.[0] === 10 ? [{ ...message, position: [10.5, 2, 3] }] : [message];
    expect((await play(recording, { dialect }, astray)).difference).toMatchObject({
      expected: { position: [10, 2, 3] },
      actual: { position: [10.5, 2, 3] },
    });
  });

  it.each([
    ["lost", () => []],
    ["doubled", (message) => [message, message]],
  ])(
    "fails if any message is %s, but for the firmware's reports during a job",
    async (_, change) => {
      const counts = (message) => dialect === "document" || !/ing$/.test(message.state);
      let total = 0;
      await play(recording, { dialect }, (message) => ((total += counts(message)), [message]));
      expect(total).toBeGreaterThan(15);
      for (let victim = 1; victim <= total; victim++) {
        let count = 0;
        const tamper = (message) =>
          counts(message) && ++count === victim ? change(message) : [message];
        expect((await play(recording, { dialect }, tamper)).difference, `${victim}`).toBeDefined();
      }
    },
  );
});
