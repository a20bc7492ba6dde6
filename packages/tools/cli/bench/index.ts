import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import * as bench from "#testing/bench";

const ROUNDS = 31;
const SAMPLE = "packages/formats/beam-reader/examples/greeter.beam";

const time = (...args: string[]): number => bench.execute([process.execPath, ...args]).milliseconds;
const copy = mkdtempSync(join(tmpdir(), "vm-start-"));
cpSync(dirname(bench.command), copy, { recursive: true });

function firstRun(): number {
  for (const file of readdirSync(copy)) if (file.endsWith(".cache")) rmSync(join(copy, file));
  return time(join(copy, basename(bench.command)), "identify", SAMPLE);
}

const [bare, ...times] = bench.race(ROUNDS, [
  () => time("-e", "0"),
  () => time(bench.command, "identify", SAMPLE),
  firstRun,
]);
rmSync(copy, { recursive: true });
bench.printTable("Starting", [
  ["run", "`node -e 0`", "`vm identify`", "times as long"],
  ...["With the code cache", "The first, which writes it"].map((name, at) => [
    name,
    bench.milliseconds(bare),
    bench.milliseconds(times[at]),
    bench.ratio(times[at].over(bare)),
  ]),
]);
bench.reportTarget({
  what: "`vm identify`",
  peer: "`node -e 0`",
  ratios: [times[0].over(bare)],
  asLong: 2,
});
bench.reportTarget({
  what: "`vm identify`, the first time",
  peer: "`node -e 0`",
  ratios: [times[1].over(bare)],
  asLong: 2,
});
