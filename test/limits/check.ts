import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { vm } from "#testing/command";

export const times = (count, make) =>
  Array.from({ length: count }, (_, index) => make(index)).join("");
export const rxeOf = (dataspace, clumps = [{ code: [] }]) => ({ version: 5, dataspace, clumps });

/** Makes a failed command an exception, as a refused input is. */
export function command(...args) {
  const { status, stdout, stderr } = vm(args);
  if (status !== 0) throw new Error(stdout + stderr);
}

/**
 * Tests one table of docs/limits.md. Each of its rows has the most that is allowed, a try with some
 * number, and the refusal. A row with a test of its own has nothing.
 */
export function checkLimits(heading, limits) {
  const section = readFileSync("docs/limits.md", "utf8")
    .split(`## ${heading}`)[1]
    .split("\n## ")[0];
  const rows = [...section.matchAll(/^\| (.+?) +\| (\d.*?) +\|/gm)];
  const documented = new Map(rows.map(([, name, value]) => [name, value]));

  it("has a test for each documented limit", () => {
    expect(Object.keys(limits)).toEqual([...documented.keys()]);
  });

  it.each(Object.entries(limits).filter(([, row]) => row))(
    "%s: allowed at the limit, and refused just past it",
    async (name, [limit, attempt, refusal]) => {
      expect([limit.toLocaleString("en"), `${limit / 2 ** 20} MiB`]).toContain(
        documented.get(name),
      );
      await attempt(limit);
      await expect(async () => attempt(limit + 1)).rejects.toThrow(refusal);
    },
  );
}
