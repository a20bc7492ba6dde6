import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

const HEADER = '.name "a"\n.comment "b"\n';

describeVocabulary(library, {
  wrap(line, { name }) {
    if (name === ".name") return `${line}\n.comment "b"\nlive %1\n`;
    return name === ".comment" ? `.name "a"\n${line}\nlive %1\n` : `${HEADER}top: ${line}\n`;
  },
  samples: { rN: "r1", direct: ":top", indirect: ":top" },
  accepted: ["r1", "r16"],
  examples: ["corewar", /\.s$/],
  corpus: ["corewar", /\.s$/],
  free: (word) => /^r(0|1[7-9]|[2-9]\d|0\d)$/.test(word),
});

it("writes a label as the operand takes it", () => {
  const at = (line) => lookAt(library, `${HEADER}top: ${line}\n`).offered;
  expect([at("zjmp ‸"), at("ld %:t‸, r1")]).toEqual([["%:top"], ["%:top", ":top"]]);
  expect(at("add r1, r2, ‸")).not.toContain("%:top");
});

it("says what an operation costs", () => {
  expect(lookAt(library, `${HEADER}fo‸rk %1`).help.meaning).toContain("800 cycles");
});
