import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import * as bench from "#testing/bench";
import { findSystem, type Adapter } from "../src/index.js";

const ROUNDS = 7;

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc") as () => void;

const times = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join("");
const fromHex = (text: string): Uint8Array => new Uint8Array(Buffer.from(text, "hex"));
const u32 = (value: number): string => value.toString(16).padStart(8, "0");

/** For each system: the smaller size, and a source or a file of so many items. */
const INPUTS: Record<string, [count: number, make: (count: number) => string | Uint8Array]> = {
  "erlang-term": [50_000, (count) => fromHex(`836c${u32(count)}${"680261016a".repeat(count)}6a`)],
  "caml-marshal": [
    50_000,
    (count) =>
      fromHex(
        `8495a6be${u32(2 * count + 1)}${u32(count)}${u32(3 * count)}${u32(3 * count)}${"a041".repeat(count)}40`,
      ),
  ],
  nxt: [
    1000,
    (count) =>
      `.data ${times(count, (at) => `slong n${at}\n`)}.clump a ${times(count, (at) => `l${at}: brtst.eq l${at}, n${at}\n`)}`,
  ],
  brb: [
    2000,
    (count) => `@main { ${times(count, (at) => `.l${at}: n${at}: int = const ${at};\n`)} }`,
  ],
  "cpu-v5": [700, (count) => `.org 0x100\n${times(count, (at) => `l${at}: JMP_ABS l${at}\n`)}`],
  eci: [2000, (count) => `_start: ${times(count, (at) => `l${at}: JEQC r1, 0, l${at}\n`)}`],
  violet: [2000, (count) => `${times(count, (at) => `@l${at}\tbra\t@l${at}\n`)}\tend\n`],
  edison: [
    1000,
    (count) =>
      `VERSION 6, 0\nBEGIN MAIN\n${times(count, (at) => `:l${at}\nbrz :l${at}\n`)}END MAIN\nFINISH\n`,
  ],
  meld: [
    2000,
    (count) =>
      `.nodes 1\n.standard\n.rule (_init) "a"\n${times(count, (at) => `move ${at}, r1\n`)}return\n`,
  ],
  "p-machine": [2000, (count) => `#start 0\n${times(count, (at) => `L${at} ujp L${at}\n`)}`],
  back: [10_000, (count) => `m [ ${times(count, (at) => `${at} ~v${at} `)} ]`],
  niki: [600, (count) => `begin ${"if north then left;\n".repeat(count)} end.`],
  "robot-cpu": [1500, (count) => times(count, (at) => `l${at}: jmp l${at}\n`)],
};

/** The time to assemble, decode, encode and disassemble, and the memory that the model holds. */
function measure(
  adapter: Adapter,
  input: string | Uint8Array,
): [milliseconds: number, bytes: number] {
  const build = (): Uint8Array => {
    if (typeof input !== "string") return input;
    return (
      adapter.assemble?.({ name: "a", bytes: new TextEncoder().encode(input), isSource: true }, {})
        .bytes ?? new Uint8Array()
    );
  };
  const work = (): void => {
    const bytes = build();
    adapter.format?.encode(adapter.format.decode(bytes, {}));
    adapter.disassemble?.(bytes, {}, {});
  };
  const [time] = bench.race(ROUNDS, [() => bench.time(work)]);
  const bytes = build();
  const used = (): number => (collect(), process.memoryUsage().heapUsed);
  const before = used();
  const models = Array.from({ length: ROUNDS }, () => adapter.format?.decode(bytes, {}));
  return [time.median, (used() - before) / models.length];
}

export async function measureGrowth(): Promise<void> {
  const rows: string[][] = [];
  for (const [id, [count, make]] of Object.entries(INPUTS)) {
    const adapter = (await findSystem(id)?.load()) ?? {};
    const [large, small] = [10 * count, count].map((size) => measure(adapter, make(size)));
    rows.push([
      id,
      count.toLocaleString("en"),
      bench.milliseconds(small[0]),
      bench.ratio(large[0] / small[0]),
      bench.ratio(large[1] / small[1]),
    ]);
  }
  bench.printTable("Ten times the input", [
    ["system", "items", "time", "growth in time", "growth in memory"],
    ...rows,
  ]);
}
