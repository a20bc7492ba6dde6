import { readFileSync } from "node:fs";
import { atom, fromJS } from "@vm/erlang-term";
import { beforeAll, expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { decode, findAtoms, findChunk, readCalls, strip } from "../src/index.js";

const greeter = readFileSync(new URL("../examples/greeter.beam", import.meta.url));
const x = (value) => ({ type: "x", value });
const textOf = ({ kind, module, name, arity }) =>
  `${kind === "fun" ? "fun " : ""}${module}:${name}/${arity}`;
const table = (...args) =>
  Object.fromEntries(
    readCalls(...args)
      .filter(({ name }) => name !== "module_info")
      .map(({ name, arity, calls }) => [`${name}/${arity}`, calls.map(textOf).sort()]),
  );

/** The example, with more instructions before the call in `hello/1`. */
function beforeCall(change) {
  const file = decode(greeter);
  const { instructions } = findChunk(file, "Code");
  instructions.splice(
    instructions.findIndex(({ op }) => op === "call_ext_only"),
    0,
    ...change(file),
  );
  return file;
}

describeWith(["erl"], "the calls of compiled code", () => {
  const scratch = scratchFolder();
  let bytes;
  beforeAll(() => {
    scratch.write(
      "m.erl",
      `-module(m). -compile([export_all, nowarn_export_all]).
       plain(X) -> lists:sort(X), lists:sort(tl(X)), quiet().
       quiet() -> ok.
       bifs(X) when length(X) > 1 -> self() ! binary_part(hd(X), 1, 2).
       floats(X) when is_float(X) -> X * 2.0.
       values() -> #{key => [{fun lists:reverse/1}]}.
       dynamic(M) -> M:f(1).
       nested(L) -> lists:map(fun(X) -> [maps:keys(Y) || Y <- X] end, L).`,
    );
    erl("{ok, _} = compile:file(m)", { cwd: scratch.folder });
    bytes = readFileSync(scratch.path("m.beam"));
  });

  it("include built-in functions and funs, and belong to the function that they are written in", () => {
    expect(table(bytes, { foldFuns: true })).toEqual({
      "plain/1": ["erlang:tl/1", "lists:sort/1"],
      "quiet/0": [],
      "bifs/1": [
        "erlang:binary_part/3",
        "erlang:hd/1",
        "erlang:length/1",
        "erlang:self/0",
        "erlang:send/2",
      ],
      "floats/1": ["erlang:*/2"],
      "values/0": ["fun lists:reverse/1"],
      "dynamic/1": ["erlang:apply/3"],
      "nested/1": ["erlang:error/1", "lists:map/2", "maps:keys/1"],
    });
  });

  it("stand under the compiler's names by default, also in a stripped file", () => {
    expect(table(strip(bytes))).toMatchObject({
      "nested/1": ["lists:map/2"],
      "-nested/1-fun-1-/1": [],
      "-nested/1-lc$^0/1-0-/1": ["erlang:error/1", "maps:keys/1"],
    });
  });
});

it.each([
  [[], "fun lists:sort/1"],
  [[{ op: "move", operands: [x(5), x(1)] }], "erlang:make_fun/3"],
  [[{ op: "get_hd", operands: [x(5), x(1)] }], "erlang:make_fun/3"],
])("finds the fun that old code makes from constants: %j", (more, expected) => {
  const file = beforeCall((file) => {
    const index = (name) => findAtoms(file).push(name);
    const entry = { module: index("erlang"), name: index("make_fun"), arity: 3 };
    const callee = findChunk(file, "ImpT").entries.push(entry) - 1;
    const constants = ["lists", "sort"].map((name) => ({ type: "atom", value: index(name) }));
    return [
      ...[...constants, { type: "integer", value: 1 }].map((value, at) => ({
        op: "move",
        operands: [value, x(at)],
      })),
      ...more,
      { op: "call_ext", operands: [3, callee].map((value) => ({ type: "unsigned", value })) },
    ];
  });
  expect(table(file)["hello/1"]).toEqual([expected, "io:format/2"]);
});

it("refuses code that it cannot see, a call of no import, and a list of calls that is vast", () => {
  expect(() => readCalls(decode(greeter, { except: ["Code"] }))).toThrow("Code");
  expect(() => readCalls(decode(greeter, { except: ["LitT"] }))).toThrow("LitT");
  const operands = [0, 99].map((value) => ({ type: "unsigned", value }));
  expect(() => readCalls(beforeCall(() => [{ op: "call_ext", operands }]))).toThrow(
    "call_ext names none of the module's 3 imports",
  );
  const vast = beforeCall((file) => {
    const fun = {
      type: "external-fun",
      module: atom("m".repeat(255)),
      name: atom("f"),
      arity: fromJS(0),
    };
    findChunk(file, "LitT").literals[0] = { type: "list", elements: Array(300).fill(fun) };
    return Array(300).fill({ op: "move", operands: [{ type: "literal", value: 0 }, x(0)] });
  });
  expect(thrownBy(() => readCalls(vast)).code).toBe("limit");
});
