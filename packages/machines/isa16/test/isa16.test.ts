import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectExactOrRefused, thrownBy, utf8 } from "#testing/bytes";
import { vm } from "#testing/command";
import { corpusPath, describeWith } from "#testing/conformance";
import { expectResumable, expectStoredSnapshot } from "#testing/machines";
import {
  assemble,
  createMachine,
  decode,
  disassemble,
  encode,
  memoryHost,
  plotAccesses,
} from "../src/index.js";

const factorial = assemble(readFileSync(new URL("../examples/factorial.asm", import.meta.url)));
const word = fc.oneof(
  fc.nat(0xffff),
  fc.nat(20 * 2048).map((bits) => bits & 0xf83f),
);
const files = fc
  .array(word, { minLength: 1, maxLength: 30 })
  .map((words) => utf8(words.map((each) => `${each.toString(2).padStart(16, "0")}\n`).join("")));

it("turns any words into source and back", () => {
  fc.assert(
    fc.property(files, (bytes) => {
      expect(encode(decode(bytes))).toEqual(bytes);
      expect(assemble(disassemble(bytes)).bytes).toEqual(bytes);
    }),
  );
});

it("keeps how a file was saved until it is edited", () => {
  const saved = utf8("\ufeff1001100000000000 \r\n\r\n");
  expect(encode(decode(saved))).toEqual(saved);
  expect(encode({ ...decode(saved), code: [{ op: "jmp", operands: [1] }] })).toEqual(
    utf8("0111100000000001\n"),
  );
  expect(() => decode(utf8("1001100000000000\n10011\n"))).toThrow(
    "offset 0x11, in line 2: expected 16 bits, found 5",
  );
  fc.assert(
    fc.property(damaged(files), (bytes) => void expectExactOrRefused({ decode, encode }, bytes)),
  );
});

it("runs any words, and goes on the same from a snapshot", () => {
  fc.assert(
    fc.property(files, fc.nat(50), (bytes, cut) =>
      expectResumable(() => createMachine(bytes), cut, 300),
    ),
  );
});

it("restores a stored snapshot", () => {
  const machine = expectStoredSnapshot(
    createMachine(factorial.bytes),
    import.meta.url,
    "factorial.1",
    10,
  );
  machine.run();
  expect(machine.state().memory[9]).toBe(5040);
});

it.each([
  ["a: hlt\na: hlt", '"a" is already a label'],
  ["a :hlt", "no space may come before a label's colon"],
  ["a:\nhlt", "expected an instruction after the label, found nothing"],
  ["add R1, R2, R3\nhlt", 'found ","; only spaces go between operands'],
  ["mov R1 “5”\nhlt", "a curly quote (U+201C)"],
  ["mov R1 $–5\nhlt", "has a typographic dash"],
  ["MOV R1 $5\nhlt", 'unknown instruction "MOV"; did you mean "mov"?'],
  [`var x\n${"mov R0 R0\n".repeat(255)}hlt`, ":1:5: error: this does not fit"],
])("refuses %j", (source, message) => {
  expect(() => assemble(source)).toThrow(message);
});

it("names the line of a fault", () => {
  const { bytes, sourceMap } = assemble("mov\u00a0R1 $1\n\ndiv R1 R2\nhlt");
  expect(createMachine(bytes, {}, { sourceMap }).run().fault).toEqual({
    code: "division-by-zero",
    pc: 1,
    line: 3,
    message: "line 3 (div R1 R2): division by zero: R2 is 0",
  });
});

it("plots each access", () => {
  const accesses = [];
  createMachine(factorial.bytes, { access: (access) => accesses.push(access) }).run();
  expect(accesses[5]).toEqual({ cycle: 4, address: 9, kind: "store" });
  expect(plotAccesses(accesses).match(/<circle/g)).toHaveLength(34 + 6 + 3);
});

describeWith(["VM_CORPUS"], "the course's tests", () => {
  const read = (name) => readFileSync(corpusPath("isa16", name));
  const graded = (text) =>
    String(Buffer.from(text))
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  const { programs, errors } = JSON.parse(read("manifest.json"));

  it.each(programs)("$name", ({ source, binary, trace, steps }) => {
    expect(graded(assemble(read(source)).bytes)).toEqual(graded(read(binary)));
    expect(disassemble(read(binary))).not.toContain(".word");
    const host = memoryHost();
    const machine = createMachine(read(binary), host);
    expect([machine.run(), machine.steps]).toEqual([{ status: "halted" }, steps]);
    expect(graded(host.bytes())).toEqual(graded(read(trace)));
  });

  it("stands in for both tools on standard input", () => {
    const [{ source, trace }] = programs;
    const input = vm(["asm", "-s", "isa16", "-"], { input: read(source) }).bytes;
    expect(graded(vm(["run", "-"], { input }).stdout)).toEqual(graded(read(trace)));
  });

  const MESSAGES = {
    "wrong-syntax": "wrong operands",
    "hlt-not-last": "hlt is not the last",
    "undefined-variable": "unknown variable",
    "unknown-mnemonic": "unknown instruction",
    "undefined-label": "unknown label",
    "missing-hlt": "missing hlt",
    "illegal-flags": "illegal use of FLAGS",
    "illegal-immediate": "illegal immediate",
    "label-as-variable": "is used as a variable",
    "variable-as-label": "is used as a label",
    "variable-not-at-start": "variable declared after",
    "unknown-register": "unknown register",
  };
  it.each(errors)("$name is $kind", ({ source, kind, line }) => {
    const { diagnostics } = thrownBy(() => assemble(read(source)));
    expect(diagnostics).toMatchObject([
      { message: expect.stringContaining(MESSAGES[kind]), location: line ? { line } : {} },
    ]);
  });
});
