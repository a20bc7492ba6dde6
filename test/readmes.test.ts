import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { listPublished, root } from "../scripts/workspace.js";

/** A `js` block that is followed by a `text` block, which is what it prints. */
const EXAMPLE = /^```js\n((?:(?!```).*\n)*)```\n\n```text\n((?:(?!```).*\n)*)```/gm;

function run(code, folder) {
  const { outputFiles } = buildSync({
    stdin: { contents: code, resolveDir: folder },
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

it.each(listPublished())("the examples in the README of $name print what it says", ({ folder }) => {
  const examples = [...readFileSync(join(folder, "README.md"), "utf8").matchAll(EXAMPLE)];
  expect(examples).not.toEqual([]);
  for (const [, code, output] of examples) expect(run(code, folder)).toBe(output);
});
