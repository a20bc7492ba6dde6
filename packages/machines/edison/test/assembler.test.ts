import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, hex, thrownBy, utf8 } from "#testing/bytes";
import { analyze, assemble, decode, SourceError } from "../src/index.js";
import { example, listing } from "./programs.js";

const tokens = (main) => assemble(listing(main)).bytes.subarray(12);
const errors = (source, options) =>
  thrownBy(() => assemble(source, options)).diagnostics.map(
    ({ location, message }) => `${location.line}:${location.column} ${message}`,
  );

it.each([
  [":self; bra :self", "c0 fe"],
  ["::self; bra ::self", "d0 fffd"],
  ["bra $-128; bra $128", "c0 80 d0 0080"],
  ["pushb $101/2; pushb $1f/16; pushb $0x1F; pushb $010; pushb $' '", "e005 e01f e01f e008 e020"],
  ['DATB s 0 * "a,\\"#" 7 # note', "15 00 612c2223 07"],
  ["DATW * 3 2 65535", "22 03 ffff 0000"],
  ["incw; and $1; bitset 1 e1", "89 b501 09e1"],
])("assembles %s", (main, expected) => {
  expect(tokens(main)).toEqual(hex(expected));
});

it("keeps a branch near from -127 to 127, and widens those that this pushes out", () => {
  const fill = (count) => "enable;".repeat(count);
  expect(tokens(`bra :a; ${fill(127)} :a`).subarray(0, 2)).toEqual(hex("c0 7f"));
  expect(tokens(`:a; ${fill(125)} bra :a`).subarray(125)).toEqual(hex("c0 81"));
  expect(tokens(`:a; ${fill(126)} bra :a`).subarray(126)).toEqual(hex("d0 ff7f"));
  const chain = tokens(`bra :a; bra :b; ${fill(125)} :a; ${fill(3)} :b`);
  expect(chain.subarray(0, 6)).toEqual(hex("d0 0080 d0 0080"));
});

it("places floating variables longest first, each in the smallest gap", () => {
  const { variables } = assemble(listing("DATB far 9; DATB near 3; DATB one *; DATB three * 3"));
  expect(variables.map(({ address }) => address)).toEqual([9, 3, 4, 0]);
});

it("forgets, as EdPy does, a gap below the one that a fixed variable went into", () => {
  const { variables } = assemble(listing("DATB near 1; DATB far 9; DATB one *"));
  expect(variables.at(-1).address).toBe(2);
});

it("reports every error with its place", () => {
  const main = [
    "DATW count 0; DATW other 0",
    "movw $40000 @count; movb $1 @count; incw @cuont; mvw $1 @count; brz :nowhere",
    'addw %b1; push %b1; movb $1 %lamp:output; pushb $–1; movb $1; BINB "open',
  ];
  expect(errors(listing(main.join(";")))).toEqual([
    "4:1 this overlaps line 3",
    "5:6 the value must be from -32768 to 32767, but is 40000",
    "6:9 @count is one of the words, but this needs bytes",
    '7:6 unknown variable "cuont"; did you mean "count"?',
    '8:1 unknown instruction "mvw"; did you mean "movw"?',
    '9:5 unknown label ":nowhere"',
    '10:6 expected a @variable or a $constant, found "%b1"',
    '11:6 expected %_cpu:acc, found "%b1"',
    '12:9 unknown device "lamp"',
    '13:7 expected a number, found "$–1"; it holds a typographic dash (U+2013)',
    "14:1 movb takes 2 operands, but has 1",
    "15:6 the string is not closed",
  ]);
});

it.each([
  ["BEGIN MAIN\nEND MAIN", '1:1 a program image needs "VERSION 6, 0"'],
  ["VERSION 6, 0", "1:1 there is no BEGIN MAIN"],
  ["VERSION 6, 0\nBEGIN MAIN", "2:1 this has no END MAIN"],
  [`stop\n${listing("")}`, "1:1 this must be between BEGIN and END"],
  [listing(":a", { handlers: [["%60 1 1", "bra :a"]] }), '6:5 unknown label ":a"'],
  [listing("DATW big * 14", { version: 2 }), "3:1 this does not fit: there are 13 words"],
  [listing("DATW big * 256"), "3:1 this does not fit: there are 255 words"],
  [listing(`bra :a; BINB "${"x".repeat(40000)}"; :a`), "3:5 the label is 40000 bytes away"],
  [listing(`BINB "${"x".repeat(70000)}"`), "3:1 this does not fit: an image holds 65535 bytes"],
])("refuses listing %#", (source, message) => {
  expect(errors(source)[0]).toContain(message);
});

