import { seededRandom } from "@vm/binary";
import { faultyLink, LinkError, linkTo, memoryPair, serve, sleep, VirtualClock } from "@vm/link";
import { expect, it } from "vitest";
import { decodeInChunks } from "./streams.js";

const RUNS = 10_000;
const FIRST_SEED = RUNS * Number(process.env.VM_SEED ?? 0);
const MOST_RECONNECTS = 5;

/** Each run has about half of these, at a random part of this strength. */
const STRONGEST = {
  drop: 0.01,
  corrupt: 0.01,
  split: 0.2,
  lose: 0.15,
  duplicate: 0.4,
  stall: 0.2,
  disconnect: 0.03,
};

/** One seeded run: a clock, a set of faults, and the wires that have them. */
class Bench {
  clock = new VirtualClock();
  wires = [];
  calls = { made: 0, succeeded: 0 };
  /** What has gone wrong, which only bytes that pass for another message can excuse. */
  lies = [];

  constructor(seed, padding) {
    this.padding = padding;
    this.seed = seed;
    this.random = seededRandom(seed);
    this.faults = Object.fromEntries(
      Object.entries(STRONGEST).map(([name, most]) => [
        name,
        this.chance(0.5) * most * this.random(),
      ]),
    );
  }

  chance = (part) => this.random() < part;
  below = (limit) => Math.floor(this.random() * limit);
  pause = (most) => sleep(this.clock, this.below(most));
  check = (isTrue, lie) => void (isTrue || this.lies.push(lie));

  /** A faulty link to a device, which keeps what has gone in and come out at both of its ends. */
  connect(device) {
    const [far, near] = [tapped(linkTo(device)), { stallTime: 4000, clock: this.clock }];
    // A host that the device has never heard is a monitor, and is meant to get all replies.
    if (this.padding) void far.write(this.padding);
    const seed = 64 * this.seed + this.wires.length;
    const wire = faultyLink(far, { ...this.faults, ...near, seed });
    const link = tapped(wire);
    this.wires.push({ far, near: link, wire });
    return link;
  }

  /** Sometimes adds a host that sends `bytes`, and never reads. */
  addDeafHost(device, bytes) {
    if (!this.chance(0.2)) return;
    const [near, far] = memoryPair();
    void serve(device, { ...far, write: () => new Promise(() => {}) });
    void near.write(bytes);
  }

  /** Whether a call has succeeded. After one that finds the link closed, the client reconnects. */
  async attempt(client, device, call) {
    this.calls.made++;
    let error = await call().then(() => undefined, toLinkError);
    if (!error) return ++this.calls.succeeded > 0;
    for (let tries = 0; error?.code === "closed" && tries < MOST_RECONNECTS; tries++)
      error = await client.reconnect(this.connect(device)).then(() => undefined, toLinkError);
    return false;
  }

  /** Whether harmed bytes have made a sound message that nobody sent, which no checksum can show. */
  hasForgery(createDecoder) {
    const read = (from, chunks) =>
      decodeInChunks(createDecoder(from), Buffer.concat(chunks))
        .filter(({ type }) => type !== "error")
        .map((message) => JSON.stringify(message));
    const isHarmed = ({ wire }) => wire.harmed.dropped + wire.harmed.corrupted > 0;
    return this.wires
      .filter(isHarmed)
      .some(
        ({ near, far }) =>
          !isAmong(read("host", far.written), read("host", near.written)) ||
          !isAmong(read("device", near.taken), read("device", far.taken)),
      );
  }
}

function toLinkError(error) {
  if (!(error instanceof LinkError)) throw error;
  return error;
}

function tapped(link) {
  const [written, taken] = [[], []];
  const keep = (bytes) => (bytes && taken.push(bytes), bytes);
  return {
    written,
    taken,
    read: () => link.read().then(keep),
    write: (bytes) => (written.push(bytes), link.write(bytes)),
    close: (options) => link.close(options),
  };
}

function isAmong(arrived, sent) {
  return arrived.every((message) => sent.includes(message));
}

/**
 * The promise of every client, over wires that harm bytes, lose, duplicate and hold up chunks, and
 * break. `run(bench)` drives one or two hosts, and reports each lie through `bench.check`.
 */
export function itNeverLies({ run, createDecoder, padding, leastSuccess, mostExcused }) {
  it(`has no hang, doubled action or false success in ${RUNS} runs over a faulty wire`, async () => {
    const total = {
      made: 0,
      succeeded: 0,
      excused: 0,
      lose: 0,
      duplicate: 0,
      stall: 0,
      disconnect: 0,
    };
    const failures = [];
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
      const bench = new Bench(seed, padding);
      await bench.clock.run(run(bench)).catch((error) => failures.push(`seed ${seed}: ${error}`));
      if (bench.lies.length > 0 && bench.hasForgery(createDecoder)) total.excused++;
      else failures.push(...bench.lies.map((lie) => `seed ${seed}: ${lie}`));
      for (const counts of [bench.calls, ...bench.wires.map(({ wire }) => wire.struck)])
        for (const [name, count] of Object.entries(counts)) total[name] += count;
    }
    if (process.env.VM_TALLY) console.log(total);
    expect(failures).toEqual([]);
    expect(total.excused).toBeLessThanOrEqual(mostExcused);
    // A client that always gave up, or a wire that did nothing, would pass the rest.
    expect(total.succeeded / total.made).toBeGreaterThan(leastSuccess);
    expect(Math.min(total.lose, total.duplicate, total.stall, total.disconnect)).toBeGreaterThan(
      100,
    );
  });
}
