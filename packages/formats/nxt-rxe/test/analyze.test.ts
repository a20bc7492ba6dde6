import { expect, it } from "vitest";
import { analyze } from "../src/index.js";

it("tells apart names that are spelt alike, in a source with an error", () => {
  const { symbols, diagnostics } = analyze(`.data slong x {sword x, {ubyte y} inner} p
    .clump a then b
    top: mov p.x, x
    mov p.inner.y, p.0
    jmp top
    .clump b
    top: mov p.nothing, 1
    jmp top`);
  expect(diagnostics.map(({ location }) => location.line)).toEqual([7]);
  const linesOf = (places) => places.map(({ line }) => line);
  expect(symbols.map(({ name, kind, scope, uses }) => [name, kind, scope, linesOf(uses)])).toEqual([
    ["x", "variable", undefined, [3]],
    ["x", "variable", "p", [3]],
    ["y", "variable", "p.inner", [4]],
    ["inner", "variable", "p", [4]],
    ["p", "variable", undefined, [3, 4, 4, 7]],
    ["a", "function", undefined, []],
    ["top", "label", "a", [5]],
    ["b", "function", undefined, [2]],
    ["top", "label", "b", [8]],
  ]);
});
