import { deepStrictEqual } from "node:assert";
import { createRequire } from "node:module";
import * as bench from "#testing/bench";
import { pack, unpack } from "../src/index.js";
import { decodeWithPeer, encodeWithPeer } from "./erlang-js.js";
import { chatMessages } from "./messages.js";

interface Erlpack {
  pack(value: unknown): Buffer;
  unpack(bytes: Buffer): unknown;
}

const ROUNDS = 21;
const MESSAGES = 10_000;
const LARGE_TERM_MESSAGES = 5000;

/** `pack` and `unpack` beside erlpack, JSON and erlang_js. */
export function raceValues(): void {
  const folder = bench.setting("VM_ERLPACK", "the folder of the installed package erlpack");
  if (!folder) return;
  const erlpack = createRequire(import.meta.url)(folder) as Erlpack;
  const messages = chatMessages(MESSAGES);
  const small = raceOn(messages, erlpack);
  const large = raceOn([messages.slice(0, LARGE_TERM_MESSAGES)], erlpack);
  bench.printTable("Erlang values", [
    ["input", "work", "JSON", "erlang_js", "erlpack", "ours"],
    ...small.rows,
    ...large.rows,
  ]);
  const [reading, writing] = small.ratios;
  bench.reportTarget({ what: "Erlang, `unpack`", peer: "erlpack", ratios: [reading], asFast: 1.5 });
  bench.reportTarget({ what: "Erlang, `pack`", peer: "erlpack", ratios: [writing], asFast: 3 });
}

function raceOn(
  values: unknown[],
  erlpack: Erlpack,
): { rows: string[][]; ratios: bench.Measurement[] } {
  // erlpack cannot read the atoms of minor version 2, so all three read what it wrote.
  const terms = values.map((value) => erlpack.pack(value));
  terms.forEach((bytes, index) => {
    deepStrictEqual(unpack(bytes), values[index]);
    deepStrictEqual(
      erlpack.unpack(Buffer.from(pack(values[index], { minorVersion: 1 }))),
      values[index],
    );
  });
  const texts = values.map((value) => Buffer.from(JSON.stringify(value)));
  const peerValues = terms.map(decodeWithPeer);
  const pass =
    <T>(inputs: T[], work: (input: T) => unknown): bench.Trial =>
    () =>
      bench.time(() => inputs.forEach((input) => void work(input)));

  const reading = bench.race(ROUNDS, [
    pass(texts, (text) => JSON.parse(text.toString())),
    pass(terms, decodeWithPeer),
    pass(terms, (bytes) => erlpack.unpack(bytes)),
    pass(terms, (bytes) => unpack(bytes)),
  ]);
  const writing = bench.race(ROUNDS, [
    pass(values, (value) => Buffer.from(JSON.stringify(value))),
    pass(peerValues, encodeWithPeer),
    pass(values, (value) => erlpack.pack(value)),
    pass(values, (value) => pack(value)),
  ]);

  const size = terms.reduce((sum, { length }) => sum + length, 0) / terms.length;
  const input =
    terms.length > 1
      ? `${terms.length} messages of ${(size / 1e3).toFixed(1)} kB`
      : `one term of ${(size / 1e6).toFixed(1)} MB`;
  const ratios = [reading, writing].map(([, , theirs, ours]) => theirs.over(ours));
  const rows = [reading, writing].map((times, index) => {
    const [json, erlangJs, theirs, ours] = times.map(bench.milliseconds);
    const work = index === 0 ? "`unpack`" : "`pack`";
    return [input, work, json, erlangJs, theirs, `${ours}, ${bench.ratio(ratios[index])}`];
  });
  return { rows, ratios };
}
