import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex, thrownBy } from "#testing/bytes";
import * as asm from "../src/index.js";

const REGISTERS = new Map([
  ["r0", 0],
  ["r1", 1],
]);

/** `jmp` is 10 and a signed distance, or 11 and an address. `inc` is 2r. */
const dialect = {
  sections: { code: { end: 0x10000 }, data: { origin: 0x8000, end: 0x8010 } },
  directives: { ...asm.DEFAULT_DIRECTIVES, ".data": asm.sectionDirective("data") },
  instructions: {
    inc(tokens, layout, first) {
      const register = tokens.keyword("register", REGISTERS);
      layout.emit(tokens.since(first), { size: 1, write: (writer) => writer.u8(0x20 + register) });
    },
    jmp(tokens, layout, first) {
      const target = asm.readExpression(tokens);
      const distance = (place) => Number(place.value(target)) - place.address;
      layout.emit(
        tokens.since(first),
        {
          size: 2,
          fits: (place) => Math.abs(distance(place)) < 128,
          write: (writer, place) => (writer.u8(0x10), writer.i8(distance(place))),
        },
        {
          size: 3,
          write: (writer, place) => (writer.u8(0x11), writer.u16(Number(place.value(target)))),
        },
      );
    },
  },
};

const assemble = (text, changes) => asm.assembleDialect(text, { ...dialect, ...changes });
const errorsOf = (text) =>
  thrownBy(() => assemble(text)).diagnostics.map(
    ({ location, message }) => `${location.line}:${location.column} ${message}`,
  );

it.each([
  ["a: b: INC R1 ; comment\n\n\tinc\u00a0r0", "21 20"],
  [".byte 1, -1, 'a', '\\n', \"é;\\x80\\\"\"", "01 ff 61 0a c3a9 3b 80 22"],
  [".word 0x1_000, 0b11, '€'\n.long -2\n.quad 1 << 63", "1000 0003 20ac fffffffe 8000000000000000"],
  ['.ascii "a", "b"\n.string "c\\\\"', "61 62 63 5c 00"],
  [".byte 1\n.align 4\n.byte .\n.space 2", "01 000000 04 0000"],
  [".org 2\n.byte 2\n.org 0\n.byte 1\n.org 9", "01 00 02"],
  [".byte size\nsize = end - start\n.equ two, 2\nstart: .space two\nend:", "02 0000"],
  [".space 4 - (b - a)\na: .byte 1\nb:", "000000 01"],
])("assembles %j", (text, bytes) => {
  expect(assemble(text).images.code).toEqual(hex(bytes));
});

it("works expressions out as JavaScript does", () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: 1, max: 9 }).map(String),
      fc
        .tuple(fc.constantFrom("-", "~"), tie("expression"))
        .map(([mark, inner]) => `${mark} (${inner})`),
      fc
        .tuple(tie("expression"), fc.constantFrom(..."+-*&|^"), tie("expression"))
        .map((parts) => parts.join(" ")),
      fc
        .tuple(tie("expression"), fc.constantFrom("/ 3", "% 5", "<< 2 | 1", ">> 1 & 7"))
        .map((parts) => parts.join(" ")),
    ),
  }));
  fc.assert(
    fc.property(expression, (text) => {
      const expected = new Function(`return ${text.replace(/\d/g, "$&n")}`)();
      expect(assemble(`x = ${text}`).symbols.get("x")).toBe(expected);
    }),
  );
});

describe("forms", () => {
  it("are the shortest with which every jump arrives", () => {
    const lines = fc.array(fc.tuple(fc.nat(), fc.nat(70)), {
      minLength: 1,
      maxLength: 30,
      size: "max",
    });
    fc.assert(
      fc.property(lines, (jumps) => {
        const label = (index) => `l${index % jumps.length}`;
        const text = jumps.map(([to, gap], at) => `${label(at)}: jmp ${label(to)}\n.space ${gap}`);
        const { statements, labels } = assemble(text.join("\n"));
        statements.forEach(({ address, bytes }, at) => {
          const target = labels.get(label(jumps[at][0]));
          const view = Buffer.from(bytes);
          const isNear = Math.abs(target - address) < 128;
          expect(isNear ? address + view.readInt8(1) : view.readUint16BE(1)).toBe(target);
          expect(bytes).toHaveLength(isNear ? 2 : 3);
        });
      }),
    );
  });

  it("settle when each jump pushes the one before it out of reach", () => {
    const text = Array.from(
      { length: 400 },
      (_, at) => `jmp l${at}\n${at ? `l${at - 1}:` : ""}.space 123`,
    );
    const { statements } = assemble(`${text.join("\n")}\n.space 9\nl399:`);
    expect(statements.map(({ bytes }) => bytes.length)).toEqual(Array(400).fill(3));
  });
});

