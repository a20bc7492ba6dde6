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
import {
  encode,
  list,
  MarshalDecoder,
  schemaOf,
  text,
  Unpacker,
  type Schema,
  type Value,
} from "../src/index.js";

const ROUNDS = 21;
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

function decodeAll(): void {
  const reader = new Reader(readFileSync(data));
  const decoder = new MarshalDecoder();
  while (reader.remaining > 0) decoder.read(reader);
}

function unpackEach(schema: Schema): void {
  const unpacker = new Unpacker(readFileSync(data));
  while (!unpacker.isDone) unpacker.read(schema);
}

const DECLARATIONS = "type user = { id : int; name : string; score : float; groups : int list }";
const records = (): Value[] => Array.from({ length: 100_000 }, (_, id) => record(id));

const WORKLOADS: [name: string, create: () => Uint8Array, type?: string][] = [
  ["the installed interfaces", interfaces],
  [
    "100,000 small records",
    () => Buffer.concat(records().map((value) => encode({ value }))),
    "user",
  ],
  ["the same records as one list", () => encode({ value: list(records()) }), "user list"],
  [
    "a list of a million integers",
    () => encode({ value: list(Array.from({ length: 1e6 }, (_, at) => at)) }),
    "int list",
  ],
];

try {
  copyFileSync("packages/formats/caml-marshal/bench/peer.ml", source);
  bench.execute(["ocamlopt", "-O3", "-I", "+unix", "unix.cmxa", source, "-o", peer]);
  const [decodeRatios, unpackRatios]: bench.Measurement[][] = [[], []];
  const rows = WORKLOADS.map(([name, create, type]) => {
    const bytes = create();
    writeFileSync(data, bytes);
    const schemas = type ? [schemaOf(type, DECLARATIONS)] : [];
    const [theirs, ...ours] = bench.race(ROUNDS, [
      () => Number(bench.execute([peer, data]).stdout),
      () => bench.time(decodeAll),
      ...schemas.map((schema) => () => bench.time(() => unpackEach(schema))),
    ]);
    decodeRatios.push(ours[0].over(theirs));
    if (type) unpackRatios.push(ours[1].over(theirs));
    const [decoding, unpacking = ""] = ours.map((time) =>
      bench.timeAndRatio(time, time.over(theirs)),
    );
    const size = `${(bytes.length / 1e6).toFixed(1)} MB`;
    return [name, size, bench.milliseconds(theirs), decoding, unpacking];
  });
  bench.printTable("OCaml Marshal", [
    ["input", "size", "`input_value`", "`decode`", "`unpack`"],
    ...rows,
  ]);
  const against = { peer: "`input_value`" };
  bench.reportTarget({
    what: "OCaml's Marshal, `decode`",
    ...against,
    ratios: decodeRatios,
    asLong: 3,
  });
  bench.reportTarget({
    what: "OCaml's Marshal, `unpack`",
    ...against,
    ratios: unpackRatios,
    asLong: 2,
  });
} finally {
  rmSync(folder, { recursive: true });
}
