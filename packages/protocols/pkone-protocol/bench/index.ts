import { DelimiterParser } from "@serialport/parser-delimiter";
import type { Side } from "@vm/link";
import * as bench from "#testing/bench";
import { createDecoder, encode, type Colour, type Message } from "../src/index.js";

const ROUNDS = 9;
const COUNT = 200_000;
const CHUNK_SIZE = 1024;

function fromController(index: number): Message {
  if (index % 4 === 0) return { type: "ack", opcode: ["PCP", "PLB", "PWD"][index % 3] };
  return { type: "switch", address: index % 8, switch: 1 + (index % 35), active: index % 2 === 0 };
}

function fromHost(index: number): Message {
  const [address, led] = [index % 4, 1 + (index % 40)];
  const colour: Colour = [index % 256, 128, 7];
  const messages: Message[] = [
    { type: "pulse-coil", address, coil: 1 + (index % 10) },
    { type: "set-led", address, led, on: index % 2 === 0 },
    { type: "set-pixel", address, group: 1, led, colour, fadeMs: 100 },
    { type: "feed-watchdog" },
    {
      type: "set-pixels",
      address,
      group: 2,
      firstLed: led,
      fadeMs: 0,
      colours: Array<Colour>(8).fill(colour),
    },
  ];
  return messages[index % messages.length];
}

function expectCount(count: number): void {
  if (count !== COUNT) throw new Error(`${count} of ${COUNT} messages were found`);
}

function split(chunks: Buffer[]): void {
  let count = 0;
  const parser = new DelimiterParser({ delimiter: "E" }).on("data", () => count++);
  for (const chunk of chunks) {
    parser.write(chunk);
    while (parser.read() !== null);
  }
  expectCount(count);
}

function decode(from: Side, chunks: Buffer[]): void {
  const decoder = createDecoder(from);
  expectCount(chunks.reduce((count, chunk) => count + decoder.push(chunk).length, 0));
}

const ratios: bench.Measurement[] = [];
const rows = (
  [
    ["device", fromController],
    ["host", fromHost],
  ] as const
).map(([from, create]) => {
  const stream = Buffer.concat(Array.from({ length: COUNT }, (_, index) => encode(create(index))));
  const chunks = Array.from({ length: Math.ceil(stream.length / CHUNK_SIZE) }, (_, index) =>
    stream.subarray(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE),
  );
  const [theirs, ours] = bench.race(ROUNDS, [
    () => bench.time(() => split(chunks)),
    () => bench.time(() => decode(from, chunks)),
  ]);
  ratios.push(ours.over(theirs));
  return [
    from,
    bench.milliseconds(theirs),
    bench.milliseconds(ours),
    bench.ratio(ours.over(theirs)),
  ];
});
bench.printTable("PKONE", [["from", "splitting", "decoding", "its share of that time"], ...rows]);
bench.reportTarget({ what: "PKONE", peer: "A parser that only splits", ratios, asLong: 2 });
