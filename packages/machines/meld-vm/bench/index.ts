import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as bench from "#testing/bench";
import { assemble, createMachine, decode, type MeldMachine, type Program } from "../src/index.js";

const ROUNDS = 5;
const CHILD = "--child";
const EXAMPLES = "packages/machines/meld-vm/examples";
/** The queens, the largest shortest-path cases, and the longest other runs of the corpus. */
const CASES = ["8queens", "shortest_path2", "all_pairs1", "belief-propagation", "heat-transfer"];
const RING_SIZES = [10_000, 100_000];
const TABLE_SIZES = [10_000, 100_000];
const MEBIBYTE = 2 ** 20;

/** Each `ask(K)` looks up the one `entry(K, V)` that it needs. */
const JOIN = `
  .nodes 1
  .standard
  .predicate entry(int, int)
  .predicate ask(int) linear
  .rule (ask, entry)
        iter ask, r0, end, consume
          iter entry, r1, skip, .0 = r0.0
            remove r0
            return.derived
  skip:   next
  end:  return`;

function finish(machine: MeldMachine): MeldMachine {
  const stop = machine.run();
  if (stop.status !== "halted") throw new Error(JSON.stringify(stop));
  return machine;
}

function compareWithReference(corpus: string): void {
  const peer = bench.setting("VM_MELD_PEER", "the reference machine, meld");
  const rows = CASES.map((name) => {
    const path = join(corpus, "upstream", `${name}.m`);
    const bytes = readFileSync(path);
    const expected = readFileSync(join(corpus, "upstream", `${name}.expected`), "utf8");
    function check(output: string): void {
      if (output !== expected) throw new Error(`a dump of ${name} is wrong`);
    }
    function timeCommand(line: string[]): number {
      const { stdout, milliseconds } = bench.execute(line);
      check(stdout);
      return milliseconds;
    }
    const [library, command, reference] = bench.race(2 * ROUNDS + 1, [
      () => bench.time(() => check(finish(createMachine(bytes)).dump())),
      () => timeCommand([process.execPath, bench.command, "run", path]),
      () => (peer ? timeCommand([peer, "-d", "-c", "sl", "-f", path]) : NaN),
    ]);
    const comparison = peer
      ? [bench.milliseconds(reference), bench.ratio(library.over(reference))]
      : ["", ""];
    const { steps } = finish(createMachine(bytes));
    return [name, String(steps), ...[library, command].map(bench.milliseconds), ...comparison];
  });
  const head = ["program", "steps", "library", "`vm run`", "reference", "library.over(reference)"];
  bench.printTable("Meld", [head, ...rows]);
}

function ringOf(program: Program, size: number): MeldMachine {
  const machine = finish(createMachine(program, {}, { args: [String(size)] }));
  if (machine.query("visited", { node: size - 1 })[0].fields[0] !== size - 1)
    throw new Error("the ring is wrong");
  return machine;
}

/** A process for each ring, so that none pays for another's garbage. */
function measureRing(size: number): void {
  const program = decode(assemble(readFileSync(join(EXAMPLES, "ring.melds"))).bytes);
  for (let round = 0; round < 4 * ROUNDS; round++) ringOf(program, RING_SIZES[0] / 2);
  // A forced collection discards optimized code, so the run that is timed comes before any.
  const elapsed = bench.time(() => ringOf(program, size).steps);
  const heap = (): number => {
    globalThis.gc?.();
    return process.memoryUsage().heapUsed;
  };
  const before = heap();
  bench.time(() => ringOf(program, size));
  console.log(elapsed, heap() - before);
}

function compareRings(): void {
  const heaps: number[] = [];
  const trials = RING_SIZES.map((size, index) => () => {
    const line = [process.execPath, "--expose-gc", process.argv[1], CHILD, String(size)];
    const [elapsed, heap] = bench.execute(line).stdout.split(" ").map(Number);
    heaps[index] = heap / MEBIBYTE;
    return elapsed;
  });
  const times = bench.race(2 * ROUNDS + 1, trials);
  bench.printTable("Meld's ring", [
    ["nodes", "time", "memory"],
    ...RING_SIZES.map((size, at) => [
      size.toLocaleString("en"),
      bench.milliseconds(times[at]),
      `${heaps[at].toFixed(1)} MiB`,
    ]),
    ["growth", bench.ratio(times[1].over(times[0])), bench.ratio(heaps[1] / heaps[0])],
  ]);
}

function compareJoins(): void {
  const { bytes } = assemble(JOIN);
  const trials = TABLE_SIZES.map((size) => () => {
    const machine = createMachine(bytes);
    for (let key = 0; key < size; key++) {
      machine.addFact(0, "entry", [key, key]);
      machine.addFact(0, "ask", [size - 1 - key]);
    }
    const elapsed = bench.time(() => finish(machine));
    if (machine.query("ask").length > 0) throw new Error("the join is wrong");
    return elapsed;
  });
  const times = bench.race(ROUNDS, trials);
  bench.printTable("Meld's join", [
    [...TABLE_SIZES.map((size) => `${size.toLocaleString("en")} facts each`), "growth"],
    [...times.map(bench.milliseconds), bench.ratio(times[1].over(times[0]))],
  ]);
}

if (process.argv[2] === CHILD) {
  measureRing(Number(process.argv[3]));
} else {
  const corpus = bench.corpusFolder("meld");
  if (corpus) compareWithReference(corpus);
  compareRings();
  compareJoins();
}
