import * as elf from "@vm/elf";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, hex, thrownBy } from "#testing/bytes";
import { DecodeError, readImage, writeImage } from "../src/index.js";
import { example, images } from "./images.js";

const at = (address, data) => ({ address, data: hex(data) });

describe("ELF", () => {
  const load = (address, data, more = {}) => {
    return { type: elf.PT_LOAD, flags: 5, alignment: 1, ...at(address, data), ...more };
  };
  const read = (segments, more = {}) => {
    const header = { bits: 64, byteOrder: "big", type: elf.ET_EXEC, machine: 0, entry: 0 };
    return readImage(elf.encode({ ...header, segments, ...more }));
  };
  const HIGH = 0xffffffff80000000n;

  it("round-trips any image, in either byte order", () => {
    const image = fc.oneof(images(), images(Number.MAX_SAFE_INTEGER));
    fc.assert(
      fc.property(image, fc.constantFrom("little", "big"), (image, byteOrder) => {
        const bytes = writeImage(image, "elf", { byteOrder });
        expect(readImage(bytes)).toEqual({ format: "elf", ...image });
      }),
    );
  });

  it("is read or refused, however it is damaged", () => {
    const outcomes = new Set();
    fc.assert(
      fc.property(damaged(fc.constant(example("linked.elf"))), (bytes) => {
        try {
          outcomes.add(readImage(bytes, { name: "a.elf" }).format);
        } catch (error) {
          expect(error).toBeInstanceOf(DecodeError);
          outcomes.add("refused");
        }
      }),
      { numRuns: 500 },
    );
    expect(outcomes).toEqual(new Set(["elf", "refused"]));
  });

  it("gives its loaded segments by physical address, if it has no sections", () => {
    const data = load(0x2000, "03", { physicalAddress: 0x102, bssSize: 64 });
    const note = load(0x500, "09", { type: 4 });
    expect(read([load(0x100, "0102"), data, note]).segments).toEqual([at(0x100, "010203")]);
  });

  it("gives the entry point of a kernel at the top of memory where it is loaded", () => {
    const code = load(HIGH, "0102", { physicalAddress: 0x1000 });
    expect(read([code], { entry: HIGH + 1n }).entry).toBe(0x1001);
  });

  it.each([
    [[load(HIGH, "01")], {}, "segments[0]", "at 0xffffffff80000000 ends beyond 2^53"],
    [[load(4, "01")], { entry: HIGH }, "header.e_entry", "beyond 2^53"],
    [[load(0xffffffff, "0102")], { bits: 32 }, "segments[0]", "runs past the last address"],
    [[load(4, "0102"), load(5, "03")], {}, "segments[1]", "at 0x5 overlaps segments[0]"],
    [[], { type: elf.ET_REL }, "header.e_type", "link it first"],
    [[load(4, "01")], { type: 4 }, "header.e_type", "a core dump is not a program"],
  ])("is refused in case %#", (segments, header, path, reason) => {
    const error = thrownBy(() => read(segments, header));
    expect(error).toMatchObject({ path, reason: expect.stringContaining(reason) });
  });
});

describe("raw bytes", () => {
  const image = { segments: [at(0x804, "03"), at(0x800, "0102")] };

  it("start at the lowest address, with fill between segments", () => {
    expect(writeImage(image, "bin")).toEqual(hex("0102ffff03"));
    expect(writeImage(image, "bin", { fill: 0, maxFill: 2 })).toEqual(hex("0102000003"));
  });

  it("round-trip at any address", () => {
    fc.assert(
      fc.property(images(), ({ segments: [segment] }) => {
        const bytes = writeImage({ segments: [segment] }, "bin");
        const { address } = segment;
        expect(readImage(bytes, { format: "bin", address }).segments).toEqual([segment]);
      }),
    );
  });
});

it.each([
  ["bin", [at(0, "01"), at(0xfffffff0, "02")], {}, "the widest is from 0x1 to 0xfffffff0"],
  ["bin", [], { fill: 256 }, "in fill: expected an integer from 0 to 255"],
  ["ihex", [at(0xffffffff, "0102")], {}, "the data reaches 0x100000000"],
  [
    "ihex",
    [at(0, "0102"), at(1, "02")],
    {},
    "in segments[1]: the data at 0x1 overlaps segments[0]",
  ],
  ["ihex", [at(0.5, "01")], {}, "in segments[0].address"],
  ["ihex", [{ address: 0, data: [1] }], {}, "in segments[0].data: expected bytes"],
  ["ihex", [], { recordSize: 0 }, "in recordSize"],
  ["srec", [], { recordSize: 253 }, "from 1 to 252"],
  ["srec", [at(0x10000, "01")], { addressSize: 2 }, "addresses of S1 records end at 0xffff"],
  ["elf", [at(2 ** 32, "01")], { bits: 32 }, "addresses of ELF32 end at 0xffffffff"],
  ["hex", [], {}, "in format: expected one of ihex, srec, elf, bin"],
])("refuses to write %s in case %#", (format, segments, options, message) => {
  expect(thrownBy(() => writeImage({ segments }, format, options))).toMatchObject({
    name: "EncodeError",
    message: expect.stringContaining(message),
  });
});
