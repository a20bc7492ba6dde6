import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { listPublished, root } from "../scripts/workspace.js";

/** A `js` or `ts` block that is followed by a `text` block, which is what it prints. */
const EXAMPLE = /^```([jt]s)\n((?:(?!```).*\n)*)```\n\n```text\n((?:(?!```).*\n)*)```/gm;

export const READMES = [root, ...listPublished().map(({ folder }) => folder)].map((folder) =>
  relative(root, join(folder, "README.md")),
);

/** Every README and guide, by its path from the repository's top. */
export const PAGES = [
  ...READMES,
  ...readdirSync(join(root, "docs")).flatMap((name) =>
    name.endsWith(".md") ? `docs/${name}` : [],
  ),
];

/** A page's examples. It throws if a block of code does not say what it prints. */
export function examplesOf(page) {
  const text = readFileSync(join(root, page), "utf8");
  const examples = Array.from(
    text.matchAll(EXAMPLE),
    ({ 1: language, 2: code, 3: output, index }) => ({
      language,
      code,
      output,
      line: text.slice(0, index).split("\n").length + 1,
    }),
  );
  if (examples.length !== (text.match(/^```[jt]s$/gm)?.length ?? 0)) {
    throw new Error(`${page} has an example with no text block after it`);
  }
  return examples;
}
