// Compares each package's public API with its report in api/, or with --write records it.
// A report is the built declarations without their comments, so the packages must be built first.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { entriesOf, listPublished, root } from "./workspace.js";

const printer = ts.createPrinter({ removeComments: true });

/**
 * The statements of a declaration file and of the chunks that it shares with another entry.
 * @param {string} folder
 * @param {string} name
 * @returns {string[]}
 */
function statementsOf(folder, name) {
  const file = ts.createSourceFile(
    name,
    readFileSync(join(folder, name), "utf8"),
    ts.ScriptTarget.Latest,
  );
  return file.statements.flatMap((node) => {
    const text = printer.printNode(ts.EmitHint.Unspecified, node, file);
    const chunk = /from ['"]\.\/(.+)\.js['"]/.exec(text)?.[1];
    const own = text.startsWith("export {") ? text.replaceAll(", ", ",\n    ") : text;
    return chunk ? [own.replace(chunk, "chunk"), ...statementsOf(folder, `${chunk}.d.ts`)] : [own];
  });
}

mkdirSync(join(root, "api"), { recursive: true });
for (const { name, folder } of listPublished()) {
  const entries = entriesOf(folder).map((path) => `${basename(path, ".ts")}.d.ts`);
  const report = entries
    .map(
      (entry) =>
        `// ${entry}\n${[...new Set(statementsOf(join(folder, "dist"), entry))].sort().join("\n")}\n`,
    )
    .join("\n");
  const path = join(root, "api", `${name}.txt`);
  if (process.argv.includes("--write")) writeFileSync(path, report);
  if (existsSync(path) && readFileSync(path, "utf8") === report) continue;
  console.error(
    `The API of @vm/${name} has changed. If that breaks no caller, run: npm run check:api -- --write`,
  );
  process.exitCode = 1;
}
