import {
  damaged,
  expectExactOrRefused,
  expectSameBytes,
  expectSpansCover,
  hex,
  thrownBy,
} from "#testing/bytes";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  assemble,
  createMachine,
  decode,
  disassemble,
  encode,
  EncodeError,
  OptionError,
  parse,
  toBrb,
} from "../src/index.js";
import { programs } from "./programs.js";
import { run } from "./running.js";

const models = programs({ modern: false, mistakes: 0 }).map(toBrb);

/** A file of one function, `main`, with no parameters and four temps. */
function fileOf(code) {
  const words = hex(code);
  const count = (words.length / 8).toString(16).padStart(2, "0");
  const header = `0100000000000000 6d61696e0a 0000000000000000 0300 ${count}00000000000000 0400000000000000`;
  return Uint8Array.from([...hex(header), ...words]);
}
const CODE_START = 39;

describe("instruction words", () => {
  it.each([
    [{ op: "const", labelled: true, dest: 1, value: -2 }, "0180 0100 feffffff"],
    [
      { op: "lconst", dest: 0, type: "int", value: 2n ** 31n },
      "1300 0000 0000 0000 0000008000000000",
    ],
    [{ op: "lconst", dest: 0, type: "float", value: 3 }, "1300 0000 0200 0000 0000000000000840"],
    [{ op: "lconst", dest: 0, type: "float", value: -1n }, "1300 0000 0200 0000 ffffffffffffffff"],
    [{ op: "sub", dest: 2, args: [0, 1] }, "0400 0200 0000 0100"],
    [{ op: "not", dest: 2, args: [1] }, "0b00 0200 0100 ffff"],
    [{ op: "id", dest: 1, args: [0], type: "ptr<ptr<ptr<bool>>>" }, "1500 0100 0000 0d00"],
    [{ op: "jmp", targets: [1] }, "0e00 0100 0000 0000"],
    [{ op: "br", args: [3], targets: [0, 1] }, "0f00 0300 0000 0100"],
    [{ op: "ret" }, "1100 ffff ffff ffff"],
    [{ op: "ret", args: [2] }, "1100 ffff 0200 ffff"],
    [{ op: "store", args: [1, 2] }, "1900 ffff 0100 0200"],
    [{ op: "call", function: 0, args: [3] }, "1000 ffff 0100 0000 0300 0000 0000 0000"],
    [
      { op: "call", function: 0, args: [3], unused: [0, 7, 0] },
      "1000 ffff 0100 0000 0300 0000 0700 0000",
    ],
    [{ op: "print" }, "1200 0000 0000 0000"],
    [
      { op: "print", types: ["bool", "float"], args: [1, 2] },
      "1200 0200 0100 0100 0200 0200 0000 0000",
    ],
    [{ op: "phi", dest: 0, targets: [1], args: [3] }, "1600 0000 0100 0000 0200 0300 0000 0000"],
  ])("%o is %s", (instruction, code) => {
    const model = {
      functions: [
        {
          name: "main",
          parameters: [],
          returns: "void",
          tempCount: 4,
          instructions: [instruction],
        },
      ],
    };
    expect(decode(fileOf(code))).toEqual(model);
    expectSameBytes(encode(model), fileOf(code));
  });
});

