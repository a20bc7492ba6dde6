// Packs every built package into a folder, by default tarballs/.
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "./workspace.js";

/** @type {unknown} */
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const { packageManager } = /** @type {{ packageManager: string }} */ (manifest);
const folder = resolve(process.argv[2] ?? "tarballs");

execSync(
  `npx -y ${packageManager} -r --filter "./packages/**" --filter "!@vm/playground" pack --pack-destination "${folder}"`,
  {
    cwd: root,
    stdio: ["ignore", "ignore", "inherit"],
  },
);
console.log(`packed into ${folder}`);
