import { existsSync } from "node:fs";
import { defineConfig } from "tsup";

// Every package builds with this one file, from its own folder.
export default defineConfig({
  entry: ["src/index.ts", "src/node.ts", "src/bin.ts"].filter((entry) => existsSync(entry)),
  format: ["esm", "cjs"],
  target: "es2022",
  dts: { entry: ["src/index.ts", "src/node.ts"].filter((entry) => existsSync(entry)) },
  external: [/^@vm\//],
  removeNodeProtocol: false,
  clean: true,
  silent: true,
});
