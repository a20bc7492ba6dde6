import { readFileSync } from "node:fs";
import { decode as decodeTerm, encode as encodeTerm, flattenList } from "@vm/erlang-term";
import { fromJS } from "@vm/erlang-term";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { erl, installedModules } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import * as beam from "../src/index.js";
import { callsOfTheirs, describerOf, describeTheirs } from "./reference.js";

const nameOf = ({ module, name, arity }) =>
  [module, name, arity].filter((part) => part !== undefined).join("/");
const readManifest = () => JSON.parse(readFileSync(corpusPath("beam/manifest.json"), "utf8"));

/** Compares each file with what beam_lib and beam_disasm say, and returns the instructions seen. */
function expectAgreement(paths, scratch) {
  const list = scratch.write("paths", encodeTerm(fromJS(paths)));
  erl(`{ok, List} = file:read_file("${list}"),
    Describe = fun({Index, Path}) ->
      {ok, Bytes} = file:read_file(Path),
      {ok, {Module, [{_, Exports}, {_, Imports}]}} = beam_lib:chunks(Bytes, [exports, imports]),
      Result = {Module, Exports, Imports, element(6, beam_disasm:file(Bytes))},
      ok = file:write_file("${scratch.folder}/" ++ integer_to_list(Index - 1), term_to_binary(Result))
    end,
    lists:foreach(Describe, lists:enumerate(binary_to_term(List)))`);

  let count = 0;
  paths.forEach((path, index) => {
    const bytes = readFileSync(path);
    const [module, exports, imports, code] = decodeTerm(
      readFileSync(scratch.path(`${index}`)),
    ).elements;
    const names = (term) =>
      flattenList(term).elements.map(({ elements }) =>
        elements.map(({ value }) => value).join("/"),
      );
    expect(beam.readModuleName(bytes)).toBe(module.value);
    expect(beam.readExports(bytes).map(nameOf).sort()).toEqual(names(exports).sort());
    expect(beam.readImports(bytes).map(nameOf).sort()).toEqual(names(imports).sort());

    const file = beam.decode(bytes);
    const describeOurs = describerOf(file);
    const ours = beam.listFunctions(file);
    const callers = beam.readCalls(file);
    expect(ours, path).toHaveLength(code.elements.length);
    code.elements.forEach(({ elements: [, name, arity, entry, instructions] }, position) => {
      expect(ours[position]).toMatchObject({
        name: name.value,
        arity: arity.value,
        entry: entry.value,
      });
      const expected = instructions.elements.map(describeTheirs);
      // beam_disasm puts a function's first line before its first label, unlike the file.
      if (expected[0] === "line") expected.splice(0, 2, expected[1], expected[0]);
      const actual = ours[position].instructions.map(describeOurs);
      if (actual.join("\n") !== expected.join("\n")) expect(actual, path).toEqual(expected);
      count += actual.length;

      const calls = callers[position].calls.map((call) => `${call.kind} ${nameOf(call)}`).sort();
      const theirCalls = [...new Set(instructions.elements.flatMap(callsOfTheirs))].sort();
      if (calls.join() !== theirCalls.join()) expect(calls, path).toEqual(theirCalls);
    });
  });
  return count;
}

describeWith(["erl", "elixir"], "the modules that Erlang and Elixir install", () => {
  const scratch = scratchFolder();
  const paths = installedModules();

  it("round-trip through the model, with no chunk left raw", () => {
    expect(paths.length).toBeGreaterThan(900);
    for (const path of paths) {
      const bytes = readFileSync(path);
      const file = beam.decode(bytes);
      expect(
        file.chunks.filter(({ id }) => id === "raw"),
        path,
      ).toEqual([]);
      expectSameBytes(beam.encode(file), bytes, path);
    }
  });

  it("read as beam_lib and beam_disasm read them", () => {
    expect(expectAgreement(paths, scratch)).toBeGreaterThan(1e6);
  });
});

