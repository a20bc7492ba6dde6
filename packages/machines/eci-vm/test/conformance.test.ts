import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSpansCover } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import * as eci from "../src/index.js";
import { BASE, example } from "./running.js";

describeWith(["readelf", "as", "ld"], "GNU binutils", () => {
  const scratch = scratchFolder();

  function readelf(bytes) {
    const args = ["--all", "--wide", "--enable-checks", scratch.write("read.eci", bytes)];
    const { stdout, stderr, status } = spawnSync("readelf", args, { encoding: "utf8" });
    expect([status, stderr]).toEqual([0, ""]);
    return stdout;
  }

  /** A client with sections and symbols, in the generic ELF format that has no machine. */
  function linkWithLd(data = ".byte 42, 0, 0, 0", bss = ".space 100") {
    const { code } = eci.load(eci.assemble("LEAVE\nLDWI r1, 0x1000000, r1\nSYSCALL 1").bytes);
    const source = `.text\n.byte ${code.join()}\n.data\nanswer: ${data}\n.bss\n${bss}\n`;
    const script = `PHDRS { code PT_LOAD FLAGS(5); data PT_LOAD FLAGS(6); }
      SECTIONS { .text 0 : { *(.text) } :code  .data 0x1000000 : { *(.data) } :data
        .bss : { *(.bss) } :data  _end = .;  /DISCARD/ : { *(.note*) } }`;
    const [object, output] = [scratch.path("a.o"), scratch.path("a.eci")];
    execFileSync("as", ["-o", object, scratch.write("a.s", source)]);
    const flags = ["--oformat", "elf32-little", "-e", "1", "-T", scratch.write("a.ld", script)];
    execFileSync("ld", [...flags, "-o", output, object]);
    return new Uint8Array(readFileSync(output));
  }

  it.each(["crc32", "echo", "fibonacci"])("readelf accepts %s", (name) => {
    const report = readelf(eci.assemble(example(name)).bytes);
    expect(report).toMatch(/ELF32[^]*little endian[^]*EXEC[^]*Machine: +None/);
    expect(report).toMatch(/LOAD +\w+ 0x00000000 .* R E/);
    expect(/LOAD +\w+ 0x01000000 \w+ 0x00010 0x00410 RW/.test(report)).toBe(name === "crc32");
  });

  it("a file from ld runs, and round-trips even when damaged", () => {
    const bytes = linkWithLd();
    const machine = eci.createMachine(bytes);
    expect(machine.run()).toEqual({ status: "halted", exitCode: 42 });
    expect(machine.state().heap.address).toBe(BASE + 104);
    const spans = [];
    expect(eci.decode(bytes, { spans }).sections.map(({ name }) => name)).toContain(".bss");
    expectSpansCover(spans, bytes.length);
    expect(expectExactOrRefused(eci, bytes)).toBeDefined();
    const check = (each) => void expectExactOrRefused(eci, each);
    fc.assert(fc.property(damaged(fc.constant(bytes)), check), { numRuns: 1000 });
  });

  it.each([
    [".byte 1, 2, 3, 4, 5", ".balign 4; .space 4"],
    [".byte 1, 2, 3, 4, 5", ".space 7"],
    [".byte 1", ".balign 2; .space 2"],
    [".byte 1, 2, 3", ".balign 16; .space 5"],
    [".byte 1, 2, 3, 4", ".space 6"],
  ])("the heap starts at the word of ld's _end, after %j and %j", (data, bss) => {
    const bytes = linkWithLd(data, bss);
    const end = parseInt(/(\w{8}) .* _end$/m.exec(readelf(bytes))[1], 16);
    expect(eci.createMachine(bytes).state().heap.address).toBe(4 * Math.ceil(end / 4));
  });

  it("readelf accepts such a file after an edit", () => {
    const model = eci.decode(linkWithLd());
    model.segments[0].code.push({ op: "LEAVE", operands: [] });
    model.sections[1].name = ".bytecode";
    expect(readelf(eci.encode(model))).toMatch(/\.bytecode +PROGBITS +00000000 \w+ 00000c/);
  });
});
