import { expect, it } from "vitest";
import { describeVocabulary, lookAt } from "#testing/vocabulary";
import * as library from "../src/vocabulary.js";

const readFile = () => Uint8Array.of(0, 0, 0, 1, 0x70);

describeVocabulary(library, {
  options: { readFile },
  wrap: (line, { name }) =>
    name === "end" ? "\tend\n" : `@top\tnop\n${/^NAME/.test(line) ? "" : "\t"}${line}\n\tend\n`,
  samples: { rx: "r1", ry: "r2", n: "1", label: "top", value: "r3" },
  accepted: ["r0", "R15"],
  examples: ["violet-vm", /\.vasm$/],
  corpus: ["violet", /\.vasm$/],
  // A file's name, or a comment that follows the operands with no semicolon.
  free: (word, line) =>
    /\s(file|filecut|binary)\s/.test(line) || !line.split(/\s+/, 3).join().includes(word),
});

it("offers a name only after its definition, and nothing in column 0", () => {
  const text = "a\tequ 1\n\twait ‸\nb\tequ 2\n\tend";
  expect(lookAt(library, text).offered.slice(0, 2)).toEqual(["a", "r0"]);
  expect(lookAt(library, "‸\n\tend").offered).toEqual([]);
});

it("keeps each frame's labels to itself", () => {
  const frames = (first, second) =>
    `\t.frame 1,1\n${first}\n@a\tnop\n\t.frame 2,1\n${second}\n@b\tnop\n\tend`;
  expect(lookAt(library, frames("\tbra ‸", "")).offered).toEqual(["@a"]);
  expect(lookAt(library, frames("", "\tbra ‸")).offered).toEqual(["@b"]);
});
