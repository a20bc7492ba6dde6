import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import { createDirectives } from "../src/assembler/directives.js";
import { MNEMONICS, PROCEDURES, REGISTERS, TYPES } from "../src/opcodes.js";
import * as library from "../src/vocabulary.js";

const NUMBERS = ["arguments", "level", "offset", "stride", "value", "opcode", "p", "q", "constant"];
const LITERALS = {
  "#strings": "'a'",
  "#string": "'a'",
  "#set": "[1]",
  "#real": "2.5",
  "#integer": "1",
};

describeVocabulary(library, {
  options: { edition: "later" },
  wrap(line, { name }) {
    const statement = line.replace("literal", LITERALS[name]);
    return `${statement}\n#define L2 1024\nL1 mst 0 cup 0 L1 stp\n`;
  },
  samples: {
    ...Object.fromEntries(NUMBERS.map((name) => [name, "0"])),
    ...{ type: "i", register: "sp", procedure: "wri", target: "L1", size: "L2", label: "L3" },
    ...{ section: "sets", pool: "sets", text: "#0#0#0#0" },
  },
  programs: ["ldc b true ldc b false stp"],
  accepted: [
    ...MNEMONICS.later,
    ...PROCEDURES.later,
    ...REGISTERS,
    ...TYPES,
    ...createDirectives().keys(),
    "ind",
    "false",
  ],
  examples: ["p-machine", /\.pcd$/],
  corpus: ["p-machine", /\.pcd$/],
});

it.each([
  ["", undefined, false],
  ["#edition later\n", undefined, true],
  ["{ #edition later }\n", undefined, false],
  ["", "later", true],
  ["#edition later\n", "classic", false],
])("after %j and with the edition %s, offers lvt and wrt: %s", (top, edition, isLater) => {
  const offers = (text, name) => lookAt(library, top + text, { edition }).offered.includes(name);
  expect([offers("‸", "lvt"), offers("csp ‸", "wrt")]).toEqual([isLater, isLater]);
  expect(library.analyze(`${top}lvt 0 5`, { edition }).diagnostics.length === 0).toBe(isLater);
});

it("offers labels to a jump and sizes to ent, also on the next line", () => {
  const top = "#define L2 7\nL1 ";
  expect(lookAt(library, `${top}ujp\n‸`).offered).toEqual(["L1"]);
  expect(lookAt(library, `${top}ent sp ‸`).offered).toEqual(["L2"]);
});