describeWith(["erl"], "the real compiler", () => {
  const scratch = scratchFolder();

  function compile(options) {
    scratch.write(
      "greet.erl",
      `-module(greet). -export([hello/1]). -vsn([7]). -tag(a). -tag(b).
       hello(<<"Dr ", Name/binary>>) -> {title, Name};
       hello(Name) -> io:format("Hello, ~s~n", [Name]).`,
    );
    erl(`{ok, _} = compile:file(greet, [${options}])`, { cwd: scratch.folder });
    return readFileSync(scratch.path("greet.beam"));
  }

  it("has the same opcodes as we do", () => {
    const table = erl(
      `[io:format("~s ~w~n", tuple_to_list(beam_opcodes:opname(N))) || N <- lists:seq(1, 180)]`,
    );
    const ours = Object.entries(beam.OPCODES).map(([name, [, count]]) => `${name} ${count}`);
    expect(ours.slice(0, 180)).toEqual(table.trim().split("\n"));
  });

  it("writes code that is disassembled with everything resolved", () => {
    const text = beam.disassemble(beam.decode(compile("")));
    expect(text).toContain("function hello/1, exported\n");
    expect(text).toContain('line "greet.erl":3\n');
    expect(text).toContain('<<"Dr ">>');
    expect(text).toContain('move "Hello, ~s~n", X0\n');
    expect(text).toMatch(/call_ext_only 2, io:format\/2\n/);
  });

  it.each(["compressed", "debug_info", "no_line_info", "deterministic", '{debug_info_key, "k"}'])(
    "writes files with %s that we keep",
    (option) => {
      const bytes = compile(option);
      expectSameBytes(beam.encode(beam.decode(bytes)), bytes);
      expect(beam.readAttributes(bytes)).toEqual({ vsn: [7], tag: ["a", "b"] });
    },
  );

  it("strips files that we keep", () => {
    compile("");
    erl(`{ok, _} = beam_lib:strip("greet.beam")`, { cwd: scratch.folder });
    const bytes = readFileSync(scratch.path("greet.beam"));
    expectSameBytes(beam.encode(beam.decode(bytes)), bytes);
    expect(beam.readCompileInfo(bytes)).toEqual({});
  });
});

describeWith(["VM_CORPUS", "erl"], "the corpus", () => {
  const scratch = scratchFolder();
  const manifest = readManifest();

  it.each(manifest)("$file round-trips, and is disassembled whole", (entry) => {
    const bytes = readFileSync(corpusPath("beam", entry.file));
    const file = beam.decode(bytes);
    expectSameBytes(beam.encode(file), bytes);
    expect(file.chunks.filter(({ id }) => id === "raw")).toEqual([]);
    expect(beam.readModuleName(bytes)).toBe(entry.module);
    expect(beam.earliestRelease(file)).toBeLessThanOrEqual(Number(entry.otp));
    expect(beam.disassemble(file)).not.toMatch(/\b(atom|literal|type|file)\(\d+\)/);
  });

  it.each(manifest.filter(({ chunks }) => chunks))("$file is as its manifest says", (entry) => {
    const file = beam.decode(readFileSync(corpusPath("beam", entry.file)));
    expect(file.chunks.map(({ id }) => id)).toEqual(entry.chunks);
    expect(beam.readExports(file).map(nameOf).sort()).toEqual(entry.exports.toSorted());
    // The manifest has the stored count, which OTP 28 negates.
    expect(beam.findAtoms(file)).toHaveLength(Math.abs(entry.atomCount));
    expect(beam.listFunctions(file)).toHaveLength(entry.functionCount);
    expect(beam.findChunk(file, "Type")?.version ?? null).toBe(entry.typeVersion);
  });

  it("reads as beam_disasm reads it, where that can", () => {
    const readable = manifest.filter((entry) => entry.otp25BeamDisasmReads);
    const paths = readable.map(({ file }) => corpusPath("beam", file));
    expect(expectAgreement(paths, scratch)).toBeGreaterThan(0);
  });
});
