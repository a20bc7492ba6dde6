import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import { disassemble } from "../src/index.js";
import * as library from "../src/vocabulary.js";

const HEAD =
  ".nodes 1\n.standard\n.predicate p(int)\n.external 0, e(int): int\n.function f\nreturn\n";
const BEFORE = { fact: "axioms\n", case: "select end\n" };
const rule = (line) => `${HEAD}.rule (p) "r"\n${line}\nend: return\n`;
const OWN = {
  cons: (line) => line.replace("int", "[int]"),
  "make.struct": (line) => line.replace("int", "(int)"),
  ".node": (line) => line.replace("@0", "@5"),
};

describeVocabulary(library, {
  wrap(line, { name, kind }) {
    const own = OWN[name]?.(line) ?? line;
    if (name === ".standard") return line;
    if (name === "move.ref") return rule("move.ref r1, r2.0");
    return kind === "directive" ? `${HEAD}${own}\n` : rule((BEFORE[name] ?? "") + own);
  },
  samples: {
    ...{ rA: "r1", rB: "r2", rC: "r3", place: "r1", target: "r2", value: "r1", pattern: "any" },
    ...{ type: "int", number: "0", count: "1", milliseconds: "5", id: "0", literal: "1" },
    ...{ predicate: "p", label: "end", function: "f", external: "e", builtin: "randint" },
    ...{ option: "consume", operation: "int.add", name: "q", attribute: "linear" },
    ...{ order: "static", priorities: "none" },
  },
  programs: [
    rule("iter p, r1, end, sort 0, body end, .0 = any"),
    rule("move stack[0], r1"),
    `${HEAD}.priority data`,
    `${HEAD}.constant int\n.string "a"\n.arguments 1\n.constants\nmove.any constant[0], r1\nmove.any argument[1], r1`,
    `${HEAD}.predicate a(int) int-min 0\n.predicate b(float) float-min 0\n.predicate c([float]) float-list-sum 0\n.predicate d() hint 1`,
    rule("call sigmoid, r1, r1\ncall divide, r1, r1, r1\ncall damp, r1, r1, r1, r1"),
  ],
  accepted: ["r0", "r31", "any", "nonnil", "inf", "nan", "persistent", "none", "data"],
  examples: ["meld-vm", /\.melds$/],
  corpus: [
    "meld",
    /^(?!.*version).*\.m$/,
    (bytes) => {
      try {
        return disassemble(bytes);
      } catch {
        return "?";
      }
    },
  ],
});

it("offers the labels that lie ahead in the same code", () => {
  const text = `${HEAD}.rule (p)\nback: next\nif r1, ‸\nahead: return\n.rule (p)\nother: return`;
  expect(lookAt(library, text).offered).toEqual(["ahead"]);
});

it("tells functions from externals", () => {
  expect(["callf ‸", "calle ‸"].map((line) => lookAt(library, rule(line)).offered)).toEqual([
    ["f"],
    ["e"],
  ]);
});
