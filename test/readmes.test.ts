import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { examplesOf, PAGES, READMES } from "#testing/doc-examples";
import { root } from "../scripts/workspace.js";

function run({ code, language }, folder) {
  const { outputFiles } = buildSync({
    stdin: { contents: code, resolveDir: folder, loader: language },
    tsconfig: join(root, "tsconfig.base.json"),
    bundle: true,
    format: "esm",
    platform: "node",
    banner: {
      js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
    },
    write: false,
  });
  const examples = join(folder, "examples");
  return execFileSync(process.execPath, ["--input-type=module"], {
    input: outputFiles[0].text,
    cwd: existsSync(examples) ? examples : folder,
    env: { NO_COLOR: "1" },
    encoding: "utf8",
  });
}

it.each(PAGES)("the examples in %s print what it says", (page) => {
  const examples = examplesOf(page);
  if (READMES.includes(page)) expect(examples).not.toEqual([]);
  const folder = page.startsWith("packages") ? join(root, dirname(page)) : root;
  for (const example of examples) expect(run(example, folder)).toBe(example.output);
});
