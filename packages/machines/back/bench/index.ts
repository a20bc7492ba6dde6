import * as bench from "#testing/bench";
import { assemble, createMachine, memoryHost } from "../src/index.js";

const ROUNDS = 9;
const COUNT = 20_000_000;

function count(rounds: number): number {
  let total = 0;
  for (let round = 0; round < rounds; round++) total += 1;
  return total;
}

function sum(rounds: number): number {
  let [total, index] = [0, 0];
  for (let round = 0; round < rounds; round++) total += index += 1;
  return total;
}

const LOOPS: [name: string, source: string, direct: (rounds: number) => number][] = [
  ["counting", `main [ 0 ${COUNT} 0 do 1 + loop . ]`, count],
  ["summing a variable", `main [ 0 ~i 0 ${COUNT} 0 do @i 1 + dup ~i + loop . ]`, sum],
];

const ratios: bench.Measurement[] = [];
const rows = LOOPS.map(([name, source, direct]) => {
  const { model: program } = assemble(source);
  const run = (): string => {
    const host = memoryHost();
    createMachine(program, host).run();
    return host.text();
  };
  if (run() !== String(direct(COUNT))) throw new Error("the two results differ");
  const [ours, theirs] = bench.race(ROUNDS, [
    () => bench.time(run),
    () => bench.time(() => direct(COUNT)),
  ]);
  ratios.push(ours.over(theirs));
  return [
    name,
    bench.milliseconds(ours),
    bench.milliseconds(theirs),
    bench.ratio(ours.over(theirs)),
  ];
});
bench.printTable("Back", [["loop", "Back", "TypeScript", "times as long"], ...rows]);
bench.reportTarget({ what: "Back", peer: "The same in TypeScript", ratios, asLong: 30 });
