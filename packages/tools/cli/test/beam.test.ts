import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { decode, encode, findAtoms, strip } from "@vm/beam-reader";
import { readZip, writeZip } from "@vm/compression";
import { atom, tuple } from "@vm/erlang-term";
import { expect, it } from "vitest";
import { expectSameBytes, utf8 } from "#testing/bytes";
import { vm } from "#testing/command";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { renumber } from "../../../formats/beam-reader/test/renumber.js";

const scratch = scratchFolder();
const run = (line) => vm(line.split(" "), { cwd: scratch.folder });
const read = (name) => readFileSync(scratch.path(name));
const zipOf = (files) => writeZip(Object.entries(files).map(([name, bytes]) => ({ name, bytes })));
const greeter = readFileSync(
  new URL("../../../formats/beam-reader/examples/greeter.beam", import.meta.url),
);
scratch.write("greeter.beam", greeter);
scratch.write("bad.ez", zipOf({ "a.beam": greeter, "b.beam": greeter.subarray(0, 99) }));

it("is silent about a module that is only renumbered, and shows one that has changed", () => {
  const file = decode(renumber(greeter));
  scratch.write("same.beam", encode(file));
  expect(run("diff greeter.beam same.beam")).toMatchObject({ status: 0, stdout: "" });
  findAtoms(file)[findAtoms(file).indexOf("nobody")] = "no_one";
  scratch.write("other.beam", encode(file));
  const { status, stdout } = run("diff greeter.beam other.beam");
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^changed function hello\/1\n[^]*^- +is_eq_exact X0, nobody -> L3\n\+ +is_eq_exact X0, no_one -> L3\n/m,
  );
});

it("shows a module's calls and the start of its documentation", () => {
  const term = tuple(
    atom("docs_v1"),
    1,
    atom("erlang"),
    "text/plain",
    { en: "Says\nhello.\n\nMore." },
    {},
    [],
  );
  scratch.write("docs.beam", encode({ chunks: [...decode(greeter).chunks, { id: "Docs", term }] }));
  expect(run("inspect docs.beam").stdout).toMatch(
    /^calls \(3\)\n +hello\/1 +io:format\/2\n[^]*^docs \(1\)\n +module +Says hello\.\n/m,
  );
});

it("strips a module, and those in an archive inside an archive", () => {
  const { status, stderr } = run("strip greeter.beam --keep Attr --keep Dcos -o small.beam");
  expect(status).toBe(0);
  expect(stderr).toMatch(/^.*greeter.beam: there is no Dcos chunk to keep\n$/);
  expectSameBytes(read("small.beam"), strip(greeter, { keep: ["Attr"] }));

  scratch.write(
    "all.zip",
    zipOf({ notes: utf8("text"), "a.ez": zipOf({ "a.beam": greeter, "b.beam": greeter }) }),
  );
  expect(run("strip all.zip -o small.zip").status).toBe(0);
  const contents = (bytes) => readZip(bytes, { limit: 1e6 }).map((entry) => entry.read());
  const [notes, inner] = contents(read("small.zip"));
  expect([notes, ...contents(inner)]).toEqual([
    utf8("text"),
    ...Array(2).fill(strip(greeter, { gzip: false })),
  ]);
});

it("writes nothing for an archive with a damaged module, or for an id that no chunk can have", () => {
  expect(run("strip bad.ez -o out")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("bad.ez: in b.beam: offset 0x4, in size: "),
  });
  const misuse = run("strip greeter.beam --keep Attributes -o out");
  expect(misuse.stderr).toContain("--keep: expected a chunk's id of 4 characters");
  expect([misuse.status, existsSync(scratch.path("out"))]).toEqual([2, false]);
});

describeWith(["erl", "escript"], "Erlang", () => {
  it("runs a stripped archive and stripped escripts", () => {
    const cwd = scratch.folder;
    scratch.write("tool.erl", '-module(tool). -export([main/1]). main(_) -> io:put_chars("ran").');
    erl(
      `{ok, _, Beam} = compile:file(tool, [binary, debug_info]),
       {ok, _} = zip:create("big.ez", [{"app/ebin/tool.beam", Beam}]),
       ok = escript:create("bare", [shebang, {beam, Beam}]),
       ok = escript:create("zipped", [shebang, {emu_args, "-escript main tool"}, {archive, [{"tool.beam", Beam}], []}])`,
      { cwd },
    );
    for (const [name, result] of [
      ["big.ez", "app.ez"],
      ["bare", "one"],
      ["zipped", "two"],
    ]) {
      expect(run(`strip ${name} -o ${result}`).status).toBe(0);
      expect(read(result).length).toBeLessThan(read(name).length);
    }
    expect(erl('true = code:add_path("app.ez/app/ebin"), tool:main([])', { cwd })).toBe("ran");
    for (const name of ["one", "two"])
      expect(String(execFileSync("escript", [name], { cwd }))).toBe("ran");
  });
});
