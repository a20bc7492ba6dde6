import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  atom,
  decode as decodeTerm,
  encode as encodeTerm,
  fromJS,
  toJS,
  tuple,
} from "@vm/erlang-term";
import { expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { erl, installedModules } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { decode, encode, readDocs } from "../src/index.js";
import { loadDocs } from "../src/node.js";

const greeter = readFileSync(new URL("../examples/greeter.beam", import.meta.url));
const withDocs = (data) =>
  encode({ chunks: [...decode(greeter).chunks, { id: "raw", name: "Docs", data }] });
const docsOf = (entries, version = "docs_v1") =>
  encodeTerm(tuple(atom(version), 0, atom("erlang"), "text/plain", atom("none"), {}, entries));

it("has no documentation for a module without any, and the same from bytes and any model", () => {
  expect([readDocs(greeter), readDocs(withDocs(hex("")))]).toEqual([undefined, undefined]);
  const bytes = withDocs(docsOf([]));
  const docs = { language: "erlang", format: "text/plain", doc: "none", metadata: {}, entries: [] };
  for (const source of [bytes, docsOf([]), decode(bytes), decode(bytes, { only: [] })])
    expect(readDocs(source)).toStrictEqual(docs);
});

it.each([
  [hex("83 68 02 6a"), "in Docs: "],
  [docsOf([], "docs_v2"), "in Docs: expected a docs_v1 tuple, found {docs_v2,"],
  [docsOf([fromJS(7)]), "in Docs.entries[0]: expected a tuple of 5 elements, found 7"],
  [
    docsOf([tuple(tuple(atom("type"), atom("t"), 0), 0, [], atom("some"), {})]),
    "in Docs.entries[0].doc: expected a map, found some",
  ],
])("refuses documentation that is damaged or of another form: %#", (data, message) => {
  expect(() => readDocs(withDocs(data))).toThrow(message);
});

describeWith(["erl", "elixir"], "documentation", () => {
  const scratch = scratchFolder();

  it("is what Code.fetch_docs gives for each installed module", () => {
    const paths = installedModules();
    const script = `
      describe = fn anno, doc, metadata -> [:erl_anno.line(anno), doc, Enum.sort(Map.keys(metadata)), metadata[:since]] end
      results = for path <- String.split(File.read!("paths"), "\\n") do
        case Code.fetch_docs(path) do
          {:docs_v1, anno, language, format, doc, metadata, entries} ->
            [language, format, describe.(anno, doc, metadata),
             for({key, anno, signature, doc, metadata} <- entries, do: [key, signature, describe.(anno, doc, metadata)])]
          {:error, :chunk_not_found} -> nil
        end
      end
      File.write!("results", :erlang.term_to_binary(results))`;
    scratch.write("paths", paths.join("\n"));
    execFileSync("elixir", ["-e", script], { cwd: scratch.folder });
    const theirs = toJS(decodeTerm(readFileSync(scratch.path("results"))));

    const describe = ({ line = 0, doc, metadata }) => [
      line,
      doc,
      Object.keys(metadata).sort(),
      metadata.since ?? null,
    ];
    const describeEntry = (entry) => [
      [entry.kind, entry.name, entry.arity],
      entry.signature,
      describe(entry),
    ];
    paths.forEach((path, index) => {
      const docs = loadDocs(path);
      const ours = docs && [
        docs.language,
        docs.format,
        describe(docs),
        docs.entries.map(describeEntry),
      ];
      expect(ours ?? null, path).toEqual(theirs[index]);
    });
    expect(theirs.filter(Boolean).length).toBeGreaterThan(300);
  });

  it("is found in a chunk file, where code:get_doc finds it", () => {
    for (const folder of ["app/ebin", "app/doc/chunks"])
      mkdirSync(scratch.path(folder), { recursive: true });
    const path = scratch.write("app/ebin/greeter.beam", greeter);
    expect(loadDocs(path)).toBeUndefined();
    erl(
      `Entry = {{function, hello, 1}, [{file, "greeter.erl"}, {location, {5, 2}}], [<<"hello(Name)">>],
         #{<<"en">> => [{p, [{class, <<"lead">>}], [<<"Greets.">>]}]}, #{since => <<"1.0">>}},
       Docs = {docs_v1, 1, erlang, <<"application/erlang+html">>, hidden, #{}, [Entry]},
       ok = file:write_file("app/doc/chunks/greeter.chunk", term_to_binary(Docs, [compressed])),
       true = code:add_path("app/ebin"),
       {ok, Docs} = code:get_doc(greeter)`,
      { cwd: scratch.folder },
    );
    expect(loadDocs(pathToFileURL(path)).entries).toEqual([
      {
        kind: "function",
        name: "hello",
        arity: 1,
        line: 5,
        signature: ["hello(Name)"],
        doc: { en: [["p", [["class", "lead"]], ["Greets."]]] },
        metadata: { since: "1.0" },
      },
    ]);

    scratch.write("app/doc/chunks/greeter.chunk", hex("83 68"));
    expect(() => loadDocs(path)).toThrow("greeter.chunk)");
    scratch.write("app/ebin/greeter.beam", withDocs(docsOf([])));
    expect(loadDocs(path).format).toBe("text/plain");
  });
});
