import { expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { formatSignature, parseSignature } from "../src/index.js";

const type = (name, ...typeArguments) => ({ kind: "class", name, typeArguments });
const variable = (name) => ({ kind: "variable", name });

it.each([
  ["TT;", variable("T")],
  ["[[I", { kind: "array", element: { kind: "array", element: { kind: "int" } } }],
  [
    "La/Map<*+TK;-La/B;>.Entry<TV;>;",
    {
      ...type("a/Map$Entry", variable("V")),
      outer: type(
        "a/Map",
        { kind: "wildcard" },
        { kind: "extends", bound: variable("K") },
        { kind: "super", bound: type("a/B") },
      ),
    },
  ],
  [
    "<L::La/I;:La/J;T:TL;>La/B;La/I;",
    {
      kind: "declaration",
      typeParameters: [
        { name: "L", classBound: null, interfaceBounds: [type("a/I"), type("a/J")] },
        { name: "T", classBound: variable("L"), interfaceBounds: [] },
      ],
      superclass: type("a/B"),
      interfaces: [type("a/I")],
    },
  ],
  [
    "(JTT;)V^TE;^La/E;",
    {
      kind: "method",
      typeParameters: [],
      parameters: [{ kind: "long" }, variable("T")],
      result: null,
      throws: [variable("E"), type("a/E")],
    },
  ],
])("parses and formats %s", (text, signature) => {
  expect(parseSignature(text)).toEqual(signature);
  expect(formatSignature(signature)).toBe(text);
});

it("takes one type for a field's, unless it is told that it is a class's", () => {
  expect(parseSignature("La/B<TT;>;").kind).toBe("class");
  expect(parseSignature("La/B<TT;>;", "class").kind).toBe("declaration");
  expect(() => parseSignature("La/B;La/C;", "field")).toThrow("expected the end");
  expect(() => parseSignature("La/B;", "method")).toThrow('expected "("');
});

it.each([
  ["", 0, "expected a type, found the end"],
  ["La/B", 4, 'expected ";", found the end'],
  ["La/B<>;", 5, 'expected a class, an array or a type variable, found ">"'],
  ["La/B<I>;", 5, 'expected a class, an array or a type variable, found "I"'],
  ["<T>La/B;", 2, 'expected ":", found ">"'],
  ["()VV", 3, 'expected the end, found "V"'],
])("says where %j is wrong", (text, offset, reason) => {
  expect(thrownBy(() => parseSignature(text))).toMatchObject({ offset, reason });
});
