import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildChunks } from "./chunks.js";
import { writeNotices } from "./notices.js";
import { buildPlayground } from "./playground.js";
import { root } from "./workspace.js";

const WORKER = 'globalThis.isVmWorker = true;\nawait import("./vm.cjs");\n';

/**
 * Builds the `vm` command from source, with its playground. It is `vm.cjs`, because Node starts
 * CommonJS sooner than it starts a module.
 * @param {string} outdir
 * @returns {Promise<void>}
 */
export async function buildCommand(outdir) {
  const { chunks, builds } = await buildChunks();
  mkdirSync(join(outdir, "chunks"), { recursive: true });
  for (const [name, text] of chunks) writeFileSync(join(outdir, "chunks", name), text);
  writeNotices(outdir, builds);
  await buildPlayground(join(outdir, "playground"));
  const launcher = readFileSync(join(root, "scripts/launcher.cjs"));
  writeFileSync(join(outdir, "vm.cjs"), launcher, { mode: 0o755 });
  writeFileSync(join(outdir, "worker.js"), WORKER);
}
