import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { root } from "../../scripts/workspace.js";

export const tool = (name) => join(root, "node_modules/.bin", name);

/** What a program prints. If it fails, the error has that too. */
export async function run(cwd, program, ...args) {
  const options = { cwd, env: { ...process.env, NO_COLOR: "1" } };
  const { stdout } = await promisify(execFile)(program, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** A new project in a folder, with only these things installed. */
export async function project(folder, specifiers, files = {}) {
  mkdirSync(folder);
  for (const [file, text] of Object.entries({ "package.json": '{ "private": true }', ...files }))
    writeFileSync(join(folder, file), text);
  await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...specifiers);
  return folder;
}
