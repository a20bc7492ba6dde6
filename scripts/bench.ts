// Runs the benchmarks of every package, or of those whose names start with an argument.
// With --write, it puts the tables in docs/performance.md.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { fillPage, formatTable, printTable, tablesOf, TARGETS } from "../testing/bench-results.js";
import type { Result } from "../testing/bench-results.js";
import { listPackages, root } from "./workspace.js";

const NEEDED = [
  "VM_CORPUS",
  "VM_FASTBRILI",
  "VM_BRILI",
  "VM_COREWAR",
  "VM_MELD_PEER",
  "VM_ERLPACK",
];

const { values, positionals: wanted } = parseArgs({
  options: { write: { type: "boolean" } },
  allowPositionals: true,
});
const all = listPackages().filter(({ folder }) => existsSync(join(folder, "bench/index.ts")));
const chosen = all.filter(
  ({ name }) => wanted.length === 0 || wanted.some((start) => name.startsWith(start)),
);
if (chosen.length === 0) {
  console.error(`The benchmarks are ${all.map(({ name }) => name).join(", ")}.`);
  process.exit(2);
}

if (values.write && (wanted.length > 0 || NEEDED.some((name) => !process.env[name]))) {
  console.error(`--write takes a run of every benchmark, with ${NEEDED.join(", ")} set.`);
  process.exit(2);
}

const cache = join(root, "node_modules/.cache/bench");
const results = (process.env.VM_BENCH_RESULTS = join(cache, "results.jsonl"));
mkdirSync(cache, { recursive: true });
writeFileSync(results, "");

printTable("Machine", [
  ["Node", "cores", "processor"],
  [process.versions.node, String(cpus().length), cpus()[0].model],
]);
for (const { name, folder } of chosen) {
  // A bundle has its enums inlined, as the published modules do. Under tsx they are not.
  const outfile = join(cache, `${name}.mjs`);
  buildSync({
    entryPoints: [join(folder, "bench/index.ts")],
    outfile,
    tsconfig: join(root, "tsconfig.base.json"),
    bundle: true,
    format: "esm",
    platform: "node",
    external: ["playwright-core"],
    banner: {
      js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
    },
  });
  const { status } = spawnSync(process.execPath, [outfile], { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}

const lines = readFileSync(results, "utf8").trimEnd().split("\n");
const tables = tablesOf(lines.map((line) => JSON.parse(line) as Result));
const targets = tables.get(TARGETS);
if (targets) console.log(`${TARGETS}\n\n${formatTable(targets)}`);
if (values.write && !process.exitCode) {
  const page = join(root, "docs/performance.md");
  writeFileSync(page, fillPage(readFileSync(page, "utf8"), tables));
}
