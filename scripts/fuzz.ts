// npm run fuzz -- [--seconds N] [--seed N] [NAME…] fuzzes each target whose name starts so.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { TARGET_NAMES } from "#testing/fuzz-targets";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: "string", default: "60" },
    seed: { type: "string", default: String(Date.now() % 1e9) },
  },
});
const names = TARGET_NAMES.filter(
  (name) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)),
);
if (names.length === 0) throw new Error(`no such target; there are ${TARGET_NAMES.join(", ")}`);

const outfile = "node_modules/.cache/fuzz.mjs";
await build({
  entryPoints: ["scripts/fuzz-worker.ts"],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  banner: {
    js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
  },
});

console.log(`${names.length} targets, ${values.seconds} seconds each, seed ${values.seed}`);
const queue = names.values();
async function work(): Promise<void> {
  for (const name of queue) {
    const child = spawn(process.execPath, [outfile, name, values.seconds, values.seed], {
      stdio: "inherit",
    });
    if ((await once(child, "exit"))[0] !== 0) process.exitCode = 1;
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));
