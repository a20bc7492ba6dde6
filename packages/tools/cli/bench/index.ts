import * as bench from "#testing/bench";

const ROUNDS = 31;
const SAMPLE = "packages/formats/beam-reader/examples/greeter.beam";

const trial =
  (...args: string[]): bench.Trial =>
  () =>
    bench.execute([process.execPath, ...args]).milliseconds;
const [bare, ours] = bench.race(ROUNDS, [
  trial("-e", "0"),
  trial(bench.command, "identify", SAMPLE),
]);
bench.printTable("Starting", [
  ["`node -e 0`", "`vm identify`", "times as long"],
  [bench.milliseconds(bare), bench.milliseconds(ours), bench.ratio(ours / bare)],
]);
