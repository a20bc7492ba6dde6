import { expect, it } from "vitest";
import { describeTarget, fillPage, tablesOf } from "#testing/bench-results";

const judge = (ratios, bound) =>
  describeTarget({ what: "a", peer: "b", ratios, ...bound })[1].slice(2);

it("judges a target by the ratios as measured", () => {
  expect(judge([4], { asFast: 4 })).toEqual(["4× as fast", "4.0×", "Yes"]);
  expect(judge([3.99], { asFast: 4 })).toEqual(["4× as fast", "4.0×", "No"]);
  expect(judge([4.01, 1, 4], { asLong: 4 })).toEqual(["4× as long", "1.0 to 4.0×", "2 of 3"]);
  expect(judge([21_499], { asFast: 1000 })).toEqual(["1,000× as fast", "21,000×", "Yes"]);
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

it("refuses a run that does not match the page", () => {
  expect(() => fillPage(page, new Map())).toThrow('this run has no table "A"');
  expect(() => fillPage(page, tablesOf([...parts, { title: "B", rows: [["x"]] }]))).toThrow(
    'the page has no place for the table "B"',
  );
});
