import { resolve } from "node:path";
import { build } from "esbuild";

/**
 * Loads each package's entry as one bundle of its source. File by file, every
 * use of an enum is a call through vitest's module wrapper, and an interpreter runs 40 times slower.
 */
export const bundleEntries = {
  name: "bundle-entries",
  async load(id) {
    if (!/\/packages\/.*\/src\/index\.ts$/.test(id)) return undefined;
    const { outputFiles, metafile } = await build({
      entryPoints: [id],
      outfile: id.replace(/ts$/, "js"),
      bundle: true,
      format: "esm",
      target: "es2022",
      external: ["@vm/*"],
      packages: "external",
      sourcemap: "external",
      metafile: true,
      write: false,
    });
    for (const input of Object.keys(metafile.inputs)) this.addWatchFile(resolve(input));
    const [map, code] = outputFiles.map(({ text }) => text);
    return { code, map };
  },
};
