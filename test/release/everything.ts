import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/workspace.js";
import { project, run } from "./installed.js";

/** Packs the built packages once, and installs them all in a project outside the checkout. */
export default async function setUp({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "vm-release-"));
  const tarballs = join(folder, "tarballs");
  // This leaves a code cache for the packing to leave out.
  await run(root, process.execPath, "packages/tools/cli/dist/vm.cjs", "systems");
  const line = await run(
    root,
    process.execPath,
    "scripts/tarballs.js",
    "--no-build",
    "--to",
    tarballs,
  );
  provide("tarballs", tarballs);
  provide("everything", await project(join(folder, "everything"), line.trim().split(" ").slice(2)));
  return () => rmSync(folder, { recursive: true, force: true });
}