it("keeps sections apart, and maps addresses to lines", () => {
  const result = assemble("inc r0\nnext: jmp value\n.data\nvalue: .word 1", { littleEndian: true });
  expect(result.images).toEqual({ code: hex("20 11 0080"), data: hex("0100") });
  expect(asm.sourceMapOf(result)).toEqual({
    file: "<input>",
    columns: new Map([
      [0, 1],
      [1, 7],
    ]),
    labels: new Map([
      ["next", 1],
      ["value", 0x8000],
    ]),
    lines: new Map([
      [0, 1],
      [1, 2],
    ]),
  });
});

it("counts addresses in words, from a start of its own", () => {
  const sections = { code: { start: 1, end: 9 } };
  expect(assemble(".word 7\n.word .", { unitSize: 2, sections }).images.code).toEqual(
    hex("0000 0007 0002"),
  );
});

it("reports every error of a file, from reading and from layout", () => {
  expect(errorsOf("loop: INK r0\njmp lop\ninc r2\nloop:\n.byte 256\ninc r0 r1\njmp 70000")).toEqual(
    [
      '1:7 unknown instruction "INK"; did you mean "INC"?',
      '2:5 unknown name "lop"; did you mean "loop"?',
      '3:5 unknown register "r2"; did you mean "r0"?',
      '4:1 "loop" is already defined on line 1',
      "5:7 the value must be from -128 to 255, but is 256",
      '6:8 expected the end of the line, found "r1"',
      "7:1 expected an integer from 0 to 65535, found 70000",
    ],
  );
});

it.each([
  [".ascii “a”", "1:8 expected quoted text, found a curly quote (U+201C)"],
  [".byte –1", "1:7 expected a value, found a typographic dash (U+2013)"],
  ['.ascii "a\\"', "1:8 the quote is not closed"],
  ['.ascii "a\\q"', "1:10 unknown escape \\q"],
  [".byte 0x", '1:7 "0x" is not a number'],
  [".byte 1 +", "1:10 expected a value, found nothing"],
  [".byte 1 / 0", "1:7 division by zero"],
  ["x = 1 << 999", "1:5 a shift must be by 0 to 256 bits, but is by 999"],
  ["a = b\nb = a\n.byte a, b", '2:5 "a" depends on itself'],
  ["a = 1 << 200\nb = a * a", "2:5 the value passes 256 bits"],
  [`.byte ${"(".repeat(9999)}`, "1:108 an expression nests at most 100 deep"],
  [".space 1 << 32", "1:1 this does not fit: the last address is 0xffff"],
  [".word 1\n.org 1\n.byte 2", "3:1 this overlaps line 1"],
  [".space 1 - end\nend:", "1:1 the address never settles: a size depends on itself"],
])("refuses %#", (text, error) => {
  expect(errorsOf(text)).toEqual([error]);
});

it("takes long chains of operators and constants", () => {
  const constants = Array.from({ length: 20_000 }, (_, at) => `c${at + 1} = c${at} + 1`);
  const text = `.word c20000\nc0 = 0${" + 1".repeat(20_000)}\n${constants.join("\n")}`;
  expect(assemble(text).images.code).toEqual(hex("9c40"));
});

it("gives bytes or a SourceError for any text", () => {
  const word = fc.constantFrom(
    ..."jmp inc r0 a b : = . .org .space .align .byte , ( ) - / 1 0 ' \" \\ \n".split(" "),
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 12 }), (words) => {
      try {
        assemble(words.join(" "));
      } catch (error) {
        expect(error).toBeInstanceOf(asm.SourceError);
      }
    }),
    { numRuns: 2000 },
  );
});

it("tells an address from a plain number", () => {
  const ask = (tokens, layout, first) => {
    const operand = asm.readExpression(tokens);
    const write = (writer, place) => writer.u8(Number(place.usesLabel(operand)));
    layout.emit(tokens.since(first), { size: 1, write });
  };
  const text = "ask 4\nask size\nask . + 1\nask end\nask past\nend:\nsize = 4\npast = end + size";
  expect(assemble(text, { instructions: { ask } }).images.code).toEqual(hex("00 00 01 01 01"));
});

it("lets a source use a dialect's constants, or hide them", () => {
  const constants = { PORT: 7, MODE: 1 };
  expect(assemble(".byte PORT, MODE\nMODE = 2", { constants }).images.code).toEqual(hex("07 02"));
  expect(() => assemble(".byte PROT", { constants })).toThrow('did you mean "PORT"?');
});
