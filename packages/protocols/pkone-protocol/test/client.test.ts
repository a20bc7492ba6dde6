import { faultyLink, LinkError, linkTo, sleep, VirtualClock } from "@vm/link";
import { expect, it } from "vitest";
import { itOverEveryTransport } from "#testing/streams";
import { Client, Simulator } from "../src/index.js";

const COIL = {
  type: "configure-coil",
  address: 0,
  coil: 1,
  pulseMs: 5,
  pulsePower: 99,
  holdPower: 10,
  recycleMs: 0,
};

function connect({ dialect, faults } = {}) {
  const [clock, sent] = [new VirtualClock(), []];
  const nano = new Simulator({ dialect, clock });
  const link = faults ? faultyLink(linkTo(nano), { ...faults, clock }) : linkTo(nano);
  const write = (bytes) => (sent.push(Buffer.from(bytes).toString()), link.write(bytes));
  return { clock, nano, sent, client: new Client({ ...link, write }, { clock }) };
}

itOverEveryTransport(
  "starts, and hears a switch",
  () => new Simulator({ dialect: "mpf" }),
  async (link, nano) => {
    const client = new Client(link, { timeout: 5000 });
    expect((await client.start({ timeout: 5000 })).boards).toEqual(nano.boards);
    const heard = new Promise((resolve) => client.on("switch", resolve));
    nano.setSwitch(0, 9, true);
    expect(await heard).toEqual({ type: "switch", address: 0, switch: 9, active: true });
    expect(await client.readSwitches(0)).toEqual([9]);
    await client.close();
  },
);

it.each(["document", "mpf"])(
  "finds the boards of the %s, and feeds the watchdog until it closes",
  async (dialect) => {
    const { clock, nano, client } = connect({ dialect });
    expect(await clock.run(client.start())).toEqual({
      controller: { type: "controller", firmware: "1.1", hardware: 1 },
      boards: nano.boards,
    });
    await clock.run(
      Promise.all([
        client.send(COIL),
        client.send({ type: "hold-coil", address: 0, coil: 1 }),
        sleep(clock, 60_000),
      ]),
    );
    expect(nano.coils(0)[0]).toBe(10);
    await client.close();
    clock.advance(1000);
    expect(nano.coils(0)[0]).toBe(0);
  },
);

it("splits a long update at batches and groups, and lets a pulse pass", async () => {
  const { clock, nano, client, sent } = connect();
  const colours = Array.from({ length: 40 }, (_, index) => [index, 0, 0]);
  const update = { address: 1, group: 1, firstLed: 45, fadeMs: 0, colours };
  await clock.run(Promise.all([client.send(COIL), client.setPixels(update), client.pulse(0, 1)]));
  expect(sent.slice(1).map((wire) => wire.slice(0, 9))).toEqual([
    "PLB114516",
    "PCP001E",
    "PLB116104",
    "PLB120116",
    "PLB121704",
  ]);
  expect(nano.pixel(1, 2, 20)).toEqual([39, 0, 0]);
  await expect(client.setPixels({ ...update, group: 8 })).rejects.toThrow("in group");
  expect(sent).toHaveLength(6);
});

it("says why a command is refused", async () => {
  const { clock, client } = connect();
  await expect(clock.run(client.pulse(0, 1))).rejects.toThrow(
    "the controller refuses PCP: invalid arguments",
  );
});

it("never pulses a coil twice, with 1% of bytes dropped and 1% corrupted", async () => {
  let [failures, pulses] = [0, 0];
  for (let seed = 0; seed < 1000; seed++) {
    const { clock, nano, client } = connect({
      dialect: "mpf",
      faults: { seed, drop: 0.01, corrupt: 0.01, split: 0.1 },
    });
    const attempt = (call) =>
      clock.run(call).catch((error) => (failures++, expect(error).toBeInstanceOf(LinkError)));
    let fired = 0;
    nano.on("coil", ({ power }) => (fired += Math.sign(power)));
    await attempt(client.start({ watchdogMs: 0 }));
    await attempt(client.send(COIL));
    await attempt(client.pulse(0, 1));
    await attempt(client.readSwitches(0));
    await client.close();
    expect(fired, `seed ${seed}`).toBeLessThanOrEqual(1);
    pulses += fired;
  }
  expect([failures > 100, pulses > 700]).toEqual([true, true]);
});
