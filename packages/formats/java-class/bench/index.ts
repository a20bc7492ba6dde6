import { InstructionParser, JavaClassFileReader } from "java-class-tools";
import * as bench from "#testing/bench";
import { decode, readOutline } from "../src/index.js";
import { installedClasses } from "../test/jdk.js";
import { compareWithAsm } from "./asm.js";

const ROUNDS = 11;
const BATCH_SIZE = 800;
const files = installedClasses(["java.base"]).map((entry) => entry.read());

// It goes first, so that like ASM it has a process that has done nothing else.
compareWithAsm(files);

type Read = (bytes: Uint8Array) => unknown;

/** The sum over the batches. Short turns keep a change in load from favouring one side. */
function compare(readers: Read[]): bench.Measurement[] {
  for (const read of readers) files.forEach((bytes) => void read(bytes));
  const parts = readers.map((): bench.Measurement[] => []);
  for (let start = 0; start < files.length; start += BATCH_SIZE) {
    const batch = files.slice(start, start + BATCH_SIZE);
    const trials = readers.map(
      (read) => () => bench.time(() => batch.forEach((bytes) => void read(bytes))),
    );
    bench.race(ROUNDS, trials).forEach((time, index) => parts[index].push(time));
  }
  return parts.map(bench.sum);
}

const peerRead: Read = (bytes) => new JavaClassFileReader().read(bytes);

const peerReadCode: Read = (bytes) =>
  new JavaClassFileReader()
    .read(bytes)
    .methods.flatMap(({ attributes }) => attributes)
    .map((item) => "code" in item && InstructionParser.fromBytecode(item.code as number[]));

const TASKS: [task: string, ours: Read, peer: string, theirs: Read][] = [
  ["`readOutline`", readOutline, "`read`", peerRead],
  ["`decode`", decode, "`read`", peerRead],
  [
    "`decode` with instructions",
    (bytes) => decode(bytes, { instructions: true }),
    "`read`, `fromBytecode`",
    peerReadCode,
  ],
];

const ratios: bench.Measurement[] = [];
const rows = TASKS.map(([task, read, peer, readAsPeer]) => {
  const times = compare([read, readAsPeer]);
  const [ours, theirs] = times.map(bench.milliseconds);
  ratios.push(times[1].over(times[0]));
  return [task, ours, peer, theirs, bench.ratio(times[1].over(times[0]))];
});
const megabytes = files.reduce((sum, { length }) => sum + length, 0) / 1e6;
bench.printTable("Java", [
  [
    `${files.length} classes, ${megabytes.toFixed(0)} MB`,
    "time",
    "java-class-tools",
    "its time",
    "ratio",
  ],
  ...rows,
]);
bench.reportTarget({
  what: "Java names and members",
  peer: "java-class-tools",
  ratios: [ratios[0]],
  asFast: 5,
});
bench.reportTarget({
  what: "Java classes",
  peer: "java-class-tools",
  ratios: [ratios[1]],
  asFast: 2,
});
