// Runs the benchmarks of every package, or of those whose names start with an argument.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describeMachine } from "../testing/bench.js";
import { listPackages, root } from "./workspace.js";

const wanted = process.argv.slice(2);
const all = listPackages().filter(({ folder }) => existsSync(join(folder, "bench/index.ts")));
const chosen = all.filter(
  ({ name }) => wanted.length === 0 || wanted.some((start) => name.startsWith(start)),
);
if (chosen.length === 0) {
  console.error(`The benchmarks are ${all.map(({ name }) => name).join(", ")}.`);
  process.exit(2);
}

console.log(`${describeMachine()}\n`);
for (const { name, folder } of chosen) {
  // A bundle runs as the published code does; a loader that compiles file by file is slower.
  const outfile = join(root, "node_modules/.cache/bench", `${name}.mjs`);
  buildSync({
    entryPoints: [join(folder, "bench/index.ts")],
    outfile,
    tsconfig: join(root, "tsconfig.base.json"),
    bundle: true,
    format: "esm",
    platform: "node",
    banner: {
      js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
    },
  });
  const { status } = spawnSync(process.execPath, [outfile], { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
