// Bundles benchmarks, and the libraries that they compare. A bundle has its enums inlined, as the
// published modules do. Under tsx they are not.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { buildSync } from "esbuild";
import { root } from "./workspace.js";

/** The commit that the targets call "the release". */
export const RELEASE = "2b9272e";

/** `tree` is the checkout in which imports of `@vm/…` are found. It returns `outfile`. */
export function bundle(tree: string, entry: string, outfile: string): string {
  buildSync({
    entryPoints: [entry],
    outfile,
    tsconfig: join(tree, "tsconfig.base.json"),
    nodePaths: [join(root, "node_modules")],
    bundle: true,
    format: "esm",
    platform: "node",
    external: ["playwright-core"],
    banner: {
      js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
    },
  });
  return outfile;
}

/** Bundles a package as it is now and as it was at a commit, for `#testing/bench-release`. */
export function bundleLibraries(folder: string, commit: string, output: string): void {
  const entry = join(relative(root, folder), "src/index.ts");
  bundle(root, join(root, entry), join(output, "ours.mjs"));
  // esbuild ignores a tsconfig's paths under node_modules, so the old tree goes elsewhere.
  const tree = mkdtempSync(join(tmpdir(), "vm-release-"));
  try {
    const archive = execFileSync("git", ["archive", commit, "packages", "tsconfig.base.json"], {
      cwd: root,
      maxBuffer: 2 ** 30,
    });
    execFileSync("tar", ["-x", "-C", tree], { input: archive });
    bundle(tree, join(tree, entry), join(output, "release.mjs"));
  } finally {
    rmSync(tree, { recursive: true });
  }
}
