import fc from "fast-check";
import { expect, it } from "vitest";
import { hex, utf8 } from "#testing/bytes";
import { DumpError, NOTATIONS, readDump } from "../src/dump.js";

const HOME = "24 48 00 a6 3a";

it.each([
  ["0 0 0 0 C 0 0 0 5", "hex", "00 00 00 00 0c 00 00 00 05"],
  ["0x0, 0xc", "hex", "00 0c"],
  ["24\r\n48\r\n0\r\nA6\r\n3A\r\n", "hex", HOME],
  ["\ufeff24-48-00-A6-3A", "hex", HOME],
  ["24:48:00:a6:3a", "hex", HOME],
  ["24: 48: 00: a6: 3a", "hex", HOME],
  ["24\u00a048\t00;A6 | 3A", "hex", HOME],
  ["244800a63a", "hex", HOME],
  ["0x244800a63a", "hex", HOME],
  ["2448 00a6 3a", "hex", HOME],
  ["00 0000000C 00000005", "hex", "00 0000000c 00000005"],
  ["0000 0000 0c\n0000 0000 0d", "hex", "00000000 0c 00000000 0d"],
  ["$24 $48 $00 $A6 $3A", "hex", HOME],
  ["24h 48h 00h A6h 3Ah", "hex", HOME],
  ["0x24 48 00 a6 3a", "hex", HOME],
  ["0b 34 0b", "hex", "0b 34 0b"],
  ["<Buffer 24 48 00 a6 3a>", "hex", HOME],
  ["[24, 48, 00, A6, 3A]", "hex", HOME],
  ['"24","48","00","a6","3a"', "hex", HOME],
  ["# home 1\n24 48 00 // 2 more\nA6 /* 3 */ 3A", "hex", HOME],
  ["```c\n24 48 00 a6 3a\n```", "hex", HOME],
  ["0x240x480x00xA60x3A", "hex", HOME],
  ["01 02 // a /* b\n03", "hex", "01 02 03"],
  ["", "hex", ""],
  ["36 72 0 166 58", "decimal", HOME],
  ["36, 72, 0, -90, 58", "decimal", HOME],
  ["[36, 72, 0, 166, 58]", "array", HOME],
  ["Uint8Array(5) [ 36, 72, 0, 166, 58 ]", "array", HOME],
  ["{0x24, 72, 0, 0246, 10}", "array", "24 48 00 a6 0a"],
  ["const uint8_t a1[5] = { '$', 'H', '\\0', 0xA6, // sum\n 0b111010 };", "array", HOME],
  ["byte[] b = new byte[]{0x24, 0x48, 0, (byte) 0xA6, 0x3A};", "array", HOME],
  ["let b: [u8; 5] = [0x24u8, 72, 0, 0xa6, 58];", "array", HOME],
  ["b := []byte{0x24, 0x48, 0x0, 0xa6, 0x3a}", "array", HOME],
  ["data = bytes([36, 72, 0, 166, 58])", "array", HOME],
  ["{'#', '/', '/', ',', '}', '\"'}", "array", "23 2f 2f 2c 7d 22"],
  ["b'$H\\x00\\xa6:'", "string", HOME],
  ["bytearray(b'\\x03  ')", "string", "03 20 20"],
  ["b'\\x03\\x00'", "string", "03 00"],
  ["b'1234'", "string", "31 32 33 34"],
  ['char s[] = "$H\\0"\n  "\\246:";', "string", HOME],
  ['"PCNE"', "string", "50 43 4e 45"],
  ["\\x24\\x48\\x00\\xa6\\x3a", "escaped", HOME],
  ["$H\\0\\xa6:\n", "escaped", HOME],
  ["\\x0\\xc\\x24A\\r\\n\\\\", "escaped", "00 0c 24 41 0d 0a 5c"],
  ["JEgApjo=", "base64", HOME],
  ["0000   24 48 00 a6 3a                    $H..:", "dump", HOME],
  ["00: 24 48 00\n03: a6 3a", "dump", HOME],
  ["\t0x0000:  2448 00a6 3a", "dump", HOME],
  ["0x4010 <frame>:\t0x24\t0x48\n0x4012 <frame+2>:\t0x00", "dump", "24 48 00", /offset 4010/],
  ["00000000: 6162 ab", "dump", "61 62"],
  ["Offset(h) 00 01 02 03 04 05 06 07\n\n00000000  24 48 00 A6 3A  $H.¦:", "dump", HOME],
  ["PCNE", "text", "50 43 4e 45"],
  ["PSA00000000000000E", "text", `505341${"30".repeat(14)}45`],
  ["12:01:02.345 -> 24 48 0\n12:01:02.377 -> A6 3A", "hex", HOME, /time/],
  ["Received: 24 48 0\nReceived: A6 3A", "hex", HOME, /"Received:"/],
  ["me@pc:~$ xxd a.bin\n00000000: 2448 00a6 3a   $H..:\nme@pc:~$ ", "dump", HOME, /prompt/],
  ["12:01:02 24 48", "hex", "12 01 02 24 48", /may be a time/],
  ["[5] 24 4A", "hex", "05 24 4a", /may be a time or a count/],
  ["[5] 36 166", "decimal", "05 24 a6", /may be a time or a count/],
  ["[36, 1000]", "hex", "36 10 00", /not an array in source code: on line 1, "1000"/],
  ["24 0 A63A", "hex", "24 00 a6 3a", /no leading zero/],
  ["char a[8] = {1, 2};", "array", "01 02", /declared with 8/],
  ["char a[] = {1};\nchar b[] = {2};", "array", "01 02", /2 arrays/],
  ["char a[] = {1, 2,", "array", "01 02", /not closed/],
  ["00000000: 2448 00a7 3b    $H..:", "dump", "24 48 00 a7 3b", /text column of line 1/],
  ["0000000 4824 003a", "dump-swapped", "24 48 3a 00", /fill the last word/],
  ["0000  01 02\n0002  03\n\n0000  04", "dump", "01 02 03 04", /2 dumps/],
  ["b'é'", "string", "c3 a9", /UTF-8/],
])("reads %j as %s", (text, notation, bytes, warning) => {
  const warnings = warning ? [expect.stringMatching(warning)] : [];
  expect(readDump(text)).toMatchObject({ notation, bytes: hex(bytes), warnings, alternatives: [] });
});

