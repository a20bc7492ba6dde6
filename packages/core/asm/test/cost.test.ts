import fc from "fast-check";
import { expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { assembleDialect, Diagnostics, readExpression, suggest } from "../src/index.js";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("");
const sections = { code: { end: 2 ** 16 } };

/** The distance by its definition. */
function distance(from, to) {
  if (!from || !to) return from.length + to.length;
  const canSwap = from.length > 1 && to.length > 1 && from[0] === to[1] && from[1] === to[0];
  return Math.min(
    distance(from.slice(1), to) + 1,
    distance(from, to.slice(1)) + 1,
    distance(from.slice(1), to.slice(1)) + Number(from[0] !== to[0]),
    canSwap ? distance(from.slice(2), to.slice(2)) + 1 : Infinity,
  );
}

it("suggests the first of the nearest words", () => {
  const word = fc.stringMatching(/^[abA]{1,6}$/);
  fc.assert(
    fc.property(word, fc.array(word, { maxLength: 6 }), (typed, known) => {
      const near = known
        .map((each) => [each, distance(typed.toLowerCase(), each.toLowerCase())])
        .filter(([, far]) => far <= Math.max(1, Math.floor(typed.length / 3)))
        .map(([each, far]) => [each, 2 * far + Number(each[0] !== typed[0])])
        .sort(([, left], [, right]) => left - right);
      expect(suggest(typed, known)).toBe(near.at(0)?.[0]);
    }),
  );
});

it("reports 4,000 misspelt labels, and suggests the right one", () => {
  const source = times(4000, (at) => `label_${at}: .word lable_${at}\n`);
  const { diagnostics } = thrownBy(() => assembleDialect(source, { sections, instructions: {} }));
  expect(diagnostics).toHaveLength(1001);
  expect(diagnostics[250].message).toBe('unknown name "lable_250"; did you mean "label_250"?');
});

it("stops suggesting once a text has had its share of the work", () => {
  const known = [...Array(100_000).fill("a"), "label"];
  const diagnostics = new Diagnostics();
  const guesses = Array.from({ length: 1000 }, () => diagnostics.suggest("lable", known));
  expect([guesses[0], guesses.at(-1)]).toEqual(["label", undefined]);
});

it("knows an address at the end of a long chain of constants, for each of many uses", () => {
  function kind(tokens, layout, first) {
    const value = readExpression(tokens);
    const write = (writer, place) => writer.u8(Number(place.usesLabel(value)));
    layout.emit(first, { size: 1, write });
  }
  const chain = times(5000, (at) => `c${at + 1} = c${at}\n`);
  const source = `c0:\n${chain}n = 1\nkind n\n${"kind c5000\n".repeat(5000)}`;
  const { images } = assembleDialect(source, { sections, instructions: { kind } });
  expect([...images.code]).toEqual([0, ...Array(5000).fill(1)]);
});
