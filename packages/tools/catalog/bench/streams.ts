import { createHash } from "node:crypto";
import * as bench from "#testing/bench";
import { SYSTEMS, type Protocol } from "../src/index.js";

const ROUNDS = 7;
const SIZE = 50_000;

/** What a host may send, and two things that it should not. */
const STREAMS: Record<string, (protocol: Protocol, size: number) => Uint8Array> = {
  messages(protocol, size) {
    const messages = protocol.examples.host.map((each) => protocol.encode(each, "host", {}));
    return Buffer.alloc(size, Buffer.concat(messages));
  },
  noise: (_, size) => createHash("shake128", { outputLength: size }).digest(),
  "no end": (_, size) => Buffer.alloc(size, "P"),
};

function feed(protocol: Protocol, stream: Uint8Array): number {
  const decoder = protocol.createDecoder("host", {});
  return bench.time(() => {
    for (let at = 0; at < stream.length; at++) decoder.push(stream.subarray(at, at + 1));
    return decoder.end();
  });
}

export async function measureStreams(): Promise<void> {
  const rows: string[][] = [];
  for (const system of SYSTEMS) {
    const { protocol } = await system.load();
    if (!protocol) continue;
    const growths = Object.values(STREAMS).map((make) => {
      const streams = [SIZE, 10 * SIZE].map((size) => make(protocol, size));
      const [small, large] = bench.race(
        ROUNDS,
        streams.map((stream) => () => feed(protocol, stream)),
      );
      return bench.ratio(large.over(small));
    });
    rows.push([system.id, ...growths]);
  }
  bench.printTable("One byte at a time", [["protocol", ...Object.keys(STREAMS)], ...rows]);
}
