import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { EncodeError } from "@vm/binary";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { describeWith } from "#testing/conformance";
import { scratchFolder } from "#testing/scratch";
import { readZip, readZipFrame, writeZip } from "../src/index.js";

const TEXT = utf8("some text ".repeat(50));
const entriesOf = (bytes) => readZip(bytes, { limit: Infinity, folders: true });
const copy = (bytes) => writeZip(entriesOf(bytes), readZipFrame(bytes));

it("writes what another reader reads, and a copy has the same bytes", () => {
  const name = fc.string({ unit: "grapheme", minLength: 1 }).map((text) => `f${text}f`);
  const file = fc.record({ name, bytes: fc.uint8Array(), isStored: fc.boolean() });
  fc.assert(
    fc.property(fc.uniqueArray(file, { selector: (each) => each.name }), (files) => {
      fc.pre(files.every((each) => !each.name.includes("\0")));
      const archive = writeZip(files);
      expect(unzipSync(archive)).toEqual(Object.fromEntries(files.map((f) => [f.name, f.bytes])));
      expect(copy(archive)).toEqual(archive);
    }),
  );
});

it("writes bytes that depend on no clock and no time zone", () => {
  expect(writeZip([{ name: "x", bytes: utf8("a") }])).toEqual(
    hex(`
      504b0304 1400 0000 0000 00004100 43beb7e8 01000000 01000000 0100 0000 78 61
      504b0102 1403 1400 0000 0000 00004100 43beb7e8 01000000 01000000 0100 0000 0000 0000 0000
        0000a481 00000000 78
      504b0506 0000 0000 0100 0100 2f000000 20000000 0000`),
  );
});

it("takes each entry of a generator before the next overwrites it", () => {
  function* entries(bytes = Buffer.alloc(1)) {
    for (const value of [1, 2]) yield { name: `${value}`, bytes: bytes.fill(value) };
  }
  expect(unzipSync(writeZip(entries()))).toEqual({ 1: hex("01"), 2: hex("02") });
});

it.each([
  [{ name: "a", bytes: TEXT }, "in entries[1].name: an earlier entry is named a too"],
  [{ name: "", bytes: TEXT }, "in entries[1].name: expected a path"],
  [{ name: "b" }, "in entries[1].bytes: expected bytes, found nothing"],
  [{ name: "b", bytes: "text" }, 'in entries[1].bytes: expected bytes, found "text"'],
  [{ name: "b/", bytes: TEXT }, "b/ is a folder, but has content"],
  [{ name: "b/", modified: new Date(0) }, "expected a Date from 1980 to 2107, found 1970"],
  [{ name: "b/", mode: -1 }, "in entries[1].mode"],
])("refuses a bad entry: %#", (entry, message) => {
  const error = thrownBy(() => writeZip([{ name: "a", bytes: TEXT }, entry]));
  expect(error).toBeInstanceOf(EncodeError);
  expect(error.message).toContain(message);
});

it("keeps a wrong CRC-32 wrong, and loses no data to a wrong size", () => {
  const damage = (field, change, content = TEXT) => {
    const bytes = Buffer.from(writeZip([{ name: "a", bytes: content }]));
    bytes[bytes.indexOf("PK\x01\x02") + field] += change;
    return entriesOf(copy(bytes))[0];
  };
  expect(thrownBy(() => damage(16, 1).read()).code).toBe("checksum");
  expect(damage(20, -3, TEXT.subarray(0, 99)).read()).toEqual(TEXT.subarray(0, 99));
  expect(() => damage(20, -3, new Uint8Array(9999))).toThrow("a cannot be copied");
});

describeWith(["unzip", "zip", "python3", "jar"], "other tools", () => {
  const scratch = scratchFolder();
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd: scratch.folder, encoding: "utf8", maxBuffer: 2 ** 26 });
  const listing = (name) => {
    const script = `
import json, sys, zipfile
z = zipfile.ZipFile(sys.argv[1])
assert z.testzip() is None
print(json.dumps([[i.filename, i.date_time, oct(i.external_attr >> 16), i.compress_type, i.extra.hex()] for i in z.infolist()]))`;
    return JSON.parse(run("python3", "-c", script, name));
  };

  it("read names, times, modes and methods, behind a script too", () => {
    const modified = new Date("2020-05-06T07:08:11Z");
    const entries = [
      { name: "földer/" },
      { name: "földer/run", bytes: TEXT, mode: 0o755, modified },
      { name: "plain", bytes: TEXT, isStored: true },
    ];
    scratch.write("a.zip", writeZip(entries, { prefix: utf8("#!/bin/sh\n"), comment: utf8("hi") }));
    expect(run("unzip", "-t", "a.zip")).toMatch(/\nhi\n[^]*No errors detected/);
    expect(run("jar", "-J-Dfile.encoding=UTF-8", "tf", "a.zip")).toMatch(/lder\/run\nplain\n$/);
    expect(listing("a.zip")).toEqual([
      ["földer/", [1980, 2, 1, 0, 0, 0], "0o40755", 0, ""],
      ["földer/run", [2020, 5, 6, 7, 8, 10], "0o100755", 8, ""],
      ["plain", [1980, 2, 1, 0, 0, 0], "0o100644", 0, ""],
    ]);
  });

  it("read more than 65,535 entries", () => {
    const names = Array.from({ length: 66_000 }, (_, index) => `${index}`);
    const entries = names.map((name) => ({ name, bytes: utf8(name), isStored: true }));
    scratch.write("wide.zip", writeZip(entries));
    expect(run("unzip", "-tq", "wide.zip")).toContain("No errors detected");
    expect(run("jar", "tf", "wide.zip")).toBe(`${names.join("\n")}\n`);
    expect(
      listing("wide.zip")
        .map(([name]) => name)
        .join(),
    ).toBe(names.join());
  }, 60_000);

  it("find all that they wrote in a copy, and in an entry with new content", () => {
    mkdirSync(scratch.path("d"));
    chmodSync(scratch.write("d/run", TEXT), 0o750);
    symlinkSync("run", scratch.path("d/link"));
    run("zip", "-qry", "made.zip", "d");
    run("jar", "cf", "made.jar", "d/run");
    const zipped = new Uint8Array(readFileSync(scratch.path("made.zip")));
    expect(copy(zipped)).toEqual(zipped);
    for (const name of ["made.zip", "made.jar"]) {
      const entries = entriesOf(readFileSync(scratch.path(name))).map((entry) =>
        entry.name === "d/run" ? { ...entry, bytes: utf8("new") } : entry,
      );
      scratch.write("copy.zip", writeZip(entries));
      expect(listing("copy.zip")).toEqual(listing(name));
      expect(run("unzip", "-p", "copy.zip", "d/run")).toBe("new");
    }
  });

  it("read a copy of an encrypted entry, and of a needless Zip64 one", () => {
    scratch.write("text", TEXT);
    run("zip", "-qP", "word", "locked.zip", "text");
    run("zip", "-qfz", "forced.zip", "text");
    for (const name of ["locked.zip", "forced.zip"]) {
      scratch.write("copy.zip", copy(readFileSync(scratch.path(name))));
      expect(utf8(run("unzip", "-pP", "word", "copy.zip"))).toEqual(TEXT);
    }
  });
});
