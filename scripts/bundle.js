// Bundles the `vm` command from source into dist/. An install from git runs this with the root's
// dependencies alone, so the root lists every third-party package that the command uses.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { buildPlayground } from "./playground.js";
import { root } from "./workspace.js";

const outdir = join(root, "dist");
rmSync(outdir, { recursive: true, force: true });

await build({
  entryPoints: {
    vm: join(root, "packages/tools/cli/src/bin.ts"),
    worker: join(root, "packages/tools/cli/src/worker.ts"),
  },
  outdir,
  tsconfig: join(root, "tsconfig.base.json"),
  bundle: true,
  // It has native code, and is optional.
  external: ["serialport"],
  // Each system becomes a chunk that loads only when it is used.
  splitting: true,
  chunkNames: "[name]-[hash]",
  format: "esm",
  platform: "node",
  target: "node20",
  // Bundled CommonJS packages reach Node's own modules through `require`.
  banner: {
    js: [
      'import { createRequire as createRequireForBundle } from "node:module";',
      "const require = createRequireForBundle(import.meta.url);",
    ].join("\n"),
  },
  logLevel: "warning",
});
await buildPlayground(join(outdir, "playground"));
