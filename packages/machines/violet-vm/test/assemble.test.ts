import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex, thrownBy, utf8 } from "#testing/bytes";
import { assemble, decode } from "../src/index.js";
import { build, example, frameOf, sourceOf } from "./programs.js";

const codeOf = (bytes) => bytes.slice(18, 18 + new DataView(bytes.buffer).getUint32(14));
const describeAll = (list) =>
  list.map(({ location, message }) => `${location.line}:${location.column}: ${message}`).join("\n");

it.each([
  ["ADD r2,$47", "1247"],
  ["ldr r2,10,r5|trame 1,2,3,-1", "95250a c7010203ff"],
  ["@a ldt r1,r2,@b|@b fdb @a,@$1234", "98120015 0011 1234"],
  ["/a rmb 2|rmb 1|/b rmb 1|/s srcdef|/t srcdef|fcb /a,/b,/s,/t", "00030001"],
  ["/a equ r3|inc /a|/a equ 4|wait /a any words", "8103 7e04"],
])("assembles %s", (text, code) => {
  const { bytes, warnings } = assemble(sourceOf(text));
  expect(codeOf(bytes)).toEqual(hex(code));
  expect(warnings).toEqual([]);
});

it("takes the id and the transition from the options before the source", () => {
  expect(frameOf("nop")).toMatchObject({ id: 1, transition: 1 });
  expect(frameOf(".frame 8,0|nop")).toMatchObject({ id: 8, transition: 0 });
  expect(frameOf(".frame 8,0", { id: 42, transition: 5 })).toMatchObject({ id: 42, transition: 5 });
  expect(build("nop", { response: true })).toEqual(Uint8Array.of(0x7f, ...build("nop"), 0xff));
  expect(() => build("nop", { transition: 256 })).toThrow("transition must be an integer from 0");
});

describe("the mistakes that Violet's assembler passes", () => {
  it.each([
    [" ld r16,1", "1:5: there is no register r16"],
    [" add r1,r-1", "1:9: there is no register r-1"],
    [" inc r", '1:6: unknown name "r"'],
    [" ld r0,300", "1:8: the value must be from -128 to 255, but is 300"],
    [" wait $", '1:7: expected an operand, found "$"'],
    ["@a nop\n@a nop", '2:1: "@a" is already defined on line 1'],
    ["rts", '1:1: "rts" in column 0 is a name, and gives no code'],
    [" fcb 1, 2", "1:9: a space ends the operands"],
    ["@début nop", '1:3: "é" (U+00E9) may only stand in a comment'],
    ["/a rmb 256\n/b rmb 1", "2:4: this needs 257, but the RAM has 256 bytes"],
    [" equ 1", '1:2: "equ" needs a name in column 0'],
    [" nop\n".repeat(65520), "65520:2: this does not fit"],
  ])("refuses case %#", (text, message) => {
    expect(describeAll(thrownBy(() => assemble(`${text}\n end`)).diagnostics)).toContain(message);
  });

  it.each([
    [" fcb 510", "fe", "1:6: 510 does not fit a byte, and becomes 254"],
    [" wait 1 +2", "7e01", "1:9: this is ignored, since a space ends the operands"],
    ["loop nop", "70", '1:1: "loop" is ignored; a label starts with "@"'],
    ["/a rmb 1\n/a rmb 1\n fcb /a", "01", '2:1: "/a" is defined again'],
    [" nop\n end\n rts", "70", '3:2: all that follows "end" is ignored'],
    [" binary b\n@a bra @a", "aabb 9c0011", '2:8: "binary" does not move later labels'],
  ])("warns of %j, and gives its bytes", (text, code, message) => {
    const { bytes, warnings } = assemble(`${text}\n end`, { readFile: () => hex("00000002 aabb") });
    expect(codeOf(bytes)).toEqual(hex(code));
    expect(describeAll(warnings)).toContain(message);
  });

  it("says when `file` cuts a sound, which `filecut` is meant to", () => {
    const readFile = () => new Uint8Array(400_000);
    const { bytes, warnings } = assemble(sourceOf("/a file a|/b filecut b"), { readFile });
    expect(decode(bytes).operations[0].music.map(({ length }) => length)).toEqual([360000, 30000]);
    expect(describeAll(warnings)).toBe(
      "1:9: only the first 360000 of the file's 400000 bytes are kept",
    );
  });
});

it("reports every error of a file", () => {
  const { diagnostics } = thrownBy(() =>
    assemble("@top ldd r0,1\n bra @tpo\n cmp r0,1\n/a file x"),
  );
  expect(describeAll(diagnostics).split("\n")).toEqual([
    '1:6: unknown instruction "ldd"; did you mean "ld"?',
    '2:6: unknown label "@tpo"; did you mean "@top"?',
    '3:6: "cmp" takes register,register, but has register,integer',
    '4:9: cannot read "x": no readFile option was given',
    '4:10: the source must close with an indented "end"',
  ]);
});

it("gives the same bytes however the text was saved", () => {
  const text = `; Réveil\n${example("counter.vasm")}`;
  const variants = [
    Buffer.from(text.replaceAll("\n", "\r\n"), "latin1"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    utf8(`\ufeff${text.replaceAll("\t", "   ").trimEnd()}`),
    `${text.toUpperCase()}\x1a`,
  ];
  for (const variant of variants) expect(assemble(variant).bytes).toEqual(assemble(text).bytes);
});

it("lists each line with its address", () => {
  expect(assemble("@a nop\n bra @a\n end").listing()).toMatch(/^0012 {2}9c 00 11 +2 {3}bra @a$/m);
});

it("gives any text a valid file or a SourceError", () => {
  const word = fc.constantFrom(
    ..."@a /a ld bra fcb fdb equ rmb binary end r1,2 @a,1 1 0,0 5 , ; é".split(" "),
    ...".frame .music .spare .response .unmarked .operation .sources .trailer".split(" "),
    "",
  );
  const line = fc.array(word, { maxLength: 3 }).map((words) => words.join(" "));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), (lines) => {
      try {
        decode(assemble(`${lines.join("\n ")}\n end`).bytes);
      } catch (error) {
        expect(error.name).toBe("SourceError");
      }
    }),
  );
});
