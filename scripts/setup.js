// Installs and bundles whatever is missing or stale. It is JavaScript with JSDoc types because it
// has to run on a machine that has only Node and npm.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listPackages, readManifest, root } from "./workspace.js";

const STANDARD_ERROR = 2;
const lockfile = readFileSync(join(root, "pnpm-lock.yaml"), "utf8");
const installedLockfile = join(root, "node_modules", ".installed-lockfile");
const bundle = join(root, "dist", "vm.cjs");

/** @returns {boolean} */
function isInstalled() {
  return existsSync(installedLockfile) && readFileSync(installedLockfile, "utf8") === lockfile;
}

/** @returns {void} */
function install() {
  const { packageManager = "pnpm" } = readManifest(root);
  console.error(`Installing dependencies with ${packageManager}`);
  const { status } = spawnSync(`npx -y ${packageManager} install --frozen-lockfile`, {
    cwd: root,
    shell: true,
    stdio: ["ignore", STANDARD_ERROR, STANDARD_ERROR],
    // Without a terminal to ask on, pnpm replaces a node_modules that npm made only when CI is set.
    env: { ...process.env, CI: "true", npm_config_loglevel: "warn" },
  });
  if (status !== 0) {
    console.error("The install failed; pnpm's reason is above.");
    process.exit(1);
  }
  writeFileSync(installedLockfile, lockfile);
}

/** @returns {boolean} */
function isBundled() {
  if (!existsSync(bundle)) return false;
  const bundledAt = statSync(bundle).mtimeMs;
  return listPackages().every(({ folder }) =>
    readdirSync(join(folder, "src"), { recursive: true, encoding: "utf8" }).every(
      (file) => statSync(join(folder, "src", file)).mtimeMs <= bundledAt,
    ),
  );
}

if (!isInstalled()) install();
if (!isBundled()) await import("./bundle.js");
