import { utf8 } from "#testing/bytes";
import { itNeverLies } from "#testing/faulty-wire";
import { Client, createDecoder, Simulator } from "../src/index.js";

const boards = [0, 1].map((address) => ({ address, kind: "extension" }));
const SETTINGS = { pulseMs: 1, pulsePower: 99, holdPower: 0, recycleMs: 0 };

/** Each host has a board of its own, so that all that happens there is its doing. */
async function drive(bench, nano, address) {
  const client = new Client(bench.connect(nano), { clock: bench.clock });
  const attempt = (call) => bench.attempt(client, nano, call);
  const [pulses, obeyed] = [new Map(), new Set()];
  const count = (coil) => pulses.set(coil, (pulses.get(coil) ?? 0) + 1);
  nano.on("event", (event) => {
    if (event.address !== address) return;
    if (event.type === "coil" && event.power > 0) count(event.coil);
    else obeyed.add(`${event.type} ${event.coil ?? event.position}`);
  });

  await attempt(() => client.send({ type: "get-controller" }));
  if (bench.chance(0.1))
    await attempt(() => client.send({ type: "start-watchdog", timeoutMs: 9999 }));
  // A coil with no settings refuses its pulse, as coil 4 always does.
  for (const coil of [1, 2, 3]) {
    if (await attempt(() => client.send({ type: "configure-coil", address, coil, ...SETTINGS })))
      bench.check(obeyed.has(`configure-coil ${coil}`), `coil ${coil} has no settings`);
  }
  for (const coil of bench.chance(0.5) ? [1, 2, 3] : [1, 4, 2, 3]) {
    if (await attempt(() => client.pulse(address, coil)))
      bench.check(pulses.has(coil), `coil ${coil} has not fired`);
  }
  for (const number of [1, 2]) {
    nano.setSwitch(address, number, true);
    let closed;
    if (await attempt(async () => (closed = await client.readSwitches(address))))
      bench.check(closed.includes(number), `the switches are from before ${number} closed`);
  }
  await bench.pause(5000);
  bench.check(Math.max(...pulses.values()) <= 1, "a coil has fired twice");
  await client.close();
}

itNeverLies({
  createDecoder,
  padding: utf8("\n"),
  leastSuccess: 0.6,
  // The protocol has no checksum.
  mostExcused: 20,
  async run(bench) {
    const dialect = bench.chance(0.5) ? "mpf" : "document";
    const nano = new Simulator({ clock: bench.clock, boards, dialect });
    bench.addDeafHost(nano, utf8("PCNEPCNE"));
    await Promise.all((bench.chance(0.3) ? [0, 1] : [0]).map((at) => drive(bench, nano, at)));
  },
});
