import { existsSync } from "node:fs";
import { basename } from "node:path";
import { defineConfig } from "tsup";
import { buildCommand } from "./scripts/command.js";

const name = basename(process.cwd());
const entry = ["src/index.ts", "src/node.ts"].filter((path) => existsSync(path));

// Every package builds with this one file, from its own folder.
export default defineConfig({
  entry,
  format: ["esm", "cjs"],
  target: "es2022",
  dts: {
    entry,
    // A /node entry imports its own package by name, whose types are not built yet.
    compilerOptions: { paths: { [`@vm/${name}`]: ["./src/index.ts"] } },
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
