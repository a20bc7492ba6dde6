// npm run tarballs -- [--to FOLDER] [--no-build] [NAME…] builds and packs the packages that are
// named and those that they need, or else all, and prints the line that installs them.
import { execFileSync, execSync } from "node:child_process";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { readManifest, root, selectPublished } from "./workspace.js";

const { values, positionals: names } = parseArgs({
  options: { to: { type: "string" }, "no-build": { type: "boolean" } },
  allowPositionals: true,
});
const chosen = selectPublished(names);
// npm moves to the repository's top, but a folder is meant from where the user typed it.
const target = values.to ? resolve(process.env.INIT_CWD ?? ".", values.to) : join(root, "tarballs");

if (!values["no-build"]) {
  execFileSync(process.execPath, [join(root, "scripts/build.js"), ...names], { stdio: "inherit" });
}
const filters = chosen.map(({ name }) => `--filter @vm/${name}`).join(" ");
execSync(
  `npx -y ${readManifest(root).packageManager ?? "pnpm"} ${filters} pack --pack-destination "${target}"`,
  {
    cwd: root,
    stdio: ["ignore", "ignore", "inherit"],
  },
);
const paths = chosen.map(({ name, folder }) =>
  join(target, `vm-${name}-${readManifest(folder).version}.tgz`),
);
console.log(
  `npm install ${paths.map((path) => (/^[\w./:\\-]+$/.test(path) ? path : `"${path}"`)).join(" ")}`,
);
