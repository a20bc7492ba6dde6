import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { build } from "esbuild";
import { writeNotices } from "./notices.js";
import { root } from "./workspace.js";

/** @typedef {{ files: string[], args?: string, options?: Record<string, string> }} Example */

const source = join(root, "packages/tools/playground");

/**
 * Builds the playground as static files. With `hasDocs` it links to the guides beside it.
 * @param {string} outdir
 * @param {boolean} hasDocs
 * @returns {Promise<void>}
 */
export async function buildPlayground(outdir, hasDocs = false) {
  const { metafile } = await build({
    entryPoints: { main: join(source, "src/main.tsx"), worker: join(source, "src/worker/main.ts") },
    outdir: resolve(outdir),
    absWorkingDir: root,
    metafile: true,
    tsconfig: join(root, "tsconfig.base.json"),
    define: { HAS_DOCS: String(hasDocs) },
    bundle: true,
    splitting: true,
    minify: true,
    chunkNames: "[name]-[hash]",
    format: "esm",
    target: "es2022",
    logLevel: "warning",
  });
  writeNotices(outdir, [metafile]);
  cpSync(join(source, "src/public"), outdir, { recursive: true });
  writeExamples(join(outdir, "examples"));
}

/**
 * An option's value that starts with `@` is the text of that file.
 * @param {string} folder
 * @returns {void}
 */
function writeExamples(folder) {
  /** @type {unknown} */
  const parsed = JSON.parse(readFileSync(join(source, "examples.json"), "utf8"));
  const examples = /** @type {Record<string, Example>} */ (parsed);
  /** @type {(path: string) => Buffer} */
  const read = (path) => readFileSync(join(root, "packages", path));
  mkdirSync(folder, { recursive: true });
  for (const [id, { files, options = {}, ...rest }] of Object.entries(examples)) {
    if (!files.every((path) => existsSync(join(root, "packages", path)))) continue;
    const values = Object.entries(options).map(([name, text]) => [
      name,
      text.startsWith("@") ? String(read(text.slice(1))) : text,
    ]);
    const contents = files.map((path) => ({
      name: basename(path),
      base64: read(path).toString("base64"),
    }));
    writeFileSync(
      join(folder, `${id}.json`),
      JSON.stringify({ ...rest, files: contents, options: Object.fromEntries(values) }),
    );
  }
}
