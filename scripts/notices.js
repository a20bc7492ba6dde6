import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./workspace.js";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

/**
 * Writes `NOTICES.txt`: the licence of each third-party package that went into a bundle.
 * @param {string} outdir
 * @param {import("esbuild").Metafile[]} builds Their paths are from the repository's top.
 * @returns {void}
 */
export function writeNotices(outdir, builds) {
  const paths = builds.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(paths.flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []));
  writeFileSync(join(outdir, "NOTICES.txt"), [...folders].map(noticeOf).sort().join("\n\n"));
}

/**
 * @param {string} folder
 * @returns {string}
 */
function noticeOf(folder) {
  const name = folder.split("node_modules/").at(-1);
  const file = readdirSync(join(root, folder)).find((each) => /^licen[cs]e/i.test(each));
  const text = file ? readFileSync(join(root, folder, file), "utf8").trim() : citeLicence(folder);
  return `=== ${name} ===\n\n${text}\n`;
}

/**
 * For a package that names its licence and does not ship the text.
 * @param {string} folder
 * @returns {string}
 */
function citeLicence(folder) {
  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
  const { author, license } = /** @type {{ author?: unknown, license?: unknown }} */ (manifest);
  if (typeof author !== "string" || typeof license !== "string")
    throw new Error(`${folder} is bundled, and states no author and licence to pass on`);
  return `By ${author}, under ${license}: https://spdx.org/licenses/${license}.html`;
}
