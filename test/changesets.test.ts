import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parse } from "yaml";

// The command and its playground hold a copy of every package, which only a new version renews.
it("every changeset names @vm/cli", () => {
  const omitsCommand = (name) => {
    const [, packages] = readFileSync(`.changeset/${name}`, "utf8").split(/^---\s*$/m);
    return !["patch", "minor", "major"].includes(parse(packages ?? "")?.["@vm/cli"]);
  };
  const names = readdirSync(".changeset").filter((name) => /(?<!^README)\.md$/.test(name));
  expect(names.filter(omitsCommand)).toEqual([]);
});
