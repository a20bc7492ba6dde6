import { existsSync, readdirSync, readFileSync } from "node:fs";
import { zipSync as jar } from "fflate";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";

const scratch = scratchFolder();
const CLASS = "packages/formats/jeff/examples/Primes.class";
const JEFF = "packages/formats/jeff/examples/primes.jeff";
const GREETER = "packages/formats/java-class/examples/Greeter.class";

it("converts classes to JEFF and back", () => {
  expectSameBytes(vm(["convert", CLASS, "--to", "jeff"]).bytes, readFileSync(JEFF));
  const path = scratch.path("two.jeff");
  vm(["convert", CLASS, GREETER, "--to", "jeff", "--integer-order", "little", "-o", path]);
  expect(vm(["identify", path]).stdout).toBe(`${path}: jeff 1.0, 2 classes\n`);
  expect(vm(["inspect", path]).stdout).toContain("integers little, floats little");
  expect(vm(["disasm", path, "--class", "Greeter"]).stdout).toMatch(/^class public super Greeter/);
  vm(["convert", path, "--to", "java-class", "-o", scratch.path("two")]);
  expect(readdirSync(scratch.path("two"))).toEqual(["Greeter.class", "Primes.class"]);
});

it("converts a jar, and says what it leaves out", () => {
  const entries = {
    "META-INF/MANIFEST.MF": Buffer.from("Manifest-Version: 1.0\n"),
    "Primes.class": readFileSync(CLASS),
    "META-INF/versions/9/Primes.class": readFileSync(CLASS),
    "logo.gif": Buffer.from("GIF89a"),
  };
  const { bytes, stderr } = vm(["convert", scratch.write("a.jar", jar(entries)), "--to", "jeff"]);
  expect(stderr).toBe(
    "warning: JEFF has no place for META-INF/versions/9/Primes.class, logo.gif\n",
  );
  expectSameBytes(bytes, readFileSync(JEFF));
});

it("refuses a jar that would inflate past the limit", () => {
  const path = scratch.write(
    "big.jar",
    jar({ "Primes.class": Buffer.concat([readFileSync(CLASS)], 2 ** 23) }),
  );
  const result = vm(["convert", path, "--to", "jeff"]);
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("inflates to 8388608 bytes, but"),
  });
});

it("names the input that it refuses", () => {
  expect(vm(["convert", GREETER, CLASS, CLASS, "--to", "jeff"])).toMatchObject({
    status: 1,
    stderr: `${CLASS}: Primes: it is given twice\n`,
  });
});

it.each(["../Pri", "/Prime", "a\\Prim"])("writes nothing for a class named %s", (name) => {
  const bytes = readFileSync(JEFF);
  bytes.write(name, bytes.indexOf("Primes"));
  const args = ["--to", "java-class", "-o", scratch.path("outer/inner")];
  expect(vm(["convert", scratch.write("bad.jeff", bytes), ...args])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/expected the name of a class|not a safe name/),
  });
  expect(existsSync(scratch.path("outer"))).toBe(false);
});
