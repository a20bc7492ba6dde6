import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import * as elf from "@vm/elf";
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { identifyImage, readImage, writeImage } from "../src/index.js";
import { END, ihex, images, recordOptions } from "./images.js";

const RUNS = { numRuns: 25 };
const FLAGS = { ihex: "-intel", srec: "-motorola" };

describeWith(["srec_cat", "srec_cmp", "objcopy", "gcc", "ld"], "SRecord and binutils", () => {
  const scratch = scratchFolder();
  const run = (program, ...args) => execFileSync(program, args, { stdio: "pipe" });
  const contentOf = (path) => new Uint8Array(readFileSync(path));

  /** An image as SRecord's inputs, made from raw files so that none of our code is involved. */
  const inputsOf = ({ segments }) =>
    segments.flatMap(({ address, data }, index) => {
      return [scratch.write(`${index}.bin`, data), "-binary", "-offset", String(address)];
    });

  function srecCat(inputs, ...options) {
    run("srec_cat", ...inputs, "-o", scratch.path("theirs"), ...options);
    return scratch.path("theirs");
  }

  function objcopy(path, target, ...options) {
    run("objcopy", ...options, "-O", target, path, scratch.path(`copy.${target}`));
    return scratch.path(`copy.${target}`);
  }

  const compare = (...args) => spawnSync("srec_cmp", args, { encoding: "utf8" });
  const startOf = ({ entry }) => (entry ? [`-execution-start-address=${entry}`] : []);

  it("srec_cmp sees a changed byte and a changed entry point", () => {
    const written = (name, byte, entry) => {
      const image = { segments: [{ address: 8, data: Uint8Array.of(byte) }], entry };
      return scratch.write(name, writeImage(image, "srec"));
    };
    expect(compare(written("a", 1, 8), written("b", 2, 8)).status).toBe(2);
    expect(compare(written("a", 1, 8), written("b", 1, 9)).status).toBe(2);
  });

  it.each(["ihex", "srec"])("srec_cmp finds our %s the same as srec_cat's", (format) => {
    const check = (image, options) => {
      const ours = scratch.write("ours", writeImage(image, format, options));
      const theirs = srecCat([...inputsOf(image), ...startOf(image)]);
      const { status, stderr } = compare(ours, FLAGS[format], theirs);
      expect(status).toBe(0);
      expect(stderr).not.toContain(ours);
    };
    fc.assert(fc.property(images(), recordOptions, check), RUNS);
  });

  it.each([
    [["-intel"], 2 ** 32],
    [["-intel", "-address-length=2"], 2 ** 16],
    [["-intel", "-output_block_size=255", "-crlf"], 2 ** 32],
    [["-motorola"], 2 ** 32],
    [["-motorola", "-address-length=4", "-output_block_size=250"], 2 ** 32],
  ])("we read what srec_cat writes with %j", (options, limit) => {
    const check = (image) => {
      const theirs = srecCat([...inputsOf(image), ...startOf(image)], ...options);
      const { segments, entry } = readImage(contentOf(theirs));
      expect({ segments, entry }).toEqual(image);
    };
    fc.assert(fc.property(images(limit), check), RUNS);
  });

  // SRecord 1.64 writes a type 03 record as one number, and then reads it as segment and offset.
  it("we read srec_cat's segmented files as it reads them itself", () => {
    const check = (image) => {
      const theirs = srecCat(
        [...inputsOf(image), ...startOf(image)],
        "-intel",
        "-address-length=3",
      );
      const read = readImage(contentOf(theirs));
      expect(read.segments).toEqual(image.segments);
      const ours = scratch.write("ours", writeImage(read, "ihex"));
      expect(compare(theirs, "-intel", ours, "-intel").status).toBe(0);
    };
    fc.assert(fc.property(images(2 ** 20), check), RUNS);
  });

  it.each([
    ["ihex", "ihex", "srec"],
    ["srec", "srec", "ihex"],
    ["elf", "elf32-little", "srec"],
  ])("objcopy reads our %s, and we read what it makes of that", (format, source, target) => {
    const check = (image) => {
      const ours = scratch.write("ours", writeImage(image, format));
      // Without S3, objcopy cuts the entry point to the width that the data's addresses need.
      const theirs = objcopy(ours, target, "-I", source, "--srec-forceS3");
      const { segments, entry } = readImage(contentOf(theirs));
      expect({ segments, entry }).toEqual(image);
    };
    fc.assert(fc.property(images(), check), RUNS);
  });

  it.each([
    [ihex(2, 0, 0x10, 0), ihex(0, 0xfffe, 1, 2, 3, 4)],
    [ihex(2, 0, 0x20, 0), ihex(4, 0, 0, 1), ihex(0, 0xfffe, 1, 2, 3, 4)],
    [ihex(4, 0, 0, 1), ihex(2, 0, 0x20, 0), ihex(0, 0, 1)],
  ])("we place segmented addresses as srec_cat does, in case %#", (...lines) => {
    const path = scratch.write("odd.hex", lines.join("") + END);
    const ours = scratch.write("ours", writeImage(readImage(contentOf(path)), "srec"));
    expect(compare(path, "-intel", ours).status).toBe(0);
  });

  it.each(["-ti_txt", "-vmem", "-tektronix", "-tektronix_extended", "-mos_technologies"])(
    "we do not take srec_cat's %s as raw",
    (format) => {
      const inputs = inputsOf({ segments: [{ address: 0x800, data: new Uint8Array(8) }] });
      const bytes = contentOf(srecCat(inputs, format));
      expect(() => identifyImage(bytes)).toThrow("this is a");
    },
  );

  /** Compares every format that we make of an ELF file with what objcopy makes of it. */
  function expectAsObjcopy(path, ...options) {
    const image = readImage(contentOf(path));
    for (const format of ["ihex", "srec"]) {
      const ours = scratch.write("ours", writeImage(image, format));
      const theirs = objcopy(path, format, ...options);
      expect(compare(ours, FLAGS[format], theirs, FLAGS[format]).status).toBe(0);
      expect(readImage(contentOf(theirs)).entry).toBe(image.entry);
    }
    const flat = objcopy(path, "binary", ...options, "--gap-fill=0xff");
    expectSameBytes(writeImage(image, "bin"), contentOf(flat));
    return image;
  }

  /** Data that runs in RAM and is kept in flash, with a gap that alignment leaves before it. */
  function link(target, { headers = "", start = "0x8000000" } = {}) {
    const source = `.text\n.globl _start\n.byte 1\n_start: .byte 2, 3
      .section .rodata\n.balign 16\n.ascii "constant"
      .data\n.ascii "variable"\n.bss\n.space 4096\n`;
    const script = `ENTRY(_start) PHDRS { flash PT_LOAD ${headers}; ram PT_LOAD; }
      SECTIONS { . = ${start}; .text : { *(.text) } :flash  .rodata : { *(.rodata) } :flash
        .data 0x20000000 : AT(0x8001000) { *(.data) } :ram  .bss : { *(.bss) } :ram
        /DISCARD/ : { *(.note*) } }`;
    const [object, output] = [scratch.path("a.o"), scratch.path("a.elf")];
    run("gcc", "-c", "-o", object, scratch.write("a.s", source));
    run("ld", "--oformat", target, "-T", scratch.write("a.ld", script), "-o", output, object);
    return output;
  }

  const extentsOf = ({ segments }) => segments.map(({ address, data }) => [address, data.length]);

  it.each([
    ["elf32-little", 32, "little"],
    ["elf32-big", 32, "big"],
    ["elf64-little", 64, "little"],
    ["elf64-big", 64, "big"],
  ])("we load %s from ld as objcopy does", (target, bits, byteOrder) => {
    const path = link(target);
    expect(elf.decode(contentOf(path))).toMatchObject({ bits, byteOrder });
    const image = expectAsObjcopy(path, "-I", target);
    expect(image.entry).toBe(0x8000001);
    expect(extentsOf(image)).toEqual([
      [0x8000000, 3],
      [0x8000010, 8],
      [0x8001000, 8],
    ]);
  });

  it("we leave out the headers that a segment holds", () => {
    const path = link("elf32-big", { headers: "FILEHDR PHDRS", start: "0x8000400" });
    expect(elf.layoutOf(elf.decode(contentOf(path))).segments[0]).toBe(0);
    expect(extentsOf(expectAsObjcopy(path, "-I", "elf32-big"))[0]).toEqual([0x8000400, 3]);
  });

  it("we take virtual addresses where every physical one is zero", () => {
    const file = elf.decode(contentOf(link("elf64-x86-64", { start: "0x1fff0000" })));
    for (const segment of file.segments) segment.physicalAddress = 0;
    const image = expectAsObjcopy(scratch.write("zeros.elf", elf.encode(file)));
    expect(extentsOf(image).at(-1)).toEqual([0x20000000, 8]);
  });

  it.each(["-pie", "-no-pie", "-shared"])(
    "we load a program from gcc %s as objcopy does",
    (kind) => {
      const source =
        "_Thread_local int a = 1, b; int c = 2, d[99]; int main() { return a + b + *d; }";
      run("gcc", "-fPIC", kind, "-o", scratch.path("main"), scratch.write("main.c", source));
      expect(expectAsObjcopy(scratch.path("main")).segments.length).toBeGreaterThan(3);
    },
  );

  it("we refuse an object file", () => {
    link("elf32-little");
    expect(() => readImage(contentOf(scratch.path("a.o")))).toThrow("link it first");
  });
});
