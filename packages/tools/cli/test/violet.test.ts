import { expect, it } from "vitest";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const example = (name) => `packages/machines/violet-vm/examples/${name}`;

it("prints a timeline until the time is up", () => {
  const options = "--time 2000 --press 1000 --sources 4 --switch 1500:2 --turn 1600:1:3".split(" ");
  const { status, stdout } = vm(["run", example("counter.vasm"), ...options]);
  expect(status).toBe(4);
  expect(stdout.trim().split(/\n */)).toEqual([
    "0.000  frame       1 starts",
    "0.000  led middle  #0000ff",
    "1.000  button      pressed",
    "1.000  send        0x0001",
    "1.100  button      released",
    "1.500  switch      set to 2",
    "1.600  ear 1       turned by hand, 3 of 17",
  ]);
});

it("answers polls with the files after the first", () => {
  const reply = scratch.path("reply");
  expect(vm(["asm", example("greet.vasm"), "--id", "42", "--response", "-o", reply]).status).toBe(
    0,
  );
  const { stdout } = vm(["run", example("counter.vasm"), reply, "--time", "10050"]);
  expect(stdout).toContain("10.000  frame       42 starts");
});

it("takes sounds from --audio, and names one that is missing", () => {
  scratch.write("beep", "sound");
  const assemble = (name) =>
    vm(["asm", scratch.write("a.vasm", `/a file ${name}\n end\n`), "--audio", scratch.folder]);
  expect(assemble("beep").stdout).toContain("sound");
  expect(assemble("boop").stderr).toContain('a.vasm:1:9: error: cannot read "boop"');
});

it.each([
  [["--press", "soon"], '--press takes MS or MS:LENGTH, not "soon"'],
  [["--sources", "256"], "--sources takes numbers from 0 to 255"],
  [["--switch", "0:3"], "the switch's position must be an integer from 0 to 2"],
])("refuses %j", (options, message) => {
  const { status, stderr } = vm(["run", example("greet.vasm"), "--time", "1", ...options]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it("knows the empty response for a binary file, with nothing in it to run", () => {
  const path = scratch.write("empty", Uint8Array.of(0x7f, 0xff));
  expect(vm(["disasm", path]).stdout).toBe("\t.response\n\tend\n");
  expect(vm(["run", path])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no frame to run"),
  });
});