it.each([
  ["36 72 10", "hex", "36 72 10", "decimal", "24 48 0a"],
  ["[24, 48, 10]", "array", "18 30 0a", "hex", "24 48 10"],
  ["[24, 48, 03]", "hex", "24 48 03", "array", "18 30 03"],
  ["0x24, 72", "array", "24 48", "hex", "24 72"],
  ["4824 a600", "hex", "48 24 a6 00", "hex-swapped", "24 48 00 a6"],
  ["044 110", "octal", "24 48", "decimal", "2c 6e"],
  ["00100100 01001000", "binary", "24 48", "hex", "00100100 01001000"],
  ["0000 24 48", "dump", "24 48", "hex", "00 00 24 48"],
  ["0000000C 05", "hex", "0000000c 05", "dump", "05"],
  ["\\x24 \\x48", "hex", "24 48", "escaped", "24 20 48"],
])("says that %j may be %s or something else", (text, notation, bytes, other, otherBytes) => {
  const dump = readDump(text);
  expect(dump).toMatchObject({ notation, bytes: hex(bytes) });
  expect(dump.alternatives).toContain(other);
  expect(readDump(text, { notation: other })).toMatchObject({
    bytes: hex(otherBytes),
    alternatives: [],
  });
});

it("says when a run of repeats leaves the base of the offsets open, and takes it as an option", () => {
  const text = `0000000${" 0101".repeat(8)}\n*\n0000100`;
  expect(readDump(text)).toMatchObject({
    bytes: new Uint8Array(256).fill(1),
    warnings: [expect.stringContaining("may be octal, which gives 64 bytes")],
  });
  expect(readDump(text, { offsets: "octal" })).toMatchObject({
    bytes: new Uint8Array(64).fill(1),
    warnings: [],
  });
});

