import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { command, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const EXAMPLES = "packages/machines/corewar/examples";
const scratch = scratchFolder();

it("plays a source against a binary, and reports the winner", () => {
  const [binary, report] = [scratch.path("hermit.cor"), scratch.path("report.json")];
  vm(["asm", `${EXAMPLES}/hermit.s`, "-o", binary]);
  const { status, stdout } = vm(["run", `${EXAMPLES}/swarm.s`, binary, "--report", report]);
  expect([status, stdout.split("\n").at(-2)]).toEqual([0, 'Contestant 1, "swarm", has won !']);
  expect(JSON.parse(readFileSync(report, "utf8")).state).toMatchObject({ winner: 1, processes: 0 });
});

it("names the player that cannot be loaded", () => {
  const large = scratch.write("large.s", `.name "a"\n.comment "b"\n${"live %1\n".repeat(200)}`);
  expect(vm(["run", `${EXAMPLES}/hermit.s`, large])).toMatchObject({
    status: 1,
    stderr: `${large}: in code: it has 1000 bytes, and an arena takes 682\n`,
  });
});

it
  .runIf(process.platform === "linux")
  .each([[[]], [["--engine", "compiled"]], [["--engine", "interpreter"]]])(
  "plays the same game where address space is scarce, with %j",
  (engine) => {
    const pathOf = (name) => fileURLToPath(new URL(`../examples/${name}.s`, import.meta.url));
    const args = ["run", pathOf("swarm"), pathOf("bomber"), "--dump", "9000", ...engine];
    const limited = ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", process.execPath, command];
    const { status, stdout, stderr } = spawnSync("sh", [...limited, ...args], { encoding: "utf8" });
    expect([status, stderr, stdout]).toEqual([0, "", vm(args).stdout]);
  },
);

it("draws the arena", () => {
  const { stdout } = vm(["run", `${EXAMPLES}/hermit.s`, `${EXAMPLES}/bomber.s`, "--watch"]);
  expect(stdout).toMatch(/^cycle \d+.*\n1 hermit.*\n1{22}·+\n/);
  expect(stdout).toMatch(/has won !\n$/);
});

it("ranks a folder of champions by every pairing in both orders", () => {
  const { ranking, games } = JSON.parse(vm(["tournament", EXAMPLES, "--json"]).stdout);
  expect(games).toHaveLength(6);
  for (const { players, winner } of games) {
    expect(vm(["run", ...players]).stdout).toContain(`Contestant ${players.indexOf(winner) + 1}, `);
  }
  expect(ranking[0]).toMatchObject({ rank: 1, file: `${EXAMPLES}/swarm.s`, wins: 4, losses: 0 });
  expect(vm(["tournament", EXAMPLES]).stdout).toMatch(/^1 +4 +0 +0 +swarm /m);
});
