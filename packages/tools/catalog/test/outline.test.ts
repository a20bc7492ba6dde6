import { deflateSync, gunzipSync, gzipSync, inflateSync } from "node:zlib";
import { toHex } from "@vm/binary";
import * as marshal from "@vm/caml-marshal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectSameBytes, hex } from "#testing/bytes";
import { findSystem, InputError, openBinary, SYSTEMS } from "../src/index.js";
import { at, matchesOf, nodesOf, openFile, openStored, replaced, rowsOf } from "./outlines.js";

const holds = (extents, offset, length = 1) =>
  extents.some((each) => each.offset <= offset && offset + length <= each.offset + each.length);
const bytesOf = (outline, { extents }) =>
  extents.map(({ offset, length }) => toHex(outline.bytes.subarray(offset, offset + length), " "));

/** A node of each system's stored file, what it says, a new value, and a line that is then listed. */
const EDITS = {
  beam: [["AtU8", "atoms", "[1]"], '"run" (atom 2)', "walk", "function walk/2, exported"],
  "erlang-term": [["term", "[0]"], "ok", "Not ok", "'Not ok',"],
  "caml-bytecode": [["descriptor", "value", "[0]"], '"Greet"', "Wave", "unit Wave"],
  "caml-marshal": [["values", "[0]", "value", "[3]", "[1]"], "2", "-300", "[1; -300; 3],"],
  "java-class": [["methods", "[1]", "name"], '"pick"', "choose", "method static choose:"],
  jeff: [["classes", "[0]", "fields", "[0]", "name"], '"BIG"', "HUGE", "final HUGE:J"],
  elf: [["sections", "[2]", "address"], "0x900", "0x940", '".cfg": type 0x1, address 0x940'],
  nxt: [["dataspace", "[0]", "value", "[1]"], "2", "7", "v0 = {1, 7}"],
  brb: [["functions", "[0]", "instructions", "[0]", "value"], "0", "-5", "v1: int = const -5;"],
  "cpu-v5": [["items", "L0190", "[18]", "imm32"], "10", "0x21", "MOV_RI R1, 33"],
  eci: [["segments", "[1]", "bssSize"], "1024", "2048", ".space 2048"],
  corewar: [["name"], '"bomber"', "the bomber", '.name "the bomber"'],
  edison: [["events", "[0]", "value"], "4", "0", ", 4, 0"],
  violet: [["operations", "[1]", "id"], "7", "9", ".frame\t9,1"],
  meld: [["strings", "[0]"], '"..."', "dots", '.string "dots"'],
  "p-machine": [["reals", "[0]"], "2.5", "0.125", "0.125"],
  back: [["threads", "[1]", "code", "[0]", "operand"], "5", "1234", "  1234 "],
  niki: [["code", "L29", "[21]", "op"], '"LEFT"', "TAKE", "L29:    TAKE"],
  isa16: [["code", "[0]", "operands", "[1]"], "7", "99", "mov R1 $99"],
  "firmware-image": [["segments", "[1]", "address"], "0x900", "0x940", "00000940  c5 0f"],
  "robot-cpu": [["items", "start", "[1]", "operands", "[1]", "value"], "1200", "5", "ld RA,$5"],
};

