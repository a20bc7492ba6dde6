import { FrameDecoder } from "@vm/link";
import { itNeverLies } from "#testing/faulty-wire";
import { Client, createDecoder, encode, Simulator } from "../src/index.js";
import { SimulatorFraming } from "../src/target-framing.js";

const DIALECTS = ["document", "ti", "course"];

async function drive(bench, target, dialect, number) {
  const client = new Client(bench.connect(target), { clock: bench.clock, dialect });
  // Two hosts load the same place half of the time.
  const address = bench.chance(0.5) ? 0 : 64 * number;
  const segments = [0, 32].slice(bench.below(2)).map((offset) => ({
    address: address + offset,
    data: Uint8Array.from({ length: 1 + bench.below(24) }, () => bench.below(256)),
  }));
  const isInPlace = () =>
    segments.every(({ address: at, data }) =>
      data.every((byte, n) => target.memory[at + n] === byte),
    );
  const seen = { hasArrived: false, runs: [] };
  target.on("event", ({ type, entry }) => {
    seen.hasArrived ||= isInPlace();
    if (type === "run" && entry === 200 + number) seen.runs.push(isInPlace());
  });

  const run = bench.chance(0.5) && 200 + number;
  const options = { run, resume: bench.chance(0.5), resetFirst: bench.chance(0.1), pageSize: 1 };
  if (await bench.attempt(client, target, () => client.loadSegments(segments, options))) {
    bench.check(seen.hasArrived, "the image has not arrived");
    bench.check(!run || seen.runs[0], "the image has not been run");
  }
  await bench.pause(5000);
  bench.check(seen.runs.length <= 1, "the image has been run twice");
  await client.close();
}

let dialect;

itNeverLies({
  createDecoder: (from) =>
    from === "host" ? new FrameDecoder(new SimulatorFraming(dialect)) : createDecoder(from),
  leastSuccess: 0.4,
  mostExcused: 20,
  async run(bench) {
    dialect = DIALECTS[bench.below(3)];
    const target = new Simulator({ clock: bench.clock, dialect, memorySize: 256 });
    bench.addDeafHost(target, encode({ type: "download", address: 240, size: 4 }));
    const hosts = bench.chance(0.3) ? [1, 2] : [1];
    await Promise.all(hosts.map((number) => drive(bench, target, dialect, number)));
  },
});