describe("round trips", () => {
  it("model, bytes, text and back", () => {
    fc.assert(
      fc.property(models, (model) => {
        const bytes = encode(model);
        const spans = [];
        expect(decode(bytes, { spans })).toEqual(model);
        expectSpansCover(spans, bytes.length);
        expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
      }),
    );
  });

  it("a damaged file is refused, or it is kept exactly, disassembles and runs", () => {
    fc.assert(
      fc.property(damaged(models.map(encode)), (bytes) => {
        const model = expectExactOrRefused({ decode, encode }, bytes);
        if (!model) return;
        const text = disassemble(model);
        if (text.startsWith("#")) parse(text);
        else expectSameBytes(assemble(text).bytes, bytes);
        try {
          createMachine(model).run(500);
        } catch (error) {
          expect(error).toBeInstanceOf(OptionError);
        }
      }),
    );
  });

  it("keeps temps that are out of order or unused", () => {
    const bytes = fileOf("0100 0200 05000000  1200 0100 0000 0200");
    expect(disassemble(bytes)).toBe(
      "@main {\n  # brb temps: 2 v2 1\n  v2: int = const 5;\n  print v2;\n}\n",
    );
    expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
  });

  it("says when the text cannot rebuild the file", () => {
    const smallLongConstant = fileOf("1300 0000 0000 0000 0100000000000000");
    expect(disassemble(smallLongConstant)).toMatch(/^# .* does not rebuild it exactly/);
  });
});

describe("translation", () => {
  it("numbers variables in the order of the JSON's keys, as fastbrili does", () => {
    const lower = (keys) =>
      toBrb(
        parse(
          `{"functions": [{"name": "main", "instrs": [{${keys}, "op": "not", "type": "bool"}]}]}`,
        ),
      );
    expect(lower('"args": ["a"], "dest": "b"').functions[0].instructions).toEqual([
      { op: "not", dest: 1, args: [0] },
    ]);
    expect(lower('"dest": "b", "args": ["a"]').functions[0].instructions).toEqual([
      { op: "not", dest: 0, args: [1] },
    ]);
  });

  it("recovers the types of a variable that has several", () => {
    const source =
      "@main { a: int = const 1; b: int = add a a; print b; a: bool = const true; print a; }";
    const { bytes, warnings } = assemble(source);
    expect(run(decode(bytes)).output).toBe("2\ntrue\n");
    expect(warnings.map(({ message }) => message)).toEqual([
      '"a" has several types, and BRB prints it as its last one, bool',
    ]);
  });

  it("infers what a pointer points to", () => {
    const source = `@main { n: int = const 2; t: ptr<ptr<float>> = alloc n; p: ptr<float> = load t;
      x: float = load p; x: float = fadd x x; u: ptr<bool> = alloc n; }`;
    expect(disassemble(assemble(source).bytes).match(/(?<=: )\S+/g)).toEqual([
      "int",
      "ptr<ptr<float>>",
      "ptr<float>",
      "float",
      "float",
      "ptr<int>",
    ]);
  });

  it("names everything that BRB cannot encode", () => {
    const source =
      "@main(c: char) {\n speculate;\n x: int = undef;\n y = const 1;\n call @lost;\n}";
    expect(
      thrownBy(() => assemble(source)).diagnostics.map(
        ({ location, message }) => `${location.line}: ${message}`,
      ),
    ).toEqual([
      '1: BRB cannot encode the type "char"',
      '2: BRB cannot encode the operation "speculate"',
      '3: BRB cannot encode the operation "undef"',
      "4: BRB needs a declared type here",
      '5: unknown function "lost"',
    ]);
  });

  it("refuses a function that is too long for 16-bit labels", () => {
    expect(() => assemble(`@main { ${"nop;".repeat(65536)} }`)).toThrow(
      "65535 words of code, not 65536",
    );
  });
});

describe("bad input", () => {
  it.each([
    ["0000 0000 0000 0000", "invalid", 0, "op", "there is no opcode 0"],
    ["ffff 0000 0000 0000", "unsupported", 0, "op", "BRB has no opcode"],
    ["0200 0000 0400 0000", "invalid", 4, "arg", "there is no temp 4"],
    ["1000 ffff 0000 0100", "invalid", 6, "function", "there is no function 1"],
    ["1000 ffff 0100 0000", "truncated", 8, "arg", "needs 2 bytes"],
  ])("%s is refused", (code, kind, offset, field, reason) => {
    expect(thrownBy(() => decode(fileOf(code)))).toMatchObject({
      code: kind,
      offset: CODE_START + offset,
      path: `functions[0].instructions[0].${field}`,
      reason: expect.stringContaining(reason),
    });
  });

  it("refuses a jump into an extension word", () => {
    const bytes = fileOf("1300 0000 0200 0000 0000000000000840  0e00 0100 0000 0000");
    expect(() => decode(bytes)).toThrow("no instruction starts at word 1");
  });

  it("refuses a count before it allocates", () => {
    expect(() => decode(hex(`00286bee00000000 ${"00".repeat(12)}`))).toThrow(
      "4000000000 entries need",
    );
  });

  it.each([
    [{ op: "add", dest: 0, args: [0] }, "args: expected an index below 1, found nothing"],
    [{ op: "not", dest: 0, args: [0, 0] }, "args: not has room for 1, not 2"],
    [{ op: "jmp", targets: [2] }, "targets: expected an index below 2, found 2"],
    [{ op: "const", dest: 0, value: 2 ** 31 }, "value: expected an integer"],
    [{ op: "halt" }, "op: expected one of const"],
  ])("does not encode %o", (instruction, message) => {
    const model = {
      functions: [
        { name: "f", parameters: [], returns: "void", tempCount: 1, instructions: [instruction] },
      ],
    };
    expect(() => encode(model)).toThrow(EncodeError);
    expect(() => encode(model)).toThrow(`in functions[0].instructions[0].${message}`);
  });
});
