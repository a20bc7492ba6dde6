// Bundles the `vm` command from source into dist/. An install from git runs this with the root's
// dependencies alone, so the root lists every third-party package that the command uses.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildCommand } from "./command.js";
import { root } from "./workspace.js";

const outdir = join(root, "dist");
rmSync(outdir, { recursive: true, force: true });
await buildCommand(outdir);
