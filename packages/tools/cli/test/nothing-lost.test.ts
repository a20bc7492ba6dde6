import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { statSync, symlinkSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { command, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const SOURCE = "mov R1 $3\nhlt\n";
const scratch = scratchFolder();
const inScratch = (...args) => vm(args, { cwd: scratch.folder });
const read = (name) => readFileSync(scratch.path(name), "utf8");
scratch.write("a.asm", SOURCE);
scratch.write("spin.bril", "@main { a: int = const 1; print a; .l: jmp .l; }");
scratch.write("chatter.bril", "@main { a: int = const 1; .l: print a; jmp .l; }");

function start(args, nodeOptions = []) {
  const child = spawn(process.execPath, [...nodeOptions, command, ...args], {
    cwd: scratch.folder,
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, ended: once(child, "exit") };
}

describe("an output", () => {
  symlinkSync("a.asm", scratch.path("link"));

  it.each([
    ["asm a.asm -o link", "-o link would write over a.asm, which is an input"],
    ["run a.asm --report a.asm", "--report a.asm would write over a.asm, which is an input"],
    ["asm a.asm -o new --listing ./new", "would write over new, which is the output of -o"],
    ["run a.asm --report new --plot new", "would write over new, which is the output of --report"],
  ])("is refused in %s", (line, message) => {
    expect(inScratch(...line.split(" "), "-s", "isa16")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
    expect([read("a.asm"), existsSync(scratch.path("new"))]).toEqual([SOURCE, false]);
  });

  it("is refused if it is read-only, before another is written", () => {
    chmodSync(scratch.write("locked", "old"), 0o444);
    expect(
      inScratch("asm", "-s", "isa16", "a.asm", "-o", "locked", "--listing", "new"),
    ).toMatchObject({
      status: 1,
      stderr: "locked: the file is read-only\n",
    });
    expect([read("locked"), existsSync(scratch.path("new"))]).toEqual(["old", false]);
  });

  it("keeps its owner", () => {
    const path = scratch.write("owned", "old");
    // Only the superuser can make a file that is someone else's.
    if (process.getuid?.() === 0) chownSync(path, 1234, 55);
    const { uid, gid } = statSync(path);
    inScratch("asm", "-s", "isa16", "a.asm", "-o", path);
    expect(statSync(path)).toMatchObject({ uid, gid, size: 34 });
  });

  it("is finished, with no temporary file left, if a signal comes while it is written", async () => {
    mkdirSync(scratch.path("out"));
    const hook = scratch.write(
      "hook.cjs",
      `const fs = require("fs"), { renameSync } = fs;
      fs.renameSync = (...args) => (process.kill(process.pid, "SIGTERM"), renameSync(...args));`,
    );
    const { ended } = start(["asm", "-s", "isa16", "a.asm", "-o", "out/a"], ["-r", hook]);
    expect(await ended).toEqual([null, "SIGTERM"]);
    expect(readdirSync(scratch.path("out"))).toEqual(["a"]);
  });
});

describe("when nobody reads what is printed", () => {
  scratch.write("bad.beam", "FOR1");

  it.each([
    ["verify bad.beam", 1],
    ["identify bad.beam", 1],
    ["inspect --hex bad.beam", 1],
    ["run chatter.bril", 0],
    ["run spin.bril --trace", 0],
    ["asm -s isa16 a.asm --listing - -o kept.bin", 0, "kept.bin"],
    ["run chatter.bril --report kept.json", 0, "kept.json"],
  ])("%s ends with status %i", async (line, status, file) => {
    const { child, ended } = start(line.split(" "));
    child.stdout.destroy();
    child.stderr.destroy();
    expect(await ended).toEqual([status, null]);
    if (file) expect(read(file)).not.toBe("");
  });
});

describe("Ctrl-C", () => {
  scratch.write("ask.back", "main [ 7 . , . ]");

  it.each(["spin.bril", "chatter.bril", "ask.back"])("saves the report of %s", async (name) => {
    const { child, ended } = start(["run", name, "--report", `${name}.json`]);
    await once(child.stdout, "data");
    child.kill("SIGINT");
    expect(await ended).toEqual([null, "SIGINT"]);
    expect(JSON.parse(read(`${name}.json`))).toMatchObject({ status: "interrupted" });
  });

  it("makes no difference to a run that reads a pipe to its end", () => {
    const echo = "packages/machines/eci-vm/examples/echo.ecis";
    const input = "a line\n".repeat(20_000);
    const { stdout } = vm(["run", echo], { input });
    expect(stdout.length).toBeGreaterThanOrEqual(input.length);
    expect(vm(["run", echo, "--report", scratch.path("echo.json")], { input }).stdout).toBe(stdout);
  });
});
