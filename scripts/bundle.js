// Bundles the `vm` command from source into dist/. An install from git runs this with the root's
// dependencies alone, so the root lists every third-party package that the command uses.
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { buildPlayground } from "./playground.js";
import { root } from "./workspace.js";

const outdir = join(root, "dist");
rmSync(outdir, { recursive: true, force: true });

// One file, in which a system's code is run only when it is first used.
await build({
  stdin: {
    contents: `export const command = () => import("./bin.ts");
               export const worker = () => import("./worker.ts");`,
    resolveDir: join(root, "packages/tools/cli/src"),
  },
  outfile: join(outdir, "bundle.js"),
  tsconfig: join(root, "tsconfig.base.json"),
  bundle: true,
  // It has native code, and is optional.
  external: ["serialport"],
  format: "cjs",
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  legalComments: "eof",
  lineLimit: 200,
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '(function (require, bundleUrl) { "use strict"; const module = { exports: {} };' },
  footer: { js: "return module.exports; })" },
  logLevel: "warning",
});
// esbuild leaves the characters of regular expressions as they are, and the launcher reads ASCII.
const escape = (/** @type {string} */ unit) =>
  `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync(
  join(outdir, "bundle.js"),
  readFileSync(join(outdir, "bundle.js"), "utf8").replace(/[\x80-\uffff]/g, escape),
);
await buildPlayground(join(outdir, "playground"));

// Node starts CommonJS sooner than it starts a module.
writeFileSync(join(outdir, "package.json"), '{ "type": "commonjs" }\n');
copyFileSync(join(root, "scripts/launcher.cjs"), join(outdir, "launcher.js"));
writeFileSync(join(outdir, "worker.js"), 'require("./launcher.js").worker();\n');

const sample = join(root, "packages/tools/catalog/test/stored/beam.1.bin");
const rehearsal =
  'const l = require("./launcher.js"); process.on("exit", l.saveCache); l.command();';
writeFileSync(join(outdir, "vm.js"), rehearsal);
execFileSync(process.execPath, [join(outdir, "vm.js"), "identify", sample]);
rmSync(join(outdir, "vm.js"));
writeFileSync(join(outdir, "vm.js"), '#!/usr/bin/env node\nrequire("./launcher.js").command();\n', {
  mode: 0o755,
});
