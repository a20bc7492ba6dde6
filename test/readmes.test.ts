import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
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

const guides = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
const readmes = [root, ...listPublished().map(({ folder }) => folder)].map((folder) =>
  relative(root, join(folder, "README.md")),
);

it.each([...readmes, ...guides.map((name) => `docs/${name}`)])(
  "the examples in %s print what it says",
  (path) => {
    const text = readFileSync(join(root, path), "utf8");
    const examples = [...text.matchAll(EXAMPLE)];
    expect(examples).toHaveLength(text.match(/^```(js|ts)$/gm)?.length ?? 0);
    if (readmes.includes(path)) expect(examples).not.toEqual([]);
    const folder = path.startsWith("packages") ? join(root, dirname(path)) : root;
    for (const [, code, output] of examples) expect(run(code, folder)).toBe(output);
  },
);
