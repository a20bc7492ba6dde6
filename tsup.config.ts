import { existsSync } from "node:fs";
import { basename } from "node:path";
import { defineConfig } from "tsup";
import { buildPlayground } from "./scripts/playground.js";

// Every package builds with this one file, from its own folder.
export default defineConfig({
  entry: ["src/index.ts", "src/node.ts", "src/bin.ts", "src/worker.ts"].filter((entry) =>
    existsSync(entry),
  ),
  format: ["esm", "cjs"],
  target: "es2022",
  dts: {
    entry: ["src/index.ts", "src/node.ts"].filter((entry) => existsSync(entry)),
    // A /node entry imports its own package by name, whose types are not built yet.
    compilerOptions: { paths: { [`@vm/${basename(process.cwd())}`]: ["./src/index.ts"] } },
  },
  external: [/^@vm\//],
  removeNodeProtocol: false,
  // The command finds its worker by `import.meta.url`, which CommonJS lacks.
  shims: existsSync("src/worker.ts"),
  // Splitting leaves bare imports in the catalog's chunks, which a user's bundler would warn of.
  treeshake: basename(process.cwd()) === "catalog" && { moduleSideEffects: false },
  clean: true,
  onSuccess:
    basename(process.cwd()) === "cli" ? () => buildPlayground("dist/playground") : undefined,
  silent: true,
});
