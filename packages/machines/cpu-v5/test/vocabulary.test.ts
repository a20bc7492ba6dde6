import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

describeVocabulary(library, {
  wrap: (line) => `top: MOV_RI R1, 1\n${line}\n`,
  samples: {
    rd: "R1",
    ra: "R2",
    rb: "R3",
    value: "1",
    address: "top+64",
    label: "top",
    name: "size",
    number: "2.5",
  },
  accepted: ["R0", "r15", "SP", "FP"],
  examples: ["cpu-v5", /\.asm$/],
  corpus: ["cpu-v5", /\.asm$/],
});

it.each([1, 2, 3, 4])("offers v%i the instructions that it assembles, and no others", (cpu) => {
  const needsLater = (name) =>
    library.analyze(name, { cpu }).diagnostics.some(({ message }) => message.includes("needs CPU"));
  const all = lookAt(library, "‸").offered;
  expect(lookAt(library, "‸", { cpu }).offered).toEqual(all.filter((name) => !needsLater(name)));
  expect(all.some(needsLater)).toBe(true);
});

it("offers SP to the two moves alone, from v2 on", () => {
  const hasSp = (text, cpu) => lookAt(library, text, { cpu }).offered.includes("SP");
  expect([hasSp("MOV_RR R1, ‸", 2), hasSp("MOV_RR R1, ‸", 1), hasSp("ADD ‸", 5)]).toEqual([
    true,
    false,
    false,
  ]);
});
