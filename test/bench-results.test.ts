import { expect, it } from "vitest";
import { geometricMean, Measurement, race } from "#testing/bench";
import { describeTarget, fillPage, parseResults, tablesOf } from "#testing/bench-results";

const measure = (rounds) => new Measurement([rounds].flat());
const judge = (ratios, bound) =>
  describeTarget({ what: "a", peer: "b", ratios: ratios.map(measure), ...bound }).slice(2);

it("judges a target by the ratios as measured", () => {
  expect(judge([4], { asFast: 4 })).toEqual(["4× as fast", "4.00×", "Yes"]);
  expect(judge([3.999], { asFast: 4 })).toEqual(["4× as fast", "4.00×", "No"]);
  expect(judge([4.001, 1, 4], { asLong: 4 })).toEqual(["4× as long", "1.00× to 4.00×", "2 of 3"]);
  expect(judge([21_499], { asFast: 1000 })).toEqual(["1,000× as fast", "21,000×", "Yes"]);
});

it("gives no verdict that the spread leaves in doubt", () => {
  const rounds = [10, 11, 12, 13, 90];
  expect(judge([rounds], { asFast: 11 })).toEqual(["11× as fast", "12.0× ±1.0", "Yes"]);
  expect(judge([rounds], { asFast: 11.5 })[2]).toBe("Too close");
  expect(judge([rounds], { asFast: 12.5 })[2]).toBe("Too close");
  expect(judge([rounds], { asFast: 13.5 })[2]).toBe("No");
  expect(judge([rounds, 1, 20], { asMuch: 12 })[2]).toBe("1 of 3, 1 too close");
});

it("alternates the trials, and compares them round by round", () => {
  let clock = 0;
  const [first, second] = race(3, [() => ++clock, () => ++clock]);
  expect([first.rounds, second.rounds]).toEqual([
    [1, 4, 5],
    [2, 3, 6],
  ]);
  expect(second.over(first).rounds).toEqual([2, 0.75, 1.2]);
  expect(geometricMean([measure([1, 2]), measure([9, 8])]).median).toBeCloseTo(3.5);
});

it("gives one row to the reports of one target", () => {
  const line = (value) =>
    JSON.stringify({ target: { what: "a", peer: "b", ratios: [measure(value)], asLong: 2 } });
  const [, ...rows] = tablesOf(parseResults([1, 3].map(line).join("\n"))).get("Targets");
  expect(rows).toEqual([["a", "b", "2× as long", "1.00× to 3.00×", "1 of 2"]]);
});

const page = "Before.\n\n<!-- table: A -->\n\n| old |\n| --- |\n| 1 |\n\nAfter.\n";
const parts = [1, 2].map((value) => ({ title: "A", rows: [["time"], [`${value} ms`]] }));

it("replaces a page's table, and leaves its prose", () => {
  expect(fillPage(page, tablesOf(parts))).toBe(
    "Before.\n\n<!-- table: A -->\n\n| time |\n| ---- |\n| 1 ms |\n| 2 ms |\n\nAfter.\n",
  );
});

it("fills a place that has no table yet", () => {
  const tables = tablesOf(parts);
  expect(fillPage("Before.\n\n<!-- table: A -->\n\nAfter.\n", tables)).toBe(fillPage(page, tables));
});

it("refuses a run that lacks a table of the page, and leaves out one that has no place", () => {
  expect(() => fillPage(page, new Map())).toThrow('this run has no table "A"');
  const more = tablesOf([...parts, { title: "B", rows: [["x"]] }]);
  expect(fillPage(page, more)).toBe(fillPage(page, tablesOf(parts)));
});
