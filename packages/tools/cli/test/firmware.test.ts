import { existsSync, readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { hex } from "#testing/bytes";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const project = scratchFolder();
const [ELF, HEX, SREC] = ["linked.elf", "two-segments.hex", "two-segments.srec"].map(
  (name) => `packages/formats/firmware-image/examples/${name}`,
);
const ECI = "packages/tools/catalog/test/stored/eci.1.bin";
const CODE = "5531c031d289e5538b4d0839c87d088d1c404001daebf489d05b5dc3ebfe";

it("identifies and verifies each kind of image, and leaves ECI its files", () => {
  const files = [ELF, HEX, SREC, scratch.write("client.elf", readFileSync(ECI))];
  expect(vm(["identify", ...files]).stdout.match(/(?<=: ).*/g)).toEqual([
    "elf 32-bit little-endian executable, x86",
    "firmware-image Intel HEX, 28 bytes in 2 segments",
    "firmware-image S-records, 28 bytes in 2 segments",
    expect.stringMatching(/^eci ELF/),
  ]);
  expect(vm(["verify", ...files]).stdout).toBe("4 ok, 0 failed\n");
  expect(vm(["inspect", scratch.write("arm.eci", readFileSync(ELF))]).stderr).toContain("EM_NONE");
});

it("passes over another kind of .hex file in a folder", () => {
  const { folder, write } = project;
  write("app.hex", readFileSync(HEX));
  write("memory.hex", "00 11 22\n");
  expect(vm(["verify", folder])).toMatchObject({ status: 0, stdout: "1 ok, 0 failed\n" });
});

it("writes raw bytes with fill, and says where they belong", () => {
  const expected = (fill) => hex(`${CODE}${fill.repeat(226)}c50ffec501020304`);
  expect(vm(["convert", ELF, "--to", "bin"])).toMatchObject({
    bytes: expected("ff"),
    stderr: "warning: raw bytes keep no address; load these at 0x800, and start at 0x81c\n",
  });
  const zeros = vm(["convert", "-s", "elf", ELF, "--to", "bin", "--fill", "0"]);
  expect(zeros.bytes).toEqual(expected("00"));
});

it("converts an ECI client like any other ELF file", () => {
  const { stdout } = vm(["convert", ECI, "--to", "ihex"]);
  expect(vm(["inspect", "-"], { input: stdout }).stdout).toMatch(/Intel HEX[^]*\n {2}0x0 to/);
});

it("puts raw bytes at their address, even if they are an archive", () => {
  const args = ["--to", "srec", "--address", "0x800", "--entry", "0x801"];
  expect(vm(["convert", scratch.write("a.bin", hex("0102")), ...args])).toMatchObject({
    stdout: "S0030000FC\nS10508000102EF\nS5030001FB\nS9030801F3\n",
    stderr: "",
  });
  const zip = zipSync({ a: hex("01") });
  const { stdout, stderr } = vm(["convert", scratch.write("a.zip", zip), "--to", "ihex"]);
  expect(stderr).toContain("taken as raw bytes at address 0");
  expect(vm(["convert", "-", "--to", "bin"], { input: stdout }).bytes).toEqual(zip);
});

const text = readFileSync(HEX, "utf8");
it.each([
  ["a.hex", text.replace("0A27", "0A28"), ["--to", "srec"], 1, "in line 4: the checksum is 0x28"],
  ["a.hex", "<html>", ["--to", "srec"], 1, "in line 1"],
  ["a.hex", ":00000001FF\n", ["--to", "bin"], 1, "no data to load"],
  ["a.hex", text, ["--to", "srec", "--address", "4"], 1, "--address is for raw bytes"],
  ["a.hex", text, ["--to", "srec", "--fill", "0"], 1, "--fill has no meaning for --to srec"],
  ["a.hex", text, ["--to", "bin", "--max-fill", "9"], 1, "the widest is from 0x80e to 0x10400"],
  ["a.bril", "@main {}", ["--to", "bin"], 1, "this is text, and no firmware image"],
  ["a.elf", readFileSync(ELF), ["--to", "hex"], 2, 'no system converts to "hex"'],
])("writes nothing for %s in case %#", (name, content, args, status, message) => {
  const output = scratch.path("output");
  expect(vm(["convert", scratch.write(name, content), ...args, "-o", output])).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(output)).toBe(false);
});
