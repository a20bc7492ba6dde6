import { linkTo, sleep, VirtualClock } from "@vm/link";
import { expect, it } from "vitest";
import { utf8 } from "#testing/bytes";
import { heldLink } from "#testing/held-link";
import { Client, Simulator } from "../src/index.js";

const SETTINGS = { pulseMs: 5, pulsePower: 99, holdPower: 10, recycleMs: 0 };
const configure = (coil) => ({ type: "configure-coil", address: 0, coil, ...SETTINGS });
const rule = (coil) => ({
  ...configure(coil),
  type: "set-rule",
  mode: 4,
  switch1: 7,
  switch1Inverted: false,
  switch2: 0,
  switch2Inverted: false,
  delayMs: 0,
});
const textOf = (bytes) => String(Buffer.from(bytes));

function connect(options) {
  const clock = new VirtualClock();
  const nano = new Simulator({ clock, ...options });
  const wire = heldLink(linkTo(nano));
  return { clock, nano, wire, client: new Client(wire, { clock }) };
}

it("does not take the late acknowledgement of one pulse for that of the next", async () => {
  const { clock, wire, client } = connect();
  await clock.run(Promise.all([client.send(configure(1)), client.send(configure(2))]));
  clock.after(700, wire.hold());
  await expect(clock.run(client.pulse(0, 1))).rejects.toMatchObject({ code: "timeout" });
  wire.loses = (bytes) => textOf(bytes) === "PCP002E";
  await expect(clock.run(client.pulse(0, 2))).rejects.toMatchObject({ code: "timeout" });
  await clock.run(client.pulse(0, 1));
  expect(wire.sent.map(textOf).filter((text) => text.startsWith("PCP"))).toHaveLength(3);
});

it("gives each of two clients its own replies, and both the switches", async () => {
  const { clock, nano, client } = connect();
  const other = new Client(linkTo(nano), { clock });
  const heard = [];
  for (const each of [client, other]) each.on("switch", (change) => heard.push(change.switch));
  await clock.run(client.send(configure(1)));
  const results = await clock.run(Promise.allSettled([client.pulse(0, 1), other.pulse(0, 2)]));
  nano.setSwitch(0, 3, true);
  await clock.run(sleep(clock, 1));
  expect([results.map(({ reason }) => reason?.code), heard]).toEqual([
    [undefined, "refused"],
    [3, 3],
  ]);
});

it("feeds a long watchdog at least every second", async () => {
  const { clock, wire, client } = connect();
  await clock.run(client.send({ type: "start-watchdog", timeoutMs: 9000 }));
  await clock.run(sleep(clock, 10_100));
  expect(wire.sent.filter((bytes) => textOf(bytes) === "PWDE")).toHaveLength(20);
});

it("finds a board that answers late, and takes a dead line for no empty machine", async () => {
  const { clock, nano, wire, client } = connect();
  clock.after(900, wire.hold());
  expect(await clock.run(client.discover())).toEqual(nano.boards);
  wire.loses = () => true;
  await expect(clock.run(client.discover())).rejects.toMatchObject({ code: "timeout" });
});

it("restores a controller that has lost its power, and fires no coil", async () => {
  const { clock, nano, client } = connect();
  const light = { address: 1, group: 1, fadeMs: 0 };
  await clock.run(client.start());
  for (const command of [
    configure(1),
    { type: "hold-coil", address: 0, coil: 1 },
    rule(2),
    rule(3),
    { type: "delete-rule", address: 0, coil: 3 },
    { type: "set-servo", address: 0, servo: 11, position: 15 },
    { type: "set-pixel", ...light, led: 1, colour: [1, 1, 1] },
    { type: "fill-pixels", address: 1, group: 1, colour: [2, 2, 2] },
    { type: "set-pixel", ...light, led: 2, colour: [3, 3, 3] },
  ])
    await clock.run(client.send(command));
  nano.setSwitch(0, 20, true);
  await clock.run(sleep(clock, 1));

  const [fresh, changes, fired] = [new Simulator({ clock }), [], []];
  fresh.setSwitch(0, 21, true);
  fresh.on("coil", ({ coil }) => fired.push(coil));
  client.on("switch", (change) => changes.push([change.switch, change.active]));
  await clock.run(client.reconnect(linkTo(fresh)));
  await clock.run(sleep(clock, 5000));
  expect([fired, changes, fresh.isWatching]).toEqual([
    [],
    [
      [20, false],
      [21, true],
    ],
    true,
  ]);
  expect([fresh.servo(0, 11), fresh.pixel(1, 1, 1), fresh.pixel(1, 1, 2)]).toEqual([
    15,
    [2, 2, 2],
    [3, 3, 3],
  ]);
  fresh.setSwitch(0, 7, true);
  await clock.run(client.pulse(0, 1));
  expect(fired).toEqual([2, 1]);
});

it.each([
  ["document", "PCNEPRSE", 1],
  ["document", "PCNEPRSEPCB0E", 0],
  ["mpf", "PCNEPRSE", 0],
])("in the %s dialect, hints after %s and silence %i times", (dialect, sent, count) => {
  const { clock, nano } = connect({ dialect });
  const hints = [];
  nano.on("hint", (hint) => hints.push(hint));
  nano.connect({ write() {} }).write(utf8(sent));
  clock.advance(60_000);
  expect(hints).toHaveLength(count);
});
