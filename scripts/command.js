import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeNotices } from "./notices.js";
import { buildPlayground } from "./playground.js";
import { singleScript } from "./single-script.js";
import { root } from "./workspace.js";

const WORKER = 'import launcher from "./launcher.cjs";\nlauncher.worker();\n';
const COMMAND = '#!/usr/bin/env node\nrequire("./launcher.cjs").command();\n';

/**
 * Builds the `vm` command from source, with its playground. It is `vm.cjs`, because Node starts
 * CommonJS sooner than it starts a module.
 * @param {string} outdir
 * @returns {Promise<void>}
 */
export async function buildCommand(outdir) {
  const { text, builds } = await singleScript();
  const digest = createHash("sha256").update(text).digest("hex").slice(0, 16);
  mkdirSync(outdir, { recursive: true });
  writeFileSync(join(outdir, "bundle.cjs"), `// ${digest}\n${text}`);
  writeNotices(outdir, builds);
  await buildPlayground(join(outdir, "playground"));
  copyFileSync(join(root, "scripts/launcher.cjs"), join(outdir, "launcher.cjs"));
  writeFileSync(join(outdir, "worker.js"), WORKER);
  writeFileSync(join(outdir, "vm.cjs"), COMMAND, { mode: 0o755 });
}
