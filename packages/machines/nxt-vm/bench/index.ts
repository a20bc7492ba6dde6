import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as bench from "#testing/bench";
import { assemble, createMachine } from "../src/index.js";

const ROUNDS = 15;
const LIMIT = 10_000;
const HOUR = 3_600_000;

/** What `heavy-sieve` computes: twenty sieves, then the longest Collatz chain. */
function direct(): string {
  let count = 0;
  let sum = 0;
  for (let round = 0; round < 20; round++) {
    const marks = new Uint8Array(LIMIT);
    count = sum = 0;
    for (let number = 2; number < LIMIT; number++) {
      if (marks[number] !== 0) continue;
      count++;
      sum += number;
      for (let multiple = number * number; multiple < LIMIT; multiple += number)
        marks[multiple] = 1;
    }
  }
  let [longest, from, total] = [0, 0, 0];
  for (let start = 1; start < LIMIT; start++) {
    let steps = 0;
    for (let value = start; value !== 1; steps++)
      value = value % 2 === 0 ? value / 2 : 3 * value + 1;
    total += steps;
    if (steps > longest) [longest, from] = [steps, start];
  }
  return `primes=${count}\nsum=${sum}\nlongest=${longest}\nfrom=${from}\ntotal=${total}\n`;
}

function onBrick(program: Uint8Array): string {
  const brick = createMachine(program);
  brick.run();
  return new TextDecoder().decode(brick.files().get("out.txt"));
}

const corpus = bench.corpusFolder("nxt");
if (corpus) {
  const program = readFileSync(join(corpus, "heavy-sieve.rxe"));
  if (onBrick(program) !== direct()) throw new Error("the two results differ");
  const [ours, theirs] = bench.race(ROUNDS, [
    () => bench.time(() => onBrick(program)),
    () => bench.time(direct),
  ]);
  const sleeper = assemble(`.clump main wait none, ${HOUR} finclump -1, -1`).bytes;
  const [waiting] = bench.race(ROUNDS, [() => bench.time(() => createMachine(sleeper).run())]);
  bench.printTable("NXT", [
    ["program", "brick", "TypeScript", "times as long"],
    [
      "`heavy-sieve`",
      bench.milliseconds(ours),
      bench.milliseconds(theirs),
      bench.ratio(ours.over(theirs)),
    ],
    ["a wait of an hour", bench.milliseconds(waiting), "", ""],
  ]);
  bench.reportTarget({
    what: "NXT",
    peer: "The same in TypeScript",
    ratios: [ours.over(theirs)],
    asLong: 25,
  });
}
