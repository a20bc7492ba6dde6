import { join } from "node:path";
import type { TestProjectInlineConfiguration } from "vitest/config";
import { listPackages, root } from "./scripts/workspace.js";
import { bundleEntries } from "./testing/bundle-entries.js";

const packages = listPackages();

// Tests import the packages' source, so they never wait for a build.
const alias = [
  { find: "#testing", replacement: join(root, "testing") },
  ...packages.flatMap(({ name, folder }) => [
    ...["node", "system", "vocabulary", "editing", "dump", "recording", "jar", "light"].map(
      (entry) => ({
        find: `@vm/${name}/${entry}`,
        replacement: join(folder, `src/${entry}.ts`),
      }),
    ),
    { find: `@vm/${name}`, replacement: join(folder, "src/index.ts") },
  ]),
];

function project(name: string, folder: string): TestProjectInlineConfiguration {
  return {
    plugins: [bundleEntries],
    resolve: { alias },
    test: {
      name,
      root: folder,
      include: ["test/**/*.test.ts"],
      setupFiles: [join(root, "testing/seed.ts")],
      testTimeout: 300_000,
      hookTimeout: 300_000,
    },
  };
}

export default [
  project("workspace", root),
  ...packages.map(({ name, folder }) => project(name, folder)),
];