describe.each(SYSTEMS.filter(({ capabilities }) => capabilities.includes("pack")))(
  "the outline of $id",
  (system) => {
    it("leads from each byte to a node that holds it and says something", async () => {
      const { outline } = await openStored(system.id);
      for (let offset = 0; offset < outline.bytes.length; offset++) {
        const { extents, meaning, label } = outline.details(outline.nodeAt(offset));
        expect(holds(extents, offset), `${offset} in ${label}`).toBe(true);
        expect(meaning, label).not.toBe("");
      }
    });

    it("leads from each piece of its listing to a node, and back to those bytes", async () => {
      const { outline } = await openStored(system.id);
      const { listing } = outline;
      const rows = Array.from({ length: listing.rowCount }, (_, row) => listing.row(row));
      const texts = rows.map((pieces) => pieces.map(({ text }) => text).join(""));
      expect(texts.join("")).toBe(listing.text.replaceAll("\n", ""));
      const links = rows.flat().flatMap(({ link }) => link ?? []);
      expect(links.length).toBeGreaterThan(listing.rowCount / 3);
      for (const { offset, length } of links) {
        const { extents } = outline.details(outline.nodeOf({ offset, length }));
        expect(holds(extents, offset, length)).toBe(true);
        const back = listing.extentOf(listing.linkTo([{ offset, length }]));
        expect(holds([{ offset, length }], back.offset, back.length)).toBe(true);
      }
    });

    it("takes a new value, and then the old one again", async () => {
      const [labels, meaning, text, line] = EDITS[system.id];
      const binary = await openStored(system.id);
      const node = at(binary.outline, ...labels);
      expect(node.meaning).toBe(meaning);
      const edited = binary.withValue(node.id, text);
      expect(binary.outline.listing.text).not.toContain(line);
      expect(edited.outline.listing.text).toContain(line);
      const restored = edited.withValue(node.id, node.value.text);
      expect(restored.outline.listing.text).toBe(binary.outline.listing.text);
    });

    it("covers a damaged file too", async () => {
      const { bytes } = await openStored(system.id);
      const property = fc.asyncProperty(damaged(fc.constant(bytes)), async (input) => {
        const { outline } = await openBinary(input, system);
        const top = outline.children("").map(({ id }) => outline.details(id));
        const extents = top.flatMap((node) => (node.isPlaced ? node.extents : []));
        expect(outline.bytes.findIndex((_, offset) => !holds(extents, offset))).toBe(-1);
        nodesOf(outline).forEach(({ id }) => outline.details(id));
      });
      await fc.assert(property, { numRuns: 15 });
    });
  },
);

it.each([
  ["beam", "maps:get/3", "call_ext_only 3, maps:get/3", "run/2"],
  ["caml-bytecode", "SETGLOBAL", "SETGLOBAL Greet", "top level"],
  ["eci", "ENTER0", "ENTER0", "L0030"],
  ["edison", "incw", "incw @w0", "event0"],
  ["p-machine", "csp wrf", "csp wrf", "L00015"],
])("groups the instructions of %s by function", async (id, text, meaning, name) => {
  const { outline } = await openStored(id);
  const [found] = matchesOf(outline, text);
  expect(found.meaning).toContain(meaning);
  expect(found.trail.at(-2)).toBe(name);
});

it("finds a function before its uses, and leads from its export to its code", async () => {
  const { outline } = await openStored("beam");
  const found = matchesOf(outline, "RUN/2");
  expect(found[0].trail).toEqual(["Code", "instructions", "run/2"]);
  const { target } = found.find(({ trail }) => trail[0] === "ExpT");
  const entry = outline.details(outline.nodeOf(target));
  expect([entry.trail[2], entry.meaning, ...bytesOf(outline, entry)]).toEqual([
    "run/2",
    "L2:",
    "01 20",
  ]);
});

it("shows numbers in decimal, and marks hexadecimal", async () => {
  expect(at((await openStored("erlang-term")).outline, "version").meaning).toBe("131");
  const { outline } = await openStored("java-class");
  expect(rowsOf(outline, "").slice(0, 3)).toEqual([
    "magic 0xcafebabe",
    "minorVersion 0",
    "majorVersion 61",
  ]);
  expect(at((await openStored("beam")).outline, "AtU8", "padding").meaning).toBe("hex 00 00 00");
});

describe("marshalled values", () => {
  const poi = marshal.text("poi");
  const pair = [poi, poi];
  const bytes = marshal.encode({ value: [1, 300, marshal.list([pair, pair, 7])] });

  it("each have their own bytes, and a reference leads to its object", async () => {
    const { outline } = await openFile(bytes);
    const value = (...labels) => at(outline, "values", "[0]", "value", ...labels);
    expect(value().meaning).toBe('(1, 300, [#4=("poi", "poi"); #4; 7])');
    expect([value("[0]"), value("[1]")].flatMap((node) => bytesOf(outline, node))).toEqual([
      "41",
      "01 01 2c",
    ]);
    expect(bytesOf(outline, value("[2]", "[0]"))).toEqual(["a0 23 70 6f 69 04 01"]);
    expect(value("[2]", "[1]").target).toEqual(value("[2]", "[0]").extents[0]);
  });

  it("stay apart in a file that is cut short", async () => {
    const cut = Uint8Array.from(bytes).fill(0x1f, 25, 26);
    const { outline } = await openFile(cut);
    expect(outline.problem.offset).toBe(25);
    const integers = nodesOf(outline).filter(({ label }) => label === "integer");
    expect(integers.map(({ meaning }) => meaning)).toEqual(["hex 41", "hex 01 01 2c"]);
  });

  it("can be edited inside compressed data", async () => {
    const binary = await openFile(marshal.encode({ ...marshal.decode(bytes), compressed: true }));
    const edited = marshal.decode(replaced(binary, "poi", "lu").bytes);
    expect(marshal.format(edited.value)).toBe('(1, 300, [#1=(#2="lu", #2); #1; 7])');
    expect(edited.compressed).toBeDefined();
  });
});

