import { existsSync } from "node:fs";
import { basename } from "node:path";
import { defineConfig } from "tsup";
import { buildCommand } from "./scripts/command.js";

const name = basename(process.cwd());
const entry = ["src/index.ts", "src/node.ts", "src/system.ts"].filter((path) => existsSync(path));

// A user's bundler drops an unused file, but not the tables that momoa builds as it loads. An extra
// entry keeps its importer in a chunk of its own, once the modules that it imports are entries too.
const separate = name === "asm" ? ["src/json.ts", "src/diagnostics.ts", "src/source.ts"] : [];

// Every package builds with this one file, from its own folder.
export default defineConfig({
  entry,
  format: ["esm", "cjs"],
  target: "es2022",
  // Bundling turns each top-level `const` into a `var`, which a user's minifier can no longer fold
  // or drop. This does so first, and keeps every name.
  minifySyntax: true,
  dts: {
    entry,
    // A /node entry imports its own package by name, whose types are not built yet.
    compilerOptions: { paths: { [`@vm/${name}`]: ["./src/index.ts"] } },
  },
  esbuildOptions(options, { format }): void {
    if (format === "esm") options.entryPoints = [...entry, ...separate];
  },
  external: [/^@vm\//],
  removeNodeProtocol: false,
  // The command finds its worker by `import.meta.url`, which CommonJS lacks.
  shims: name === "cli",
  // Splitting leaves bare imports in the catalog's chunks, which a user's bundler would warn of.
  treeshake: name === "catalog" && { moduleSideEffects: false },
  clean: true,
  onSuccess: name === "cli" ? () => buildCommand("dist") : undefined,
  silent: true,
});
