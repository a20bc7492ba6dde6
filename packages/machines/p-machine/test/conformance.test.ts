import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { assemble, decode, disassemble } from "../src/index.js";

describeWith(["VM_CORPUS"], "a student compiler's output", () => {
  const read = (name) => readFileSync(corpusPath("p-machine", name), "utf8");
  const statementsOf = (text) => text.split("\n").map((line) => line.trim().replace(/ +/g, " "));

  it.each(JSON.parse(read("manifest.json")).files)("$file", (entry) => {
    const text = read(entry.file);
    const { bytes, warnings } = assemble(text);
    expect(decode(bytes).instructions).toHaveLength(entry.instructions);
    expect(warnings.some(({ message }) => message.includes("is a string"))).toBe(
      entry.stringUnderTypeC,
    );

    const printed = disassemble(bytes);
    expectSameBytes(assemble(printed).bytes, bytes);
    const expected = statementsOf(text.trim()).map((line) =>
      line.replace(/^ldc c(?= '..+')/, "ldc s"),
    );
    expect(statementsOf(printed.replace(/^#start.*/, "").trim())).toEqual(expected);
  });
});
