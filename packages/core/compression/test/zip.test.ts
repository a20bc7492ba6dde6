import { readFileSync } from "node:fs";
import { crc32, DecodeError } from "@vm/binary";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { damaged, hex, thrownBy, utf8 } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { erl } from "#testing/erlang";
import { scratchFolder } from "#testing/scratch";
import { isZip, readZip } from "../src/index.js";

const FILES = { "a.txt": utf8("a".repeat(500)), "földer/b": hex("0102"), empty: hex("") };
const archive = zipSync(FILES);

function unzip(bytes, limit = 1e6) {
  return Object.fromEntries(readZip(bytes, { limit }).map((entry) => [entry.name, entry.read()]));
}

it("reads stored and deflated entries, and leaves folders out", () => {
  expect(unzip(zipSync({ ...FILES, folder: {} }))).toEqual(FILES);
  expect(unzip(zipSync(FILES, { level: 0 }))).toEqual(FILES);
});

it("reads an archive behind a script", () => {
  const bytes = Buffer.concat([utf8("#!/usr/bin/env escript\n"), archive]);
  expect([isZip(bytes), isZip(utf8("#!/usr/bin/env escript\n"))]).toEqual([true, false]);
  expect(unzip(bytes)).toEqual(FILES);
});

it("reads Zip64", () => {
  const bytes = hex(`
    504b0304 2d00 0000 0000 00000000 43beb7e8 01000000 01000000 0100 0000 78 61
    504b0102 2d00 2d00 0000 0000 00000000 43beb7e8 ffffffff ffffffff 0100 1c00 0000 0000 0000
      00000000 ffffffff 78  0100 1800 0100000000000000 0100000000000000 0000000000000000
    504b0606 2c00000000000000 2d00 2d00 00000000 00000000 0100000000000000 0100000000000000
      4b00000000000000 2000000000000000
    504b0607 00000000 6b00000000000000 01000000
    504b0506 0000 0000 ffff ffff ffffffff ffffffff 0000`);
  expect(unzip(bytes)).toEqual({ x: utf8("a") });
});

it("refuses more than the limit before it inflates anything", () => {
  expect(thrownBy(() => readZip(archive, { limit: 501 })).code).toBe("limit");
});

it("refuses entries that share their data", () => {
  const bytes = Buffer.from(archive);
  bytes.writeUint32LE(0, bytes.lastIndexOf("PK\x01\x02") + 42);
  expect(thrownBy(() => unzip(bytes)).reason).toBe("the entry overlaps another");
});

it.each([
  ["a newline", utf8("\n")],
  ["a block of zeros", new Uint8Array(100_000)],
  ["what looks like another end", hex(`504b0506 ${"07".repeat(30)}`)],
])("reads an archive that %s follows", (_, tail) => {
  expect(unzip(Buffer.concat([archive, tail]))).toEqual(FILES);
});

it("does not take an archive that is cut short for the one that it holds", () => {
  const outer = zipSync({ "inner.jar": archive, last: new Uint8Array(99) }, { level: 0 });
  const innerEnd = Buffer.from(outer).indexOf(archive) + archive.length;
  for (const end of [innerEnd, innerEnd + 50]) {
    expect(thrownBy(() => unzip(outer.subarray(0, end))).reason).toBe("the archive has no end");
  }
});

it("reads a name as code page 437 unless it is UTF-8, or has a Unicode field", () => {
  const named = (extra) => {
    const bytes = Buffer.from(zipSync({ "gr?n?": [hex("01"), { extra }] }));
    bytes.write("gr\x81n\xff", bytes.lastIndexOf("gr?n?"), "latin1");
    return Object.keys(unzip(bytes));
  };
  const field = (checksum) => {
    const bytes = Buffer.from("\x01....зелёный");
    bytes.writeUint32LE(checksum, 1);
    return { 0x7075: bytes };
  };
  expect(named()).toEqual(["grün\u00a0"]);
  expect(named(field(crc32(hex("6772816eff"))))).toEqual(["зелёный"]);
  expect(named(field(0))).toEqual(["grün\u00a0"]);
});

it("takes an entry with content for a file, even if its name ends with a slash", () => {
  expect(unzip(zipSync({ "A.class/": hex("01") }))).toEqual({ "A.class": hex("01") });
});

it("does not trust the count of entries, which older tools let overflow", () => {
  const bytes = Buffer.from(archive);
  bytes.writeUint32LE(0x00010001, bytes.length - 14);
  expect(unzip(bytes)).toEqual(FILES);
});

it("gives the content of an entry with a wrong CRC-32 only with a warning", () => {
  const bytes = Buffer.from(archive);
  bytes[bytes.indexOf("PK\x01\x02") + 16] ^= 1;
  const [entry] = readZip(bytes, { limit: 1e6 });
  const warnings = [];
  expect(thrownBy(() => entry.read()).code).toBe("checksum");
  expect(entry.read({ warnings })).toEqual(FILES["a.txt"]);
  expect(warnings).toMatchObject([{ code: "checksum", offset: 0 }]);
});

it.each([0, 6])("gives an entry of level %i whose sizes are wrong only with a warning", (level) => {
  const content = utf8("some text, and some more text");
  for (const [field, change] of [
    [20, 9],
    [20, -3],
    [24, 5],
    [24, -5],
  ]) {
    const bytes = Buffer.from(zipSync({ a: content }, { level }));
    const offset = bytes.indexOf("PK\x01\x02") + field;
    bytes.writeUint32LE(bytes.readUint32LE(offset) + change, offset);
    const [entry] = readZip(bytes, { limit: 1e6 });
    const warnings = [];
    expect(() => entry.read()).toThrow(DecodeError);
    expect(entry.read({ warnings })).toEqual(content);
    expect(warnings).toMatchObject([{ reason: "the entry's stated sizes are wrong" }]);
  }
});

it("loses no other entry to any one damaged byte of the middle entry or its record", () => {
  const whole = Buffer.from(archive);
  const rangeOf = (magic) => [
    whole.indexOf(magic, whole.indexOf(magic) + 1),
    whole.lastIndexOf(magic),
  ];
  for (const [start, end] of [rangeOf("PK\x03\x04"), rangeOf("PK\x01\x02")]) {
    for (let offset = start; offset < end; offset++) {
      const bytes = Buffer.from(whole);
      bytes[offset] ^= 0x55;
      const entries = readZip(bytes, { limit: 1e6, warnings: [] });
      const ends = [entries[0], entries.at(-1)].map((entry) => [entry.name, entry.read()]);
      expect(Object.fromEntries(ends)).toEqual({ "a.txt": FILES["a.txt"], empty: hex("") });
    }
  }
});

it("gives the right content or a DecodeError for a damaged archive", () => {
  fc.assert(
    fc.property(damaged(fc.constant(archive)), (bytes) => {
      let contents;
      try {
        contents = Object.values(unzip(bytes));
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
        return;
      }
      for (const content of contents) expect(Object.values(FILES)).toContainEqual(content);
    }),
    { numRuns: 3000 },
  );
});

describeWith(["erl"], "an archive from Erlang's zip module", () => {
  const scratch = scratchFolder();

  it("is read", () => {
    const make = 'zip:create("a.ez", [{"m", binary:copy(<<"ab">>, 99)}], [{comment, "hi"}])';
    erl(make, { cwd: scratch.folder });
    expect(unzip(readFileSync(scratch.path("a.ez")))).toEqual({ m: utf8("ab".repeat(99)) });
  });
});
