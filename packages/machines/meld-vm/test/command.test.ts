import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { assemble } from "../src/index.js";
import { example } from "./running.js";

const scratch = scratchFolder();
const path = (name) => `packages/machines/meld-vm/examples/${name}.melds`;

it("prints the program's output, and then the dump", () => {
  const file = scratch.write("countdown", assemble(example("countdown")).bytes);
  expect(vm(["run", file, "--", "2"])).toMatchObject({
    status: 0,
    stdout: "2...\n1...\n0\nlaunched()\n",
  });
});

it("stops at --time", () => {
  const report = scratch.path("report.json");
  const result = vm(["run", path("countdown"), "--time", "1500", "--report", report, "--", "5"]);
  expect([result.status, result.stdout]).toEqual([4, "5...\n4...\n0\n"]);
  expect(JSON.parse(readFileSync(report, "utf8"))).toMatchObject({
    status: "budget",
    state: { time: 1500, delayed: 1 },
  });
});

it("faults at a limit, and prints no dump", () => {
  const result = vm(["run", path("ring"), "--max-nodes", "10", "--", "11"]);
  expect([result.status, result.stdout]).toEqual([3, ""]);
  expect(result.stderr).toContain("more than 10 nodes (the limit maxNodes), at node @9, in rule1");
});
