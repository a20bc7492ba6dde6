// Runs the benchmarks of every package, or of those whose names start with an argument.
// With --write, it puts the tables in docs/performance.md. With --against COMMIT, that commit takes
// the place of the release.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import {
  fillPage,
  formatTable,
  parseResults,
  printTable,
  tablesOf,
  TARGETS,
} from "../testing/bench-results.js";
import { bundle, bundleLibraries, RELEASE } from "./bench-bundles.js";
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
  options: { write: { type: "boolean" }, against: { type: "string" } },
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

const isWhole = wanted.length === 0 && !values.against && NEEDED.every((name) => process.env[name]);
if (values.write && !isWhole) {
  console.error(
    `--write takes every benchmark, against the release, with ${NEEDED.join(", ")} set.`,
  );
  process.exit(2);
}

const cache = join(root, "node_modules/.cache/bench");
const results = (process.env.VM_BENCH_RESULTS = join(cache, "results.jsonl"));
mkdirSync(cache, { recursive: true });
writeFileSync(results, "");

const usesRelease = (folder: string): boolean =>
  readFileSync(join(folder, "bench/index.ts"), "utf8").includes("#testing/bench-release");

printTable("Machine", [
  ["Node", "cores", "processor"],
  [process.versions.node, String(cpus().length), cpus()[0].model],
]);
for (const { name, folder } of chosen) {
  const output = join(cache, name);
  const program = bundle(root, join(folder, "bench/index.ts"), join(output, "index.mjs"));
  if (usesRelease(folder)) bundleLibraries(folder, values.against ?? RELEASE, output);
  const env = { ...process.env, VM_BENCH_LIBRARIES: output };
  const { status } = spawnSync(process.execPath, [program], { cwd: root, env, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}

const tables = tablesOf(parseResults(readFileSync(results, "utf8")));
const targets = tables.get(TARGETS);
if (targets) console.log(`${TARGETS}\n\n${formatTable(targets)}`);
if (values.write && !process.exitCode) {
  const page = join(root, "docs/performance.md");
  writeFileSync(page, fillPage(readFileSync(page, "utf8"), tables));
}
