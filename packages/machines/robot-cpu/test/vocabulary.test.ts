import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

describeVocabulary(library, {
  wrap: (line) => `top: ld R1,$1\n${line}\n`,
  samples: { Ra: "R1", Rb: "R2", value: "top+4", address: "top+64", name: "size" },
  accepted: ["R0", "RA", "rf"],
  examples: ["robot-cpu", /\.s$/],
});

it("tells registers from values by the operand's mode", () => {
  const at = (line) => lookAt(library, `top: ${line}`).offered;
  expect(at("ld R1,$‸")).toEqual(["top", "."]);
  expect(at("ld R1,top[‸")).toHaveLength(16);
  expect(at("ld R1,‸")).toEqual(expect.arrayContaining(["top", "RF"]));
  expect(lookAt(library, "size .e‸qu 4").help.meaning).toBe("Gives a value a name.");
});
