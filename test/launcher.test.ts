import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { command } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();

/** A copy of the bundled command that has never run. */
function install(name) {
  const folder = scratch.path(name);
  for (const file of ["vm.cjs", "chunks"])
    cpSync(join(dirname(command), file), join(folder, file), { recursive: true });
  const caches = () => readdirSync(folder).filter((file) => file.endsWith(".cache"));
  // The clock is set, so that a busy machine cannot make a short run long.
  const run = (line, seconds = 0) => {
    const clock = join(folder, "clock.cjs");
    writeFileSync(clock, `process.uptime = () => ${seconds};`);
    const args = ["--require", clock, join(folder, "vm.cjs"), ...[line].flat()];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    return { status, stdout, stderr };
  };
  return { folder, caches, run };
}

it("keeps a cache for a subcommand that has succeeded quickly", () => {
  const { caches, run } = install("first");
  expect(run("nonsense").status).toBe(2);
  const uncached = run("systems", 60);
  expect(uncached.stdout).toContain("corewar");
  expect(caches()).toEqual([]);
  run("systems");
  expect(caches()).toEqual([expect.stringMatching(/^systems-/)]);
  expect(run("systems")).toEqual(uncached);
});

it("adds a cache for each system that a subcommand comes to use", () => {
  const { caches, run } = install("systems");
  const identify = (path) => run(["identify", join(dirname(command), "../packages", path)]).status;
  expect(identify("formats/beam-reader/examples/greeter.beam")).toBe(0);
  const before = caches();
  expect(identify("machines/corewar/examples/swarm.s")).toBe(0);
  expect(caches().length).toBeGreaterThan(before.length);
  expect(caches()).toEqual(expect.arrayContaining(before));
});

it("replaces a cache that V8 refuses", () => {
  const { folder, caches, run } = install("refused");
  const first = run("systems");
  const cache = join(folder, caches()[0]);
  writeFileSync(cache, "");
  expect(run("systems")).toEqual(first);
  expect(readFileSync(cache).length).toBeGreaterThan(0);
});

it("works where a cache can be neither read nor written", () => {
  const { folder, caches, run } = install("blocked");
  const first = run("systems");
  const [name] = caches();
  rmSync(join(folder, name));
  mkdirSync(join(folder, name));
  expect(run("systems")).toEqual(first);
  expect(caches()).toEqual([name]);
});

it("does not use the cache of another bundle of the same length", () => {
  const { folder, run } = install("upgraded");
  expect(run("--help").stdout).toContain("Usage:");
  const bundle = join(folder, "chunks/bin.js");
  const other = readFileSync(bundle, "latin1").replace(/\w+/, (digest) =>
    "0".repeat(digest.length),
  );
  writeFileSync(bundle, other.replaceAll("Usage:", "Other:"), "latin1");
  expect(run("--help").stdout).toContain("Other:");
});
