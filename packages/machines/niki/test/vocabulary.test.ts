import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

describeVocabulary(library, {
  title: "the vocabulary of assembly",
  options: { language: "assembly" },
  wrap: (line) => `top: ${line}\n`,
  samples: {
    register: "A",
    bit: "SET",
    sensor: "north",
    expression: "AND",
    label: "top",
    value: "1",
    address: "9",
    name: "size",
  },
  accepted: ["RESET", "front free", "BALL ON PLACE", "has balls"],
  examples: ["niki", /\.niks$/],
});

describeVocabulary(library, {
  title: "the vocabulary of Pascal",
  options: { language: "pascal" },
  wrap: () => "",
  programs: [
    `program p; procedure a; forward; procedure a; begin vor end;
     begin if not north and true or west then a else stop; while east do a; repeat a until false end.`,
  ],
  accepted:
    "program procedure forward begin end if then else while do repeat until and or not true false".split(
      " ",
    ),
  examples: ["niki", /\.pas$/],
  free: (_, line) => /^program/i.test(line),
});

const NESTED = `procedure outer;
  procedure Inner; begin vor end;
begin ① end;
procedure other; begin ② end;
begin ③ end.`;

it.each([
  ["①", ["outer", "Inner", "other"]],
  ["②", ["outer", "other"]],
  ["③", ["outer", "other"]],
])("offers the procedures that can be called at %s", (mark, names) => {
  const { offered } = lookAt(library, NESTED.replace(mark, "‸").replace(/[①②③]/g, ""));
  expect(offered.slice(0, offered.indexOf("move"))).toEqual(names);
});

it("knows the procedures of a program that has lost an end", () => {
  const text =
    "procedure a;\nbegin if north then begin vor end;\nprocedure b; begin vor end;\nbegin ‸b";
  expect(lookAt(library, text).line).toBe(3);
});

it("offers both languages' first words to an empty source", () => {
  expect(lookAt(library, "‸").offered).toEqual(expect.arrayContaining(["program", "MOV"]));
  expect(lookAt(library, "{ mine }\n‸").offered).not.toContain("CJMP");
});
