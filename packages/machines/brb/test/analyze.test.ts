import { expect, it } from "vitest";
import { analyze, formatJson, parse } from "../src/index.js";

const SOURCE = `@main { done: bool = call @done; br done .done .done; .done: }
@done(): bool { done: bool = const true; done: bool = not done; ret done; }`;

function outline(text) {
  return analyze(text).symbols.map(({ name, kind, scope, definitions, uses }) => {
    for (const { offset, length } of [...definitions, ...uses]) {
      expect(text.slice(offset, offset + length)).toBe(name);
    }
    return [kind, scope, name, definitions.length, uses.length];
  });
}

it("keeps apart the functions, labels and variables of one name", () => {
  expect(outline(SOURCE)).toEqual([
    ["function", undefined, "@main", 1, 0],
    ["variable", "@main", "done", 1, 1],
    ["label", "@main", ".done", 1, 2],
    ["function", undefined, "@done", 1, 1],
    ["variable", "@done", "done", 2, 2],
  ]);
});

it("does so in JSON too", () => {
  expect(outline(formatJson(parse(SOURCE))).sort()).toEqual([
    ["function", undefined, "done", 1, 1],
    ["function", undefined, "main", 1, 0],
    ["label", "main.", "done", 1, 2],
    ["variable", "done", "done", 2, 2],
    ["variable", "main", "done", 1, 1],
  ]);
});

it("finds the names in a statement that is wrong", () => {
  expect(outline("@main(n: int) {\n  x: int = add n 1;\n  print x;\n}")).toEqual([
    ["function", undefined, "@main", 1, 0],
    ["variable", "@main", "n", 1, 1],
    ["variable", "@main", "x", 1, 1],
  ]);
});