it.each([
  ["24 48\n0G a6", 2, 1, /"0G" is not a hex/],
  ["244800a6Z3a0", 1, 9, /"Z" is not a hexadecimal digit/],
  ["24480A63A", 1, 1, /9 digits/],
  ["0x4824 0xa600", 1, 1, /wider than a byte/],
  ["36 72 300", 1, 7, /from -128 to 255/],
  ["uint16_t a[] = {0x24, 0x1234};", 1, 23, /from -128 to 255/],
  ["char a[] = {START, 0x48};", 1, 13, /"START"/],
  ["b = [0; 5]", 1, 6, /"0;"/],
  ["<Buffer 24 48 00 a6 3a 00 ... 50 more bytes>", 1, 27, /"..."/],
  ["TX: 24 48 00\nRX: 24 41 01", 1, 1, /one side/],
  ["> 24 48\n< 24 41", 1, 1, /">"/],
  ["#DIV/0!,48,00\n24,48,00", 1, 1, /#DIV/],
  ["24,,00,a6", 1, 3, /missing/],
  [" 00 00\n*\n 01", 2, 1, /-v/],
  ["24 48 /* 00", 1, 7, /never closed/],
  ['"$H\\0"...', 1, 7, /in no string/],
  ["b'$H\\q'", 1, 5, /\\q/],
  ["b'$H\\x00", 1, 1, /never closed/],
  ["\\x24\\400", 1, 5, /\\400/],
  ["000000 01 02\n000004 03 04\n000006", 2, 1, /expected the offset 000002/],
  ["0000000 01 02\n*", 1, 1, /count is unknown/],
  ["00000000: 2448 0Oa6 3a   $H..:", 1, 16, /"0Oa6"/],
  ["0000000   $   H nul   &", 1, 16, /od -a/],
  ["Frame 7\n0000000 01 02\n0000002", 1, 1, /expected an offset/],
  ["00000000  01 02  |..|\n*\nfffffff0", 3, 1, /more than 268435456 bytes/],
])("refuses %j at %i:%i", (text, line, column, reason) => {
  expect(() => readDump(text)).toThrow(
    expect.objectContaining({ line, column, reason: expect.stringMatching(reason) }),
  );
});

it("reads a string of millions of escapes", () => {
  expect(readDump(`b'${"\\0".repeat(4_500_000)}'`).bytes.length).toBe(4_500_000);
});

it("takes a named notation for what it is", () => {
  expect(readDump("24 48", { notation: "text" }).bytes).toEqual(utf8("24 48"));
  expect(() => readDump("PCNE", { notation: "hex" })).toThrow(DumpError);
  expect(() => readDump("24", { notation: "hexx" })).toThrow(/one of hex, /);
});

it("reads any bytes back from unpadded hexadecimal", () => {
  const separator = fc.constantFrom(" ", ", ", ",", "-", ":", "\n", "\t");
  fc.assert(
    fc.property(fc.uint8Array(), separator, fc.constantFrom("", "0x"), (bytes, gap, prefix) => {
      const text = Array.from(bytes, (byte) => prefix + byte.toString(16).toUpperCase()).join(gap);
      expect(readDump(text)).toMatchObject({ notation: "hex", bytes });
    }),
  );
});

it("ends any text in bytes or a DumpError, in every notation", () => {
  const piece = fc.constantFrom(
    ...["0000000", "00000010:", "0x", "\\", "\\x", "24", "a6", "044044", "   ", "\ud800"],
    ...` \n*|>"'{}[]=,-/#b0`,
  );
  const notation = fc.constantFrom(undefined, ...Object.keys(NOTATIONS));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 20, size: "max" }), notation, (pieces, notation) => {
      let outcome;
      try {
        outcome = readDump(pieces.join(""), { notation }).bytes;
      } catch (error) {
        outcome = error;
      }
      expect(outcome).toBeInstanceOf(outcome instanceof Error ? DumpError : Uint8Array);
    }),
    { numRuns: 3000 },
  );
});
