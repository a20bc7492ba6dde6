import { basename } from "node:path";
import { defineConfig } from "tsup";
import { buildCommand } from "./scripts/command.js";
import { entriesOf } from "./scripts/workspace.js";

const name = basename(process.cwd());
const entry = entriesOf(".");

// scripts/build.js runs this in each package's folder, for its CommonJS bundle and its types.
export default defineConfig({
  entry,
  // A library's ES modules come from scripts/modules.js. The command's lie beside its worker.
  format: name === "cli" ? ["esm", "cjs"] : ["cjs"],
  target: "es2022",
  sourcemap: true,
  dts: {
    entry,
    // A /node entry imports its own package by name, whose types are not built yet.
    compilerOptions: { paths: { [`@vm/${name}`]: ["./src/index.ts"] } },
  },
  external: [/^@vm\//],
  removeNodeProtocol: false,
  // The command finds its worker by `import.meta.url`, which CommonJS lacks.
  shims: name === "cli",
  clean: true,
  onSuccess: name === "cli" ? () => buildCommand("dist") : undefined,
  silent: true,
});