it("gives a long list in runs", async () => {
  const count = 2500;
  const { outline } = await openFile(hex(`83 6c 000009c4 ${"6107".repeat(count)} 6a`), "a.etf");
  expect(rowsOf(outline, at(outline, "term").id)).toEqual([
    "[0] … [999] 1000 items",
    "[1000] … [1999] 1000 items",
    "[2000] … [2499] 500 items",
  ]);
  expect(outline.details(outline.nodeAt(6 + 2 * 1234)).trail.at(-1)).toBe("[1234]");
});

it("works inside a file that is compressed as a whole, and compresses it again", async () => {
  const { bytes } = await openStored("beam");
  const zipped = await openBinary(gzipSync(bytes), findSystem("beam"));
  expectSameBytes(zipped.outline.bytes, bytes);
  const plain = replaced(await openStored("beam"), "run", "walk");
  expectSameBytes(gunzipSync(replaced(zipped, "run", "walk").bytes), plain.bytes);

  const term = Buffer.concat([hex("83 50 00000002"), deflateSync(hex("61 07"))]);
  const edited = replaced(await openFile(term, "a.etf"), "7", "256").bytes;
  expect([toHex(edited.subarray(0, 6)), toHex(inflateSync(edited.subarray(6)))]).toEqual([
    "835000000005",
    "6200000100",
  ]);
});

it.each([
  ["java-class", ["majorVersion"], "70000", /majorVersion.*65535/],
  ["java-class", ["majorVersion"], "6 1", /^expected a number, found "6 1"$/],
  ["java-class", ["methodsCount"], "9", /^the file would not be valid: offset/],
  ["java-class", ["name"], "a\\qb", /^\\q is no escape/],
  ["java-class", ["methods"], "1", /^this is not a single value$/],
  ["beam", ["ImpT", "entries", "[0]", "name"], "99", /^the file would not be valid: .*atom/],
  ["beam", ["AtU8", "padding"], "0 0 0", /^expected pairs of hexadecimal digits/],
  ["beam", ["AtU8", "id"], "00", /^this field has 4 bytes, not 1$/],
  ["caml-bytecode", ["descriptor", "value", "[1]"], "20", /^the file would hold 16 here, not 20$/],
])("refuses in %s at %s the value %s", async (id, labels, text, message) => {
  const binary = await openStored(id);
  const node = at(binary.outline, ...labels);
  expect(() => binary.withValue(node.id, text)).toThrow(InputError);
  expect(() => binary.withValue(node.id, text)).toThrow(message);
  expect(at(binary.outline, ...labels)).toEqual(node);
});

it("reads any text back as it shows it", async () => {
  const binary = await openStored("java-class");
  const { id } = matchesOf(binary.outline, "Rich.java").find(({ value }) => value);
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (text) => {
      const edited = binary.withValue(id, JSON.stringify(text).slice(1, -1));
      expect(new Map(edited.outline.summary.fields).get("source") ?? "").toBe(text);
      expect(edited.withValue(id, edited.outline.details(id).value.text)).toBe(edited);
    }),
    { numRuns: 30 },
  );
});

it("writes bytes wherever they are asked for, and reports what that does", async () => {
  const binary = await openStored("java-class");
  const { outline } = binary.withBytes(10, hex("63"));
  expect(outline.problem.message).toMatch(/^offset 0xa, in constantPool\[1\]: unknown tag 99/);
  expect(outline.children("").at(-1).label).toBe("not read");
  expect(() => binary.withBytes(binary.bytes.length - 1, hex("0000"))).toThrow(/file ends after/);
});
