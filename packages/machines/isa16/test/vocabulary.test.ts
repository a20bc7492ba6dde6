import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

describeVocabulary(library, {
  wrap: (line, { name }) => (name === "hlt" ? line : `var x\n${line}\nend: hlt`),
  samples: { Ra: "R1", Rb: "R2", Rc: "R3", number: "5", variable: "x", label: "end", name: "y" },
  accepted: ["R0", "R6", "FLAGS"],
  examples: ["isa16", /\.asm$/],
  corpus: ["isa16", /\.asm$/],
});

it("offers variables to ld, labels to jmp, and FLAGS only as the source of mov", () => {
  const at = (line) => lookAt(library, `var x\n${line}\nend: hlt`).offered;
  expect([at("ld R1 ‸"), at("top: jmp ‸"), at("hlt ‸")]).toEqual([["x"], ["top", "end"], []]);
  expect([at("mov ‸"), at("mov R1 ‸")].map((names) => names.includes("FLAGS"))).toEqual([
    false,
    true,
  ]);
});
