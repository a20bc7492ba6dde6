import fc from "fast-check";
import { expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { atom, charlist, decode, encode, equalTerms, float } from "../src/index.js";
import { format, fromJS, toJS, tuple } from "../src/index.js";

it("carries any JSON value there and back", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      expect(toJS(decode(encode(fromJS(value))))).toEqual(value);
    }),
  );
});

it("builds the terms that JavaScript has no value for", () => {
  const value = tuple(atom("ok"), [float(1), 1, 2n ** 64n], charlist("hi"), { type: "atom" }, null);
  expect(format(value)).toBe(
    '{ok,[1.0,1,18446744073709551616],"hi",#{<<"type">> => <<"atom">>},nil}',
  );
  expect(format(tuple(fromJS({ a: true }, { keys: "atom" })))).toBe("{#{a => true}}");
  expect(format(decode(encode(charlist("€"))))).toBe("[8364]");
});

it("lets the caller settle what text is", () => {
  const term = tuple("a", charlist("b"));
  expect(toJS(term)).toEqual(["a", [98]]);
  expect(toJS(term, { binaries: "bytes", charlists: "string" })).toEqual([utf8("a"), "b"]);
});

it("loses no entry of a map", () => {
  const map = (...keys) => fromJS(new Map(keys.map((key, index) => [key, index])));
  expect(toJS(map(1, "a"))).toEqual(
    new Map([
      [1, 0],
      ["a", 1],
    ]),
  );
  expect(equalTerms(fromJS(toJS(map(atom("a"), "a"))), map(atom("a"), "a"))).toBe(true);
  expect(Object.entries(toJS(map("__proto__")))).toEqual([["__proto__", 0]]);
});

it("passes an improper list through unchanged", () => {
  const bytes = hex("83 6c 00000001 6101 6102");
  expect(encode(fromJS(toJS(decode(bytes))))).toEqual(bytes);
});

it("says where a value has no term", () => {
  const cycle = { items: [] };
  cycle.items.push(cycle);
  expect(
    [cycle, { at: new Date(0) }, [NaN]].map((value) => thrownBy(() => fromJS(value)).message),
  ).toEqual([
    "in items[0]: the value contains itself",
    "in at: no term stands for a Date",
    "in [0]: no term stands for NaN",
  ]);
});
