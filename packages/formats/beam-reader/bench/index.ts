import { readFileSync } from "node:fs";
import { encode as encodeTerm, fromJS } from "@vm/erlang-term";
import * as bench from "#testing/bench";
import { installedModules } from "#testing/erlang";
import { decode, findChunk, readExports } from "../src/index.js";

const ROUNDS = 5;
const paths = installedModules();
const files = paths.map((path) => readFileSync(path));

/** The peer gets the files' bytes, and a pass to warm up, before its clock starts. */
function inErlang(call: string): bench.Trial {
  const script = `
    ok = io:setopts([binary, {encoding, latin1}]),
    {ok, Paths} = file:read(standard_io, 1 bsl 24),
    Files = [element(2, file:read_file(Path)) || Path <- binary_to_term(Paths)],
    Pass = fun() -> lists:foreach(fun(File) -> ${call} end, Files) end,
    Pass(),
    io:write(element(1, timer:tc(Pass))),
    halt().`;
  const input = encodeTerm(fromJS(paths));
  return () => Number(bench.execute(["erl", "-noshell", "-eval", script], input).stdout) / 1000;
}

function inLibrary(read: (bytes: Uint8Array) => unknown): bench.Trial {
  const pass = (): number => bench.time(() => files.forEach((bytes) => void read(bytes)));
  pass();
  return pass;
}

const DISASSEMBLE = "beam_file = element(1, beam_disasm:file(File))";

const TASKS: [task: string, peer: string, call: string, read: (bytes: Uint8Array) => unknown][] = [
  ["`decode`", "`beam_disasm:file`", DISASSEMBLE, decode],
  [
    "`decode`, and check `Dbgi`",
    "`beam_disasm:file`",
    DISASSEMBLE,
    (bytes) => decode(bytes, { warnings: [] }),
  ],
  [
    "`decode`, then build `Dbgi`",
    "that, then `binary_to_term`",
    `${DISASSEMBLE},
     {ok, {_, [{_, Chunk}]}} = beam_lib:chunks(File, ["Dbgi"], [allow_missing_chunks]),
     is_binary(Chunk) andalso binary_to_term(Chunk)`,
    (bytes) => findChunk(decode(bytes), "Dbgi")?.term,
  ],
  ["`readExports`", "`beam_lib:chunks`", "{ok, _} = beam_lib:chunks(File, [exports])", readExports],
];

const ratios: bench.Measurement[] = [];
const rows = TASKS.map(([task, peer, call, read]) => {
  const [theirs, ours] = bench.race(ROUNDS, [inErlang(call), inLibrary(read)]);
  ratios.push(theirs.over(ours));
  return [
    task,
    bench.milliseconds(ours),
    peer,
    bench.milliseconds(theirs),
    bench.ratio(theirs.over(ours)),
  ];
});
const megabytes = files.reduce((sum, { length }) => sum + length, 0) / 1e6;
bench.printTable("BEAM", [
  [`${files.length} modules, ${megabytes.toFixed(0)} MB`, "time", "peer", "its time", "ratio"],
  ...rows,
]);
bench.reportTarget({
  what: "BEAM",
  peer: "`beam_disasm:file`",
  ratios: [ratios[0]],
  asFast: 3,
});
