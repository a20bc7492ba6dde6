// Joins the command's code into one script in which each chunk is a function. V8 leaves a function
// alone until it is called, so a start pays only for the systems that it uses.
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
  logLevel: "warning",
};

/**
 * The text of an expression: a table from each module's name to a function that defines it.
 * @returns {Promise<{ text: string, builds: import("esbuild").Metafile[] }>}
 */
export async function singleScript() {
  const ours = await build({
    ...COMMON,
    entryPoints: ["packages/tools/cli/src/bin.ts", "packages/tools/cli/src/worker.ts"],
    splitting: true,
    // serialport has native code, and is optional.
    external: ["serialport", DEFLATE],
  });
  const deflate = await build({ ...COMMON, entryPoints: [DEFLATE] });
  const members = await Promise.all([
    ...ours.outputFiles.map(({ path, text }) => toMember(`./${basename(path)}`, text)),
    toMember(DEFLATE, deflate.outputFiles[0].text),
  ]);
  // esbuild leaves the characters of regular expressions as they are, and the launcher reads ASCII.
  const text = `({\n${members.join(",\n")}})`.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return { text, builds: [ours.metafile, deflate.metafile] };
}

/**
 * @param {string} name
 * @param {string} text
 */
async function toMember(name, text) {
  const { code } = await transform(text.replace(/^#!.*/, ""), {
    format: "cjs",
    target: "node20",
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
  });
  return `${JSON.stringify(name)}(require, module, bundleUrl) { "use strict";\n${code}}`;
}
