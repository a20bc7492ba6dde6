import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectSameBytes, utf8 } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import * as elf from "../src/index.js";

describeWith(["gcc", "objcopy", "readelf"], "GCC and binutils", () => {
  const scratch = scratchFolder();
  const PROGRAM = '#include <stdio.h>\nint zeros[99];\nint main() { puts("hello"); }';

  function compile(flags, name = "a.c", source = PROGRAM) {
    execFileSync("gcc", [...flags, "-o", scratch.path("a"), scratch.write(name, source)]);
    return scratch.path("a");
  }

  function readelf(path, flag, pattern) {
    const text = execFileSync("readelf", ["--wide", flag, path], { maxBuffer: 2 ** 28 });
    return Array.from(String(text).matchAll(pattern), ([, name, ...numbers]) => [
      name,
      ...numbers.map((digits) => parseInt(digits, 16)),
    ]);
  }

  function expectAsReadelf(path) {
    const bytes = readFileSync(path);
    const file = elf.decode(bytes);
    expectSameBytes(elf.encode(file), bytes);
    const sections = file.sections.slice(1).map((section) => {
      const size = elf.sectionData(file, section)?.length ?? section.content;
      return [section.name, section.address, size].join();
    });
    const SECTION = /\] (\S+) .*? ([\da-f]{8,16}) [\da-f]{6,} ([\da-f]{6,})/g;
    expect(sections).toEqual(readelf(path, "--sections", SECTION).map((row) => row.join()));
    const segments = file.segments.map(({ type, address, data, bssSize = 0 }) => {
      return [elf.segmentTypeName(type), address, data.length, data.length + bssSize];
    });
    const SEGMENT = /^ +(\w+) +0x\w+ (0x\w+) 0x\w+ (0x\w+) (0x\w+)/gm;
    expect(segments).toEqual(readelf(path, "--segments", SEGMENT));
    return file;
  }

  it.each(["-pie", "-no-pie", "-static", "-shared", "-c"])(
    "we read the output of gcc %s",
    (flag) => {
      expect(expectAsReadelf(compile(["-g", "-fPIC", flag])).bits).toBe(64);
    },
  );

  it.each(["elf32-little", "elf32-big", "elf64-little", "elf64-big"])("we read %s", (target) => {
    const path = scratch.path("data.o");
    execFileSync("objcopy", ["-I", "binary", "-O", target, scratch.write("data", "abc"), path]);
    const { bits, byteOrder } = expectAsReadelf(path);
    expect(`elf${bits}-${byteOrder}`).toBe(target);
  });

  it("we read more sections than the header can count", () => {
    const lines = Array.from({ length: 66_000 }, (_, index) => `.section .s${index}\n.byte 1\n`);
    const file = expectAsReadelf(compile(["-c"], "a.s", lines.join("")));
    expect(file.sections.length).toBeGreaterThan(66_000);
  });

  it("a program runs after an edit in place, and one that would break it is refused", () => {
    const file = elf.decode(readFileSync(compile([])));
    const constants = file.sections.find(({ name }) => name === ".rodata");
    const data = elf.sectionData(file, constants);
    data.set(utf8("jello"), Buffer.from(data).indexOf("hello"));
    file.identification = Uint8Array.of(3, 0, 0, 0, 0, 0, 0, 0, 0);
    const path = scratch.write("edited", elf.encode(file));
    chmodSync(path, 0o755);
    expect(String(spawnSync(path).stdout)).toBe("jello\n");
    expect(elf.decode(readFileSync(path)).identification).toEqual(file.identification);

    file.segments.pop();
    expect(() => elf.encode(file)).toThrow("segments that share bytes cannot be moved");
  });
});
