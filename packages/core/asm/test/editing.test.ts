import { describe, expect, it } from "vitest";
import { analyzed, lookAt } from "#testing/vocabulary";
import { analyzeWith, assembleDialect, completionsAt, describeDialect } from "../src/index.js";
import { readExpression, termsOf } from "../src/index.js";

function readOperands(tokens, layout, first) {
  tokens.list(() => tokens.match(/r\d\b/y) ?? readExpression(tokens));
  layout.emit(tokens.since(first), { size: 1, write: (writer) => writer.u8(0) });
}

const dialect = {
  sections: { code: { end: 256 } },
  instructions: { jz: readOperands, push: readOperands },
};
const library = {
  analyze: (input) => analyzeWith(input, (source) => assembleDialect(source, dialect)),
  vocabularyOf: () =>
    describeDialect({
      statements: termsOf("instruction", {
        jz: ["reg, label", "Jumps on zero."],
        push: ["reg, …", "value", "Pushes."],
      }),
      operands: { reg: termsOf("register", { r1: "The first.", r2: "The second." }) },
    }),
};
const at = (text) => lookAt(library, text);

describe("completion", () => {
  it.each([
    ["top: jz ‸", ["r1", "r2"]],
    ["top: jz r1, ‸\nsize = 4", ["top", "size", "."]],
    ["top: jz r1, top, ‸", []],
    ["top: push ‸", ["top", "r1", "r2", "."]],
    ["top: push r1, r2, ‸", ["r1", "r2"]],
    ["top: jz r1, 1‸", []],
    ["top: jz r1, top ; ‸", []],
    ['.ascii "a ‸', []],
    ['top: .byte "a,;", ‸', ["top", "."]],
  ])("at %j offers %j", (text, names) => {
    expect(at(text).offered).toEqual(names);
  });

  it("offers statements after labels, but not the label that is being typed", () => {
    expect(at("a: b: ‸").offered.slice(0, 3)).toEqual(["jz", "push", ".byte"]);
    expect(at("pu‸: jz r1, pu").offered).not.toContain("pu");
  });

  it("replaces only what has been typed of a word", () => {
    expect(completionsAt(analyzed(library, "  push r1"), 4)).toMatchObject({
      offset: 2,
      length: 2,
    });
  });
});

describe("help", () => {
  it.each(["‸JZ r1, 0", "J‸Z r1, 0", "JZ‸ r1, 0"])("explains the word at %j", (text) => {
    const explanation = { name: "jz", kind: "instruction", usage: ["jz reg, label"] };
    expect(at(text).help).toEqual({
      offset: 0,
      length: 2,
      ...explanation,
      meaning: "Jumps on zero.",
    });
  });

  it.each(["; ‸jz", '.ascii "‸jz"', "jz r1, ‸7", "jz r1, ‸nowhere", "jz  ‸ r1"])(
    "has none at %j",
    (text) => {
      expect(at(text).help).toBeUndefined();
    },
  );

  it("shows a name's definition, with the comment just above it", () => {
    const text = "; far\n\n; Counts\n; down.\nloop: push r1 ; again\njz r1, lo‸op";
    expect(at(text).help).toMatchObject({
      usage: ["; Counts", "; down.", "loop: push r1 ; again"],
      meaning: "A label, defined in line 5.",
    });
  });

  it("takes a label for a label, though an instruction has its name", () => {
    expect(at("push: jz r1, ‸push").help.kind).toBe("label");
  });
});

describe("a definition", () => {
  it.each([
    ["a right statement", "jz r1, ‸end\nend:", 2],
    ["a statement that is given up before the name", "jz ?, ‸end\nend:", 2],
    ["an unknown instruction", "jnz r1, ‸end\nend:", 2],
    ["an expression", "size = 2\npush 1 + (si‸ze*2)", 1],
    ["the end of the text", "end:\npush end‸", 1],
    ["a comment", "end: ; ‸end", undefined],
  ])("is looked for in %s", (_, text, line) => {
    expect(at(text).line).toBe(line);
  });
});
