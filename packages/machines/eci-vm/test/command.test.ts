import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { command, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { assemble } from "../src/index.js";
import { example } from "./running.js";

const scratch = scratchFolder();
const path = (name) => `packages/machines/eci-vm/examples/${name}.ecis`;
const linesOf = ({ stdout }) => stdout.trim().split("\n").map(JSON.parse);
const { bytes } = assemble(example("crc32"));

it("passes messages from standard input, and says when the client still waits", () => {
  const result = vm(["run", path("echo")], { input: 'hello\r\n\n{"tag":7,"hex":"00ff"}' });
  expect(linesOf(result)).toEqual([
    { type: "message", tag: 0, flags: 0, id: 0, assignedId: 0, text: "hello" },
    { type: "message", tag: 7, flags: 0, id: 0, assignedId: 1, hex: "00ff" },
  ]);
  expect([result.status, result.stderr]).toEqual([4, expect.stringContaining("waits for input")]);
});

it("runs an ELF file of any name, with messages from options", () => {
  const result = vm(["run", scratch.write("client", bytes), "--send", "123456789", "--send", "{}"]);
  expect([result.status, linesOf(result)[0].hex]).toEqual([0, "2639f4cb"]);
});

it("answers synchronous calls", () => {
  expect(linesOf(vm(["run", path("fibonacci"), "--answer", "1=20"]))[1].args[0]).toBe(6765);
});

it("points at each bad message", () => {
  const file = scratch.write("in.txt", '{"tga":1}\n\n{"hex":"f"}\n');
  const { status, stderr } = vm(["run", path("echo"), "--messages", file]);
  expect([status, stderr.match(/in\.txt:\d+:\d+/g)]).toEqual([1, ["in.txt:1:8", "in.txt:3:8"]]);
});

it("does not let an exit code of 256 pass for success", () => {
  const { status, stderr } = vm(["run", "-s", "eci", "-"], { input: "MOVC 256, r1\nSYSCALL 1" });
  expect([status, stderr]).toEqual([255, expect.stringContaining("exited with code 256")]);
});

it("gives the same bytes through disasm and asm, and through inspect and pack", () => {
  const file = scratch.write("a.eci", bytes);
  vm(["asm", scratch.write("a.txt", vm(["disasm", file]).stdout), "-o", scratch.path("b")]);
  expectSameBytes(readFileSync(scratch.path("b")), bytes);
  vm([
    "pack",
    scratch.write("a.json", vm(["inspect", "--json", file]).stdout),
    "-o",
    scratch.path("c"),
  ]);
  expectSameBytes(readFileSync(scratch.path("c")), bytes);
});

it("does not claim the ELF file of another machine", () => {
  const arm = scratch.write("arm.elf", bytes.with(18, 40));
  expect(vm(["identify", arm]).stdout).not.toContain(": eci");
  expect(vm(["run", "-s", "eci", arm])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("EM_NONE"),
  });
});

it("names the flag to use for a line that standard input cannot give", () => {
  const { status, stderr } = vm(["run", path("echo")], { input: "a\0b\0c\n" });
  expect([status, stderr]).toEqual([1, expect.stringContaining("; for UTF-16 use --messages")]);
});

it
  .runIf(process.platform === "linux")
  .each([[[]], [["--engine=compiled"]], [["--engine=interpreter"]]])(
  "gives the same results where address space is scarce, with %j",
  (engine) => {
    const args = [
      "run",
      scratch.write("fibonacci.ecis", example("fibonacci")),
      "--answer",
      "1=24",
      ...engine,
    ];
    const limited = ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", process.execPath, command];
    const result = spawnSync("sh", [...limited, ...args], { encoding: "utf8" });
    expect([result.status, result.stderr, linesOf(result)[1].args[0]]).toEqual([0, "", 46368]);
  },
);
