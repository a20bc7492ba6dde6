// Bundles the command's code into chunks for the launcher, so that a start reads only what it uses.
import { createHash } from "node:crypto";
import { basename, join } from "node:path";
import { build, transform } from "esbuild";
import { root } from "./workspace.js";

/** It builds its tables as it loads, which most commands have no use for. */
const DEFLATE = "fflate/browser";

/** @type {import("esbuild").BuildOptions & { write: false, metafile: true }} */
const COMMON = {
  tsconfig: join(root, "tsconfig.base.json"),
  absWorkingDir: root,
  outdir: "dist",
  write: false,
  metafile: true,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  sourcemap: "inline",
  logLevel: "warning",
};

/** @typedef {{ code: string, map: unknown }} Member One module of a chunk, with its source map. */

/**
 * Each chunk and its source map, by file name. `bin.js` has all the modules that every start needs.
 * @returns {Promise<{ chunks: Map<string, string>, builds: import("esbuild").Metafile[] }>}
 */
export async function buildChunks() {
  const ours = await build({
    ...COMMON,
    entryPoints: ["packages/tools/cli/src/bin.ts", "packages/tools/cli/src/worker.ts"],
    splitting: true,
    // serialport has native code, and is optional.
    external: ["serialport", DEFLATE],
  });
  const deflate = await build({ ...COMMON, entryPoints: [DEFLATE] });
  const first = neededBy(ours.metafile, "dist/bin.js");
  /** @type {Map<string, Member[]>} */
  const members = new Map([["deflate.js", [await toMember(DEFLATE, deflate.outputFiles[0].text)]]]);
  for (const { path, text } of ours.outputFiles) {
    const name = basename(path);
    const file = first.has(`dist/${name}`) ? "bin.js" : name;
    members.set(file, [...(members.get(file) ?? []), await toMember(`./${name}`, text)]);
  }
  const chunks = new Map(
    [...members].flatMap(([file, modules]) => [
      [file, toChunk(file, modules)],
      [`${file}.map`, toIndexMap(modules)],
    ]),
  );
  return { chunks, builds: [ours.metafile, deflate.metafile] };
}

/**
 * An output and all that it imports as it loads.
 * @param {import("esbuild").Metafile} metafile
 * @param {string} entry
 * @returns {Set<string>}
 */
function neededBy({ outputs }, entry) {
  const needed = new Set([entry]);
  for (const output of needed) {
    for (const { path, kind, external } of outputs[output].imports)
      if (kind === "import-statement" && !external) needed.add(path);
  }
  return needed;
}

/**
 * A line with a digest, then a table from each module's name to a function that defines it.
 * @param {string} file
 * @param {Member[]} members
 * @returns {string}
 */
function toChunk(file, members) {
  // esbuild leaves the characters of regular expressions as they are, and ASCII is quicker to read.
  const text = `({\n${members.map(({ code }) => code).join(",\n")}})`.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const digest = createHash("sha256").update(text).digest("hex").slice(0, 16);
  return `// ${digest}\n${text}\n//# sourceMappingURL=${file}.map\n`;
}

/**
 * A source map that has one section for each module of a chunk.
 * @param {Member[]} members
 * @returns {string}
 */
function toIndexMap(members) {
  // The first module's code comes after the digest, the table's brace and its own head.
  let line = 3;
  const sections = members.map(({ code, map }) => {
    const offset = { line, column: 0 };
    line += code.split("\n").length;
    return { offset, map };
  });
  return JSON.stringify({ version: 3, sections });
}

/**
 * @param {string} name
 * @param {string} text
 * @returns {Promise<Member>}
 */
async function toMember(name, text) {
  const { code, map } = await transform(withPlainExports(text.replace(/^#!.*/, "")), {
    format: "cjs",
    target: "node20",
    sourcemap: "external",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "launcherUrl" },
  });
  const head = `${JSON.stringify(name)}(require, module, launcherUrl) { "use strict";`;
  return { code: `${head}\n${code}}`, map: JSON.parse(map) };
}

/**
 * esbuild would give each export a getter, which is slow to make and to call.
 * @param {string} text A module whose exports are one list at its end.
 * @returns {string}
 */
function withPlainExports(text) {
  return text.replace(
    /^export \{([^}]*)\};$/m,
    (_, /** @type {string} */ list) =>
      `module.exports = {${list.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")}};`,
  );
}