it("warns of what a robot will not take", () => {
  const source = `LIMITS 9 9 0 0 2\n${listing("incw 0; stop", { handlers: [["%60 1 1", ""]] })}`;
  expect(assemble(source).warnings.map(({ message }) => message)).toEqual([
    "the program has 0 words, so address 0 is out of range",
    "a robot takes 2 bytes of tokens",
    "a robot takes 0 handlers",
  ]);
});

it("inserts files", () => {
  const files = { blob: hex("0102"), more: utf8("BINB 3"), loop: utf8("INSERT TOKENS loop") };
  const options = { readFile: (name) => files[name] };
  const firmware = (body) => `VERSION 14, 0\nBEGIN FIRMWARE\n${body}\nEND FIRMWARE`;
  const { bytes } = assemble(firmware("INSERT BINARY blob\nINSERT TOKENS more"), options);
  expect(decode(bytes).data).toEqual(hex("010203"));
  expect(errors(firmware("INSERT TOKENS loop\nINSERT BINARY none"), options)).toEqual([
    '4:15 there is no file "none"',
    '1:15 "loop" inserts itself',
  ]);
});

it("gives no line of its own to a statement of an inserted listing", () => {
  const options = { readFile: () => utf8("\n:shared\nDATW a 0\nincw @a") };
  const { sourceMap } = assemble(listing("enable; INSERT TOKENS more; stop"), options);
  expect(Object.fromEntries(sourceMap.lines)).toEqual({ 10: 3, 13: 5 });
  expect(errors(listing("INSERT TOKENS more; :shared; DATW a 1; DATW b 0"), options)).toEqual([
    "4:1 this label is defined in line 2 of more too",
    '5:6 "a" is declared in line 3 of more too',
    "6:1 this overlaps line 3 of more",
  ]);
});

it("tells apart names that are spelt alike, in wrong statements too", () => {
  const main = "DATB a 0; DATW a 0 1 7; :a; ::a; movb @a %LAMP:output; movw $99999 @a; brx ::a";
  const source = `DEVICE led 11 Lamp\n${listing(main, { handlers: [["%60 1 1", ":a; bra :a"]] })}`;
  const places = (list) => list.map(({ line, column }) => `${line}:${column}`).join();
  const found = analyze(source).symbols.map(({ kind, name, scope, definitions, uses }) => {
    return [kind, name, scope, places(definitions), places(uses)];
  });
  expect(found).toEqual([
    ["constant", "Lamp", undefined, "1:15", "8:10"],
    ["variable", "a", "bytes", "4:6", "8:7"],
    ["variable", "a", "words", "5:6", "9:14"],
    ["label", "a", "section 1", "6:2", ""],
    ["label", "a", undefined, "7:3", "10:7"],
    ["label", "a", "section 2", "13:2", "14:6"],
  ]);
});

it("refuses a misspelt option", () => {
  expect(() => assemble(listing(""), { readfile() {} })).toThrow('did you mean "readFile"?');
});

it("reads a listing however it was saved", () => {
  const text = String(example("tune.edasm"));
  const saved = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n").trim()}`, "utf16le");
  expect(assemble(saved).bytes).toEqual(assemble(text).bytes);
});

it("answers a damaged listing with an image or a SourceError", () => {
  const sources = fc.constantFrom(
    ...["clap", "avoid", "tune"].map((name) => example(`${name}.edasm`)),
  );
  fc.assert(
    fc.property(damaged(sources), (source) => {
      try {
        expect(decode(assemble(source).bytes).type).toBe("program");
      } catch (error) {
        if (!(error instanceof SourceError)) throw error;
      }
    }),
  );
});
