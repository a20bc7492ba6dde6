import { readFileSync } from "node:fs";
import { DecodeError } from "@vm/binary";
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
