import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectSameBytes, hex } from "#testing/bytes";
import { command, vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const example = (name) => `packages/machines/cpu-v5/examples/${name}`;

function report(...args) {
  const path = scratch.path("report.json");
  const result = vm(["run", ...args, "--report", path]);
  return { ...result, report: JSON.parse(readFileSync(path, "utf8")) };
}

it("runs a source on standard input and output", () => {
  const args = ["run", "--cpu", "3", "--timer-period", "0", example("v3-echo.asm")];
  const input = "long enough for a tick. ".repeat(400);
  expect(vm(args, { input })).toMatchObject({ status: 0, stdout: input, stderr: "" });
});

it("assembles, disassembles, packs and runs an image", () => {
  const path = scratch.path("kernel.bin");
  expect(vm(["asm", example("v5-kernel.asm"), "-o", path]).status).toBe(0);
  const bytes = readFileSync(path);
  const text = vm(["disasm", path]).stdout;
  expectSameBytes(vm(["asm", "-", "-o", "-"], { input: text }).bytes, bytes);
  const model = vm(["inspect", "--json", path]).stdout;
  expectSameBytes(vm(["pack", "-", "-o", "-"], { input: model }).bytes, bytes);
  expect(vm(["run", path]).stdout).toMatch(/^[ab]{40}\n$/);
});

it("reports a fault with its record", () => {
  const path = scratch.write("call.bin", hex("01010000ffffffff 4000010000000000 4200000000020000"));
  const result = report("--cpu", "2", path);
  expect(result.status).toBe(3);
  expect(result.report).toMatchObject({
    system: "cpu-v5",
    status: "fault",
    steps: 3,
    fault: { code: "MISALIGNED", pc: 16, opcode: 0x42, sp: 0xfdfe, width: 8, access: "WRITE" },
    registers: { R0: 0, R1: "18446744073709551615", PC: 16, SP: 0xfdfe, FP: 0xfdff },
  });
});

it("says when a program only seems to have finished", () => {
  const spin = vm(["run", scratch.write("spin.asm", "spin: JMP_ABS spin")]);
  expect(spin.stderr).toMatch("after 256 instructions, the timer interrupt went to address 0");
  expect(spin.stderr.match(/went to address 0/g)).toHaveLength(1);
  expect(spin.stderr).toMatch("set the vector, or give --timer-period 0");
  const early = vm(["run", "-s", "cpu-v5", scratch.write("v1.bin", hex("0101000005000000"))]);
  expect(early.stderr).toMatch("the image ends before 0x0100");
});

it("warns of a trap without a handler that the program has got over", () => {
  const path = scratch.write("back.cpus", ".org 0\nJMP_ABS end\n.org 0x100\nTRAP 9\nend: HALT");
  expect(vm(["run", path]).stderr).toMatch("warning: after no instructions, a trap went to");
});

it.runIf(process.platform === "linux")("gives the same results with little address space", () => {
  const args = ["run", example("v5-kernel.asm"), "--timer-period", "200"];
  const expected = report(...args.slice(1));
  for (const engine of [[], ["--engine", "compiled"], ["--engine", "interpreter"]]) {
    const path = scratch.path(`scarce-${engine.at(-1)}.json`);
    const line = [process.execPath, command, ...args, ...engine, "--report", path];
    const stdout = execFileSync("sh", ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", ...line]);
    const { status, steps, registers, state } = expected.report;
    expect(String(stdout)).toBe(expected.stdout);
    expect(JSON.parse(readFileSync(path, "utf8"))).toMatchObject({
      status,
      steps,
      registers,
      state,
    });
  }
});

it("refuses a version that does not exist", () => {
  expect(vm(["asm", "--cpu", "6", example("v1-multiply.asm"), "-o", "-"]).status).toBe(2);
});
