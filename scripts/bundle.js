// Bundles the `vm` command from source into dist/. An install from git runs this with the root's
// dependencies alone, so the root lists every third-party package that the command uses.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildPlayground } from "./playground.js";
import { singleScript } from "./single-script.js";
import { root } from "./workspace.js";

const outdir = join(root, "dist");
rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir);
writeFileSync(join(outdir, "bundle.js"), await singleScript());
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
