import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as bench from "#testing/bench";
import { assemble, createMachine, decode, type MeldMachine, type Program } from "../src/index.js";

// How time and memory grow with the number of nodes, and with the size of a table.

const ROUNDS = 5;
/** The argument that makes a process measure one ring. */
export const RING = "--ring";
export const EXAMPLES = "packages/machines/meld-vm/examples";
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

export function finish(machine: MeldMachine): MeldMachine {
  const stop = machine.run();
  if (stop.status !== "halted") throw new Error(JSON.stringify(stop));
  return machine;
}

function ringOf(program: Program, size: number): MeldMachine {
  const machine = finish(createMachine(program, {}, { args: [String(size)] }));
  if (machine.query("visited", { node: size - 1 })[0].fields[0] !== size - 1)
    throw new Error("the ring is wrong");
  return machine;
}

/** A process for each ring, so that none pays for another's garbage. */
export function measureRing(size: number): void {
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

export function compareRings(): void {
  const heaps: number[] = [];
  const trials = RING_SIZES.map((size, index) => () => {
    const line = [process.execPath, "--expose-gc", process.argv[1], RING, String(size)];
    const [elapsed, heap] = bench.execute(line).stdout.split(" ").map(Number);
    heaps[index] = heap / MEBIBYTE;
    return elapsed;
  });
  const times = bench.race(ROUNDS, trials);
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

export function compareJoins(): void {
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
