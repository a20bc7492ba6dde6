import { readFileSync } from "node:fs";
import { narrowInteger } from "@vm/binary";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectExactOrRefused, expectSpansCover, hex, thrownBy } from "#testing/bytes";
import * as elf from "../src/index.js";

const linked = new Uint8Array(readFileSync(new URL("../examples/linked.elf", import.meta.url)));

const files = fc.constantFrom(32, 64).chain((bits) => {
  const word = fc.bigInt(0n, 2n ** BigInt(bits) - 1n).map(narrowInteger);
  const alignment = fc.constantFrom(0, 1, 4, 64);
  const data = fc.uint8Array({ minLength: 1 });
  const segment = fc.record({
    type: fc.nat(9),
    flags: fc.nat(7),
    address: word,
    bssSize: fc.integer({ min: 1, max: 99 }),
    alignment,
    data,
  });
  const section = fc.record({
    name: fc.stringMatching(/^\.[a-z]{1,6}$/),
    type: fc.constant(elf.SHT_PROGBITS),
    flags: word,
    address: word,
    link: fc.nat(),
    info: fc.nat(),
    alignment,
    entrySize: word,
    content: data,
  });
  const withNames = ([first, ...rest]) => [
    { ...first, type: elf.SHT_NOBITS, content: 5 },
    { ...first, type: elf.SHT_STRTAB, content: hex("00") },
    ...rest,
  ];
  return fc.record({
    bits: fc.constant(bits),
    byteOrder: fc.constantFrom("little", "big"),
    type: fc.nat(4),
    machine: fc.nat(0xffff),
    entry: word,
    segments: fc.array(segment, { maxLength: 4 }),
    sections: fc.array(section, { minLength: 1, maxLength: 4 }).map(withNames),
    namesSection: fc.constant(1),
  });
});

it("round-trips models of both classes and byte orders, and names every byte", () => {
  fc.assert(
    fc.property(files, (file) => {
      const [bytes, spans] = [elf.encode(file), []];
      const read = elf.decode(bytes, { spans });
      const sections = file.sections.with(1, { ...file.sections[1], content: expect.anything() });
      expect(read).toMatchObject({ ...file, sections });
      expect(read.layout).toBeUndefined();
      expectSpansCover(spans, bytes.length);
    }),
  );
});

it("round-trips exactly or refuses, however a file is damaged", () => {
  const sound = fc.oneof(files.map(elf.encode), fc.constant(linked));
  const check = (bytes) => void expectExactOrRefused(elf, bytes);
  fc.assert(fc.property(damaged(sound), check), { numRuns: 1000 });
});

it.each([
  [4, [3], "header.EI_CLASS", "expected 1 or 2, found 3"],
  [5, [0], "header.EI_DATA", "expected 1 or 2, found 0"],
  [40, [64], "header.e_ehsize", "expected 52, found 64"],
  [42, [33], "segments", "each header must have 32 bytes, not 33"],
  [48, [99], "sections", "99 entries need 3960 bytes"],
  [57, [0x10], "segments[0].data", "the file ends before offset 4244"],
  [72, [1], "segments[0].p_memsz", "less than p_filesz"],
])("refuses a change at offset %d", (offset, values, path, reason) => {
  const bytes = linked.slice();
  bytes.set(values, offset);
  const error = thrownBy(() => elf.decode(bytes));
  expect(error).toMatchObject({ path, reason: expect.stringContaining(reason) });
});

it.each([
  [{ bits: 16 }, "bits"],
  [{ byteOrder: "middle" }, "byteOrder"],
  [{ entry: 2n ** 32n }, "entry"],
  [{ segments: [{}] }, "segments[0].data"],
])("refuses to write a model in case %#", (change, path) => {
  const error = thrownBy(() => elf.encode({ ...elf.decode(linked), ...change }));
  expect(error).toMatchObject({ name: "EncodeError", path });
});

it("lists the headers", () => {
  expect(elf.disassemble(linked).split("\n")).toEqual(
    expect.arrayContaining([
      "32-bit little-endian executable, x86",
      "entry 0x81c",
      "segment 1 LOAD: address 0x900, physicalAddress 0x900, size 0x8, bssSize 0x0, flags 0x4, alignment 0x4",
      'section 1 ".text": type 0x1, address 0x800, size 0x1e, flags 0x7, alignment 0x1',
    ]),
  );
});

it("holds a file to a platform's rules", () => {
  const checkField = (name, value) =>
    name === "e_machine" && value !== 40 ? "not Arm" : undefined;
  expect(() => elf.decode(linked, { rules: { checkField } })).toThrow(
    "offset 0x12, in header.e_machine: not Arm",
  );
  const rules = { checkSegments: (_, refuse) => refuse("too many", 1) };
  expect(() => elf.decode(linked, { rules })).toThrow("offset 0x54, in segments[1]: too many");
  expect(() => elf.encode(elf.decode(linked), { rules })).toThrow("in segments[1]: too many");
});
