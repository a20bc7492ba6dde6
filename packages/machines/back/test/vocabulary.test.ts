import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

const AROUND = {
  if: "1 if 2 then",
  then: "1 if 2 then",
  do: "2 0 do 1 loop",
  loop: "2 0 do 1 loop",
};

describeVocabulary(library, {
  wrap: (line, { name }) => `main [ ${AROUND[name] ?? line} ]`,
  programs: [": twice dup + ; main [ 1 twice ~x @x . ]"],
  examples: ["back", /\.back$/],
});

it("offers a thread the words that it can use", () => {
  const text = ": early 1 ; a [ : own 2 ; 1 ~x ] b [ : mine 3 ; ‸ ] : late 4 ;";
  expect(lookAt(library, text).offered.slice(0, 5)).toEqual(["early", "@x", "~x", "mine", "nop"]);
  expect(lookAt(library, "a [ 1 ] ‸").offered).toEqual([":"]);
});

it("leads to the definition that is in force", () => {
  expect(lookAt(library, ": w 1 ;\n: w 2 ;\nmain [ ‸w ]").line).toBe(2);
});
