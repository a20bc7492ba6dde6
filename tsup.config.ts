import { existsSync } from "node:fs";
import { basename } from "node:path";
import { defineConfig } from "tsup";

// Every package builds with this one file, from its own folder.
export default defineConfig({
  entry: ["src/index.ts", "src/node.ts", "src/bin.ts"].filter((entry) => existsSync(entry)),
  format: ["esm", "cjs"],
  target: "es2022",
  dts: {
    entry: ["src/index.ts", "src/node.ts"].filter((entry) => existsSync(entry)),
    // A /node entry imports its own package by name, whose types are not built yet.
    compilerOptions: { paths: { [`@vm/${basename(process.cwd())}`]: ["./src/index.ts"] } },
  },
  external: [/^@vm\//],
  removeNodeProtocol: false,
  clean: true,
  silent: true,
});
