import {
  copyFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Reader } from "@vm/binary";
import * as bench from "#testing/bench";
import { encode, list, MarshalDecoder, text, type Value } from "../src/index.js";

const ROUNDS = 7;
const MAGIC_SIZE = 12;
const folder = mkdtempSync(join(tmpdir(), "vm-bench-"));
const [source, peer, data] = ["peer.ml", "peer", "data"].map((name) => join(folder, name));

function interfaces(): Uint8Array {
  const library = bench.execute(["ocamlc", "-where"]).stdout.trim();
  const names = readdirSync(library, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".cmi"),
  );
  return Buffer.concat(names.map((name) => readFileSync(join(library, name)).subarray(MAGIC_SIZE)));
}

function record(id: number): Value {
  return [id, text(`user ${id}`), { type: "float", value: id / 7 }, list([1, 2, 3])];
}

function readAll(): void {
  const reader = new Reader(readFileSync(data));
  const decoder = new MarshalDecoder();
  while (reader.remaining > 0) decoder.read(reader);
}

const WORKLOADS: [name: string, create: () => Uint8Array][] = [
  ["the installed interfaces", interfaces],
  [
    "100,000 small records",
    () => Buffer.concat(Array.from({ length: 100_000 }, (_, id) => encode({ value: record(id) }))),
  ],
  [
    "a list of a million integers",
    () => encode({ value: list(Array.from({ length: 1e6 }, (_, at) => at)) }),
  ],
];

try {
  copyFileSync("packages/formats/caml-marshal/bench/peer.ml", source);
  bench.execute(["ocamlopt", "-O3", "-I", "+unix", "unix.cmxa", source, "-o", peer]);
  const ratios: number[] = [];
  const rows = WORKLOADS.map(([name, create]) => {
    const bytes = create();
    writeFileSync(data, bytes);
    const [theirs, ours] = bench.race(ROUNDS, [
      () => Number(bench.execute([peer, data]).stdout),
      () => bench.time(readAll),
    ]);
    ratios.push(ours / theirs);
    return [
      name,
      `${(bytes.length / 1e6).toFixed(1)} MB`,
      bench.milliseconds(theirs),
      bench.milliseconds(ours),
      bench.ratio(ours / theirs),
    ];
  });
  bench.printTable("OCaml Marshal", [
    ["input", "size", "`input_value`", "ours", "times as long"],
    ...rows,
  ]);
  bench.reportTarget({ what: "OCaml's Marshal", peer: "`input_value`", ratios, asLong: 4 });
} finally {
  rmSync(folder, { recursive: true });
}
