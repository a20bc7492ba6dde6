import { existsSync } from "node:fs";
import * as bench from "#testing/bench";

const ROUNDS = 31;
const SAMPLE = "packages/formats/beam-reader/examples/greeter.beam";
/** It is there after `npm run build`. */
const PACKAGED = "packages/tools/cli/dist/bin.js";

const trial =
  (...args: string[]): bench.Trial =>
  () =>
    bench.execute([process.execPath, ...args]).milliseconds;
const commands = [["bundled", bench.command]];
if (existsSync(PACKAGED)) commands.push(["`@vm/cli`", PACKAGED]);
const [bare, ...times] = bench.race(ROUNDS, [
  trial("-e", "0"),
  ...commands.map(([, path]) => trial(path, "identify", SAMPLE)),
]);
bench.printTable("Starting", [
  ["command", "`node -e 0`", "`vm identify`", "times as long"],
  ...times.map((time, at) => [
    commands[at][0],
    bench.milliseconds(bare),
    bench.milliseconds(time),
    bench.ratio(time / bare),
  ]),
]);
