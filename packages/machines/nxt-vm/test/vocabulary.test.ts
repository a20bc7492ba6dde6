import { assemble, disassemble, link } from "@vm/nxt-rxe";
import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import { COMMUNICATION, SERIAL_PORT } from "../src/calls/communication.js";
import { DISPLAY } from "../src/calls/display.js";
import { FILES } from "../src/calls/files.js";
import { SYSTEM } from "../src/calls/system.js";
import * as library from "../src/vocabulary.js";

const DATA = ".data\n  slong v\n  {sword x, sword y} p\n";
const VARIABLES =
  "to a b c array index start count error text default end cluster mutex caller port milliseconds format offset";

function withLayout(source) {
  const { layout } = link(assemble(source).model);
  const braced = (value) => JSON.stringify(value).replaceAll("[", "{").replaceAll("]", "}");
  const lines = Object.entries(layout).map(([part, value]) => `  ${part} = ${braced(value)}\n`);
  return `${source}.layout\n${lines.join("")}`;
}

describeVocabulary(library, {
  wrap: (line) => `${DATA}.clump main\ntop: jmp top\n  ${line}\n.clump other\n  stop none\n`,
  samples: {
    ...Object.fromEntries(VARIABLES.split(" ").map((name) => [name, "v"])),
    ...{
      label: "top",
      clump: "other",
      name: "third",
      call: "DrawText",
      number: "5",
      first: "0",
      last: "0",
    },
    ...{ inputProperty: "Raw", outputProperty: "Speed", count: "1" },
  },
  programs: [withLayout(`${DATA}.clump main\n  stop none\n`)],
  examples: ["nxt-vm", /\.rxs$/],
  corpus: ["nxt", /\.r(xe|tm)$/, disassemble],
});

it("lists as many fields for each system call as the machine reads", () => {
  const calls = Object.entries({
    ...FILES,
    ...DISPLAY,
    ...COMMUNICATION,
    ...SERIAL_PORT,
    ...SYSTEM,
  });
  const { terms } = library.vocabularyOf();
  const counted = calls.map(([name]) => [
    name,
    terms.find((term) => term.name === name).usage[0].split(",").length - 1,
  ]);
  expect(counted).toEqual(calls.map(([name, [shape]]) => [name, shape.length]));
});

it("offers fields by their paths, and a clump only its own labels", () => {
  const at = (line) =>
    lookAt(library, `${DATA}.clump a\none: stop none\n.clump b\ntwo: ${line}`).offered;
  expect(at("mov ‸")).toEqual(["v", "p.x", "p.y", "p", "none"]);
  expect([at("jmp ‸"), at("subcall ‸")]).toEqual([["two"], ["a", "b"]]);
  expect(at("setout v, Speed, v, ‸")).toContain("RunState");
});
