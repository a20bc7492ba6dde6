import { analyzeWith } from "@vm/asm";
import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import { OPERATIONS } from "../src/bril/operations.js";
import { parse } from "../src/index.js";
import * as library from "../src/vocabulary.js";

const SAMPLES = {
  type: "int",
  literal: "1",
  label: "top",
  function: "f",
  count: "n",
  pointer: "p",
  shadow: "b",
};

/** Each operation gets arguments of the types that it takes. */
function wrap(line, { name = "" }) {
  const types = OPERATIONS[name]?.args ?? [];
  const [first, second] = [0, 1].map(
    (at) => (/^(int|bool|float|char)$/.exec(types[at]) ?? ["int"])[0],
  );
  return `@main(a: ${first}, b: ${second}, n: int, p: ptr<int>): int {\n.top:\n  ${line}\n}\n@f(a: int): int {\n  ret a;\n}`;
}

describeVocabulary(
  // What BRB cannot hold still runs.
  {
    ...library,
    analyze: (source) => analyzeWith(source, (text) => (parse(text), { warnings: [] })),
  },
  {
    wrap,
    samples: SAMPLES,
    programs: [
      "@main {\n  t: bool = const true;\n  f: float = const nan;\n  p: ptr<int> = const nullptr;\n}",
      "@f(a: any) {\n}",
    ],
    accepted: [...Object.keys(OPERATIONS), "int", "bool", "float", "char", "any", "false"],
    examples: ["brb", /\.bril$/],
    corpus: ["brb", /^(?!interp-error).*\.bril$/],
  },
);

it("says which operations BRB cannot hold", () => {
  const operations = library.vocabularyOf().terms.filter(({ kind }) => kind === "instruction");
  for (const { name, usage, meaning } of operations) {
    const line = usage[0].replace(" …", "").replace(/\w+/g, (word) => SAMPLES[word] ?? word);
    const { diagnostics } = library.analyze(wrap(line, { name }));
    const isRefused = diagnostics.some(({ message }) => message.includes("BRB"));
    expect(meaning.includes("BRB cannot"), name).toBe(isRefused);
  }
});

it("keeps each function's names to itself", () => {
  const text = "@f(a: int) {\n.one:\n}\n@main(b: bool) {\n.two:\n  br ‸\n}";
  expect(lookAt(library, text).offered).toEqual(["b", ".two"]);
});

it("finds a definition in JSON, and offers nothing there", () => {
  const text =
    '{"functions":[{"name":"main","instrs":[\n{"label":"a"},\n{"op":"jmp","labels":["‸a"]}]}]}';
  expect(lookAt(library, text)).toMatchObject({ line: 2, offered: [] });
});
