import { readFileSync } from "node:fs";
import * as beam from "@vm/beam-reader";
import { seededRandom } from "@vm/binary";
import { atom, formatAtom, fromJS, tuple } from "@vm/erlang-term";
import { beforeAll, expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { erl, installedModules } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { renumber } from "../../../formats/beam-reader/test/renumber.js";
import { diff } from "../src/index.js";

const stored = readFileSync(new URL("stored/beam.1.bin", import.meta.url));

async function compare(before, after, options) {
  const [a, b] = [before, after].map((bytes) => ({ name: "m.beam", bytes }));
  return (await diff(a, b, options).next()).value ?? { parts: [], notes: [] };
}

async function findings(...args) {
  const { parts, notes } = await compare(...args);
  return [...parts.map(({ change, name }) => `${change} ${name}`), ...notes];
}

function edited(edit, bytes = stored) {
  const file = beam.decode(bytes, { except: ["Dbgi"] });
  edit(file, (id) => beam.findChunk(file, id));
  return beam.encode(file);
}

it.each([
  ["an export that leads elsewhere", (_, chunk) => chunk("ExpT").entries[0].label--, "exports"],
  [
    "the module's features",
    (file) => file.chunks.push({ id: "Meta", term: fromJS([1]) }),
    "module",
  ],
  [
    "a chunk that is not known",
    (file) => file.chunks.push({ id: "raw", name: "Wxyz", data: hex("01") }),
    "module",
  ],
  ["too few labels", (_, chunk) => (chunk("Code").labelCount = 2), "module"],
  ["a wrong count of functions", (_, chunk) => (chunk("Code").functionCount = 99), "module"],
  [
    "an arity that has become an integer",
    (file) => (beam.listFunctions(file)[0].instructions[2].operands[2].type = "integer"),
    "function run/2",
  ],
  ["bytes after the end", (file) => (file.trailing = hex("01")), "module"],
  [
    "documentation of another form",
    (file) => file.chunks.push({ id: "Docs", term: atom("x") }),
    "docs",
  ],
])("sees %s", async (_, edit, part) => {
  expect(await findings(stored, edited(edit))).toEqual([`changed ${part}`]);
});

it("is blind to the order of a map's keys, but not to its values", async () => {
  const withMap = (map) => edited((_, chunk) => (chunk("LitT").literals[0] = tuple(map)));
  expect(await findings(withMap({ a: 1, b: 2 }), withMap({ b: 2, a: 1 }))).toEqual([]);
  expect(await findings(withMap({ a: 1, b: 2 }), withMap({ b: 1, a: 2 }))).toHaveLength(1);
});

it("sees a native record's new default", async () => {
  const withDefault = (value) => {
    const fields = [{ name: 2, default: { type: "integer", value } }];
    return edited((file) =>
      file.chunks.push({ id: "Recs", records: [{ name: 2, exported: 1, fields }] }),
    );
  };
  expect(await findings(withDefault(1), withDefault(2))).toEqual(["changed record run"]);
});

it("sees new words in the documentation, and not its lines", async () => {
  const withDoc = (line, text) => {
    const entry = tuple(tuple(atom("function"), atom("run"), 2), line, [], { en: text }, {});
    const term = tuple(atom("docs_v1"), line, atom("erlang"), "text/plain", atom("none"), {}, [
      entry,
    ]);
    return edited((file) => file.chunks.push({ id: "Docs", term }));
  };
  expect(await findings(withDoc(1, "Runs."), withDoc(2, "Runs."))).toEqual([]);
  expect((await compare(withDoc(1, "Runs."), withDoc(1, "Walks."))).parts[0].hunks).toMatchObject([
    [{ text: "function run/2 [en] Runs." }, { text: "function run/2 [en] Walks." }],
  ]);
});

it("says why it compares a damaged module as bytes", async () => {
  const broken = edited((file) => file.chunks.push({ id: "raw", name: "Code", data: hex("ff") }));
  expect(await findings(stored, broken)).toEqual([
    expect.stringContaining("in Code.headerSize"),
    expect.stringContaining("first differ"),
  ]);
});

describeWith(["erl"], "two builds of a module", () => {
  const scratch = scratchFolder();
  const SOURCE = `-module(m). -export([text/1, table/0, closure/1, pick/1, call/1]). -tag(one).
    text(<<"GET ", Rest/binary>>) -> <<"200 ", Rest/binary>>.
    table() -> {[1.0, "abc"], #{key => value}}.
    closure(N) -> fun(X) -> X + N end.
    pick(X) -> case X of a -> left(); b -> right(); c -> none end.
    call(X) -> lists:sort(X).
    left() -> self(). right() -> node().`;
  const FIRST = `first(<<"new", X/binary>>) -> {fun() -> X end, os:type(), [b, c], value}.\n\n text(`;
  const EDITS = [
    ["-module", "\n\n-module", []],
    ["a -> left(); b -> right()", "b -> right(); a -> left()", []],
    ["GET ", "PUT ", ["changed function text/1"]],
    ["200 ", "404 ", ["changed function text/1"]],
    ["1.0", "1", ["changed function table/0"]],
    ["=> value", "=> other", ["changed function table/0"]],
    ["X + N", "X - N", ["changed function '-closure/1-fun-0-'/2"]],
    ["a -> left(); b -> right()", "a -> right(); b -> left()", ["changed function pick/1"]],
    ["lists:sort", "lists:usort", ["changed function call/1"]],
    ["call/1]", "call/1, left/0]", ["changed exports"]],
    ["-tag(one)", "-tag(two)", ["changed attributes"]],
    ["-tag(one).", "-tag(one). -vsn(2).", ["changed attributes"]],
    [
      "-module(m)",
      "-module(n)",
      ["changed module", "changed function module_info/0", "changed function module_info/1"],
    ],
    [
      "\n    text(",
      ` -export([first/1]).\n${FIRST}`,
      ["changed exports", "added function first/1", "added function '-first/1-fun-0-'/1"],
    ],
  ];
  const built = (name) => readFileSync(scratch.path(`${name}.out`));
  beforeAll(() => {
    scratch.write("old.erl", SOURCE);
    EDITS.forEach(([from, to], index) => scratch.write(`${index}.erl`, SOURCE.replace(from, to)));
    erl(
      `[begin {ok, _, Beam} = compile:file(Name, [binary, debug_info]),
         ok = file:write_file(filename:rootname(Name) ++ ".out", Beam) end || Name <- filelib:wildcard("*.erl")]`,
      { cwd: scratch.folder },
    );
  });

  it.each(EDITS.map((edit, index) => [...edit, index]))(
    "differ by %j for %j in %j",
    async (_, __, expected, index) => {
      expect(await findings(built("old"), built(index))).toEqual(expected);
    },
  );

  it("differ in their debugging data only on request", async () => {
    expect(await findings(built("old"), built(0), { debugging: "note" })).toEqual([
      "only the debugging data differs",
    ]);
    expect(await findings(built("old"), built(0), { debugging: "show" })).toContain(
      "changed function call/1",
    );
  });
});

describeWith(["erl", "elixir"], "installed modules", () => {
  // All of them take too long for every run, so that is left to one with VM_RUNS set.
  const paths = installedModules().filter((_, index) => process.env.VM_RUNS || index % 25 === 0);

  it("are alike however they are numbered, and one changed operand names its function", async () => {
    const random = seededRandom(1);
    const pick = (items) => items[Math.floor(random() * items.length)];
    for (const path of paths) {
      const bytes = readFileSync(path);
      const other = renumber(bytes);
      expect(beam.md5(other)).not.toEqual(beam.md5(bytes));
      expect(await findings(bytes, other), path).toEqual([]);

      let victim;
      const changed = edited((file) => {
        victim = pick(beam.listFunctions(file));
        const operands = victim.instructions
          .filter(({ op }) => !["label", "line", "func_info"].includes(op))
          .flatMap(({ operands }) =>
            operands.flatMap((each) => (each.type === "list" ? each.value : [each])),
          )
          .filter(({ type }) => type !== "allocation");
        const operand =
          pick(operands) ?? victim.instructions.find(({ op }) => op === "func_info").operands[0];
        if (operand.type === "atom") operand.value = beam.findAtoms(file).push("never used");
        else if (operand.type === "literal")
          operand.value = beam.findChunk(file, "LitT").literals.push(fromJS([atom("new")])) - 1;
        else operand.value++;
      }, other);
      const name = `${formatAtom(victim.name)}/${victim.arity}`;
      expect(await findings(bytes, changed), path).toEqual([`changed function ${name}`]);
    }
  }, 600_000);
});
