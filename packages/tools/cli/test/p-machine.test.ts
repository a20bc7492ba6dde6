import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { command, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const example = (name) => `packages/machines/p-machine/examples/${name}.pcd`;
const forever = () => scratch.write("forever.pcd", "#start 0\ncsp wln\nL1 ujp L1");

it("assembles, recognises, runs and disassembles a file of another form", () => {
  const [file, listing] = [scratch.path("program"), scratch.path("program.alst")];
  const form = ["--byte-order", "big", "--directory-integers", "2"];
  vm(["asm", example("factorial"), "-o", file, "--listing", listing, ...form]);
  expect(readFileSync(listing, "utf8")).toContain("     24  offset of strings");
  expect(vm(["run", file], { input: "5" }).stdout).toBe("5! = 120\n");
  const again = vm(["asm", "-", "-o", "-"], { input: vm(["disasm", file]).stdout });
  expectSameBytes(again.bytes, readFileSync(file));
});

it("traces with the line and the operands, and faults with the line", () => {
  const file = scratch.write("zero.pcd", "ldc i 7\nldc i 0\ndvi");
  const { status, stderr } = vm(["run", "--trace", file]);
  expect(status).toBe(3);
  expect(stderr).toMatch(/line 3 +dvi +mp=0 sp=1 +\| 7 0\n/);
  expect(stderr).toContain('zero.pcd: fault: line 3, "dvi": division by zero');
});

it.each(["nested", "reals"])("says when %s may be of the later edition", (name) => {
  const file = scratch.path(`${name}.pex`);
  vm(["asm", example(name), "--edition", "later", "-o", file]);
  expect(vm(["run", file, "--max-steps", "999"]).stderr).toContain("try --edition later");
  expect(vm(["run", file, "--edition", "later"]).stdout).toBe(vm(["run", example(name)]).stdout);
});

it("steps back under the debugger", () => {
  const input = "break :21\ncontinue\nback\nstate\n";
  const { stdout } = vm(["debug", example("nested")], { input });
  expect(stdout).toMatch(/breakpoint\nstep \d+: 0x0008 {2}adi .*\nstep \d+: 0x0007 {2}lvi 1 5 /);
  expect(stdout).toContain('"staticLink": "@6"');
});

it("stops a program that never ends at --max-steps", () => {
  const { status, stderr } = vm(["run", forever(), "--max-steps", "1000"]);
  expect([status, stderr]).toEqual([4, expect.stringContaining("stopped after 1000 steps")]);
});

it("stops it at Ctrl-C", async () => {
  const child = spawn(process.execPath, [command, "run", forever()]);
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
});
