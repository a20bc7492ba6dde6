import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import * as beam from "@vm/beam-reader";
import * as bench from "#testing/bench";
import { installedModules } from "#testing/erlang";
import { atom, decode, encode, fromJS, tuple } from "../src/index.js";
import { decodeWithPeer } from "./erlang-js.js";

const ROUNDS = 7;
const COMPRESSED_HEADER_SIZE = 6;

function peerReads(bytes: Buffer): boolean {
  try {
    decodeWithPeer(bytes);
    return true;
  } catch {
    return false;
  }
}

/** The bytes that Erlang wrote for a chunk's term, without their compression. */
function plainTerm(chunk: beam.Chunk): Uint8Array[] {
  if (chunk.id !== "raw" || chunk.name !== "Dbgi") return [];
  const { data } = chunk;
  if (!decode(data).compressed) return [data];
  return [Buffer.concat([data.subarray(0, 1), inflateSync(data.subarray(COMPRESSED_HEADER_SIZE))])];
}

function message(id: number): Uint8Array {
  const body = { id, name: `user ${id}`, score: id / 7 + 0.5, tags: [atom("new"), atom("active")] };
  return encode(tuple(atom("reply"), id, fromJS(body, { keys: "atom" })));
}

function workloads(): [name: string, terms: Uint8Array[]][] {
  const modules = installedModules().map((path) =>
    beam.decode(readFileSync(path), { only: ["LitT"] }),
  );
  const literalsOf = (file: beam.BeamFile): Uint8Array[] =>
    beam.findChunk(file, "LitT")?.literals.map((term) => encode(term)) ?? [];
  return [
    ["syntax trees", modules.flatMap(({ chunks }) => chunks.flatMap(plainTerm))],
    ["literals", modules.flatMap(literalsOf)],
    ["small messages", Array.from({ length: 100_000 }, (_, id) => message(id))],
  ];
}

/** `decode` beside erlang_js. */
export function raceTrees(): void {
  const ratios: bench.Measurement[] = [];
  const rows = workloads().map(([name, all]) => {
    const terms = all.map((bytes) => Buffer.from(bytes)).filter(peerReads);
    const pass = (read: (bytes: Buffer) => unknown) => () =>
      bench.time(() => terms.forEach((bytes) => void read(bytes)));
    const [theirs, ours] = bench.race(ROUNDS, [pass(decodeWithPeer), pass(decode)]);
    ratios.push(theirs.over(ours));
    const megabytes = terms.reduce((sum, { length }) => sum + length, 0) / 1e6;
    return [
      name,
      `${terms.length} of ${all.length}`,
      `${megabytes.toFixed(1)} MB`,
      bench.milliseconds(theirs),
      bench.timeAndRatio(ours, theirs.over(ours)),
    ];
  });
  const mean = bench.geometricMean(ratios);
  bench.printTable("Erlang terms", [
    ["input", "terms", "size", "erlang_js", "`decode`"],
    ...rows,
    ["geometric mean", "", "", "", bench.ratio(mean)],
  ]);
  bench.reportTarget({ what: "Erlang terms", peer: "erlang_js", ratios: [mean], asFast: 3 });
}
