import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { root } from "../../../../scripts/workspace.js";

const [tool, program] = ["../examples/coverage.ts", "Counted.java"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);

it("the coverage tool has under 100 lines", () => {
  expect(readFileSync(tool, "utf8").split("\n").length).toBeLessThan(100);
});

describeWith(["java", "javac", "jar"], "the coverage tool", () => {
  const scratch = scratchFolder();

  it("counts how often each line of a program runs", () => {
    execFileSync("javac", ["-d", scratch.folder, program]);
    execFileSync("jar", ["cf", "app.jar", "Counted.class"], { cwd: scratch.folder });
    const args = [tool, scratch.path("app.jar"), "Counted", "1", "2", "x", "3"];
    const tsx = join(root, "node_modules/.bin/tsx");
    const output = execFileSync(tsx, args, { cwd: root, encoding: "utf8" });

    const counts = readFileSync(program, "utf8")
      .split("\n")
      .flatMap(
        (line, at) => /\/\/ (\d+)$/.exec(line)?.[1].replace(/^/, `Counted.java:${at + 1} `) ?? [],
      );
    const printed = ["few", "few", "none", "many"];
    expect(output.trimEnd().split("\n")).toEqual([
      ...printed,
      ...counts,
      "16 of 18 lines have run",
    ]);
  });
});
