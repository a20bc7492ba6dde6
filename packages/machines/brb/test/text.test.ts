import { damaged, thrownBy, utf8 } from "#testing/bytes";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { format, formatJson, parse, SourceError } from "../src/index.js";
import { programs } from "./programs.js";

/** A program without its places in the source. */
function withoutRanges({ functions }) {
  const strip = (item) => ({ ...item, range: undefined });
  return {
    functions: functions.map((func) => ({
      ...strip(func),
      args: func.args.map(strip),
      instrs: func.instrs.map(strip),
    })),
  };
}

function errorsOf(source) {
  const { diagnostics } = thrownBy(() => parse(source));
  return diagnostics.map(
    ({ location, message }) => `${location.line}:${location.column} ${message}`,
  );
}

describe.each([
  ["text", format],
  ["JSON", formatJson],
])("Bril %s", (_, print) => {
  it("reads back what it prints", () => {
    fc.assert(
      fc.property(
        programs(),
        (program) => void expect(withoutRanges(parse(print(program)))).toEqual(program),
      ),
    );
  });

  it("can spell any name", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary" }), (name) => {
        const call = { op: "call", dest: name, args: [name], funcs: [name], labels: [] };
        const program = {
          functions: [{ name, args: [{ name, type: "int" }], instrs: [{ label: name }, call] }],
        };
        expect(withoutRanges(parse(print(program)))).toEqual(program);
      }),
    );
  });

  it("gives a program or a SourceError for damaged input", () => {
    fc.assert(
      fc.property(damaged(programs().map((program) => utf8(print(program)))), (bytes) => {
        try {
          parse(bytes);
        } catch (error) {
          expect(error).toBeInstanceOf(SourceError);
        }
      }),
    );
  });
});

describe("literals", () => {
  it.each([
    ["int", "+5", 5n],
    ["int", "007", 7n],
    ["int", "9223372036854775807", 2n ** 63n - 1n],
    ["ptr<int>", "nullptr", 0n],
    ["float", "1.", 1],
    ["float", "+.11e12", 0.11e12],
    ["float", "3", 3],
    ["float", "-0.0", -0],
    ["float", "-0", 0],
    ["char", "'''", "'"],
    ["char", "'#'", "#"],
    ["char", String.raw`'\n'`, "\n"],
    ["char", "'😀'", "😀"],
  ])("%s %s", (type, text, value) => {
    expect(parse(`@main { x: ${type} = const ${text}; }`).functions[0].instrs[0].value).toBe(value);
  });

  it("keeps all 64 bits in JSON", () => {
    const json =
      '{"functions": [{"name": "f", "instrs": [{"op": "const", "dest": "x", "type": "int", "value": -9223372036854775807}]}]}';
    expect(parse(json).functions[0].instrs[0].value).toBe(1n - 2n ** 63n);
    expect(formatJson(parse(json))).toContain('"value": -9223372036854775807}');
  });
});

describe("errors", () => {
  it("are all reported, each at its place", () => {
    const source = [
      "@main(n: itn) {",
      "  a: int = const 1",
      "  b: int = ad a a;",
      "  c: int = add a 1;",
      "  d: int = const 0x10;",
      "  e: int = const 9223372036854775808;",
      "  f: int = const 1.5;",
      "  add a a;",
      "  br a .lop;",
      ".loop:",
      ".loop:",
      "  print\u00a0a;",
      "@next {",
    ];
    expect(errorsOf(source.join("\n"))).toEqual([
      '1:10 unknown type "itn"; did you mean "int"?',
      '2:19 expected ";" here',
      '3:12 unknown operation "ad"; did you mean "add"?',
      '4:18 expected a variable (only const takes a literal), found "1"',
      '5:18 expected a decimal number, true, false or one character, found "0x10"',
      "6:3 9223372036854775808 does not fit a signed 64-bit int",
      "7:3 1.5 is a float, not int",
      "8:3 add needs a variable to assign to",
      "9:3 br takes 2 labels, not 1",
      '9:9 unknown label "lop"; did you mean "loop"?',
      '11:1 label "loop" is defined twice',
      '12:8 expected ";", found a non-breaking space (U+00A0)',
      '12:11 expected "}" here',
      '13:8 expected "}" here',
    ]);
  });

  it("name the features that are not supported", () => {
    expect(errorsOf('from "lib.bril" import @f;\nstruct s = { x: int; }\n@main {}')).toEqual([
      "1:1 imports are not supported",
      "2:1 structs are not supported",
    ]);
  });

  it("point into JSON too", () => {
    expect(
      errorsOf(
        '{"functions": [{"name": "main", "instrs": [\n{"op": "print", "args": [1]},\n{"op": "jmp", "labels": ["x"]}]}]}',
      ),
    ).toEqual(["2:26 expected a string", '3:27 unknown label "x"']);
  });
});
