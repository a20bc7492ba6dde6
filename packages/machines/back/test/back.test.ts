import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { damaged, expectExactOrRefused, thrownBy, utf8 } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { expectResumable, expectStoredSnapshot } from "#testing/machines";
import { assemble, createMachine, decode, disassemble, encode, memoryHost } from "../src/index.js";
import { encodeName, WORDS } from "../src/opcodes.js";

const example = (name) => readFileSync(new URL(`../examples/${name}`, import.meta.url));
const cell = fc.oneof(
  fc.bigInt(-3n, 9n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.bigInt(2n ** 53n - 3n, 2n ** 53n + 3n),
);
const literal = (value) => `$${BigInt.asUintN(64, value).toString(16)}`;

function run(source, { input, ...options } = {}) {
  const assembly = assemble(source);
  const host = memoryHost(input);
  return { ...createMachine(assembly, host, options).run(), output: host.text() };
}

it("calculates as 64-bit integers do", () => {
  const operators = {
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "/": (a, b) => a / b,
    "%": (a, b) => a % b,
  };
  const property = fc.property(
    cell,
    cell.filter(Boolean),
    fc.constantFrom(...Object.keys(operators)),
    (a, b, operator) => {
      const { output } = run(
        `m [ ${literal(b)} ~b ${literal(a)} 0 @b rot rot drop swap ${operator} dup over . ]`,
      );
      expect(output).toBe(String(BigInt.asIntN(64, operators[operator](a, b))));
    },
  );
  fc.assert(property, { numRuns: 1000 });
});

it.each([
  ["m [ 0 if 65 emit then 66 emit ]", "B"],
  ["m [ 3 3 do 42 emit loop $ff . ]", "255"],
  ["a [ 2 1 send 2 2 send 2 3 send ] e [ ] b [ recv . 2 recv# . . ]", "132"],
  ["m [ 8 alloc ~p 5 @p 1 + write . . @p free @p read . @p free . 0 alloc . ]", "15111"],
])("follows the document in %s", (source, output) => {
  expect(run(source)).toEqual({ status: "halted", output });
});

it("says who waits where in a deadlock", () => {
  expect(run("a [ 1 7 send\nrecv ]\nb [ 3 recv# ]").fault.message).toBe(
    "deadlock: a waits at line 2 for 1 message; b waits at line 3 for 2 messages",
  );
});

it.each([
  [
    "m [ 99 0 do 1 loop ]",
    { maxStack: 50 },
    "line 1, in m (1): the stack has passed its limit of 50 cells",
  ],
  ["m [ 99 0 do 0 1 send loop ]", { maxMessages: 50 }, "more than 50 messages"],
  ["m [ 1 + ]", {}, "it needs 2 values, but the stack has 1"],
  ["m [ 1 1 send ]", {}, "there is no thread 1"],
  ["m [ 0 if 1 ~x then @x ]", {}, "(@x): the variable has no value yet"],
  ["m [ , ]", { input: "x1" }, 'the input has "x1"'],
])("%s is a fault", (source, options, message) => {
  expect(run(source, options).fault.message).toContain(message);
});

it("waits for the rest of a number", () => {
  const chunks = [utf8("4"), undefined, utf8("2"), utf8("\n")];
  const host = { ...memoryHost(), read: () => chunks.shift() };
  const machine = createMachine(assemble("m [ , . ]").bytes, host);
  expect([machine.run(), machine.steps]).toEqual([{ status: "waiting", reason: "input" }, 0]);
  expect([machine.run(), host.text()]).toEqual([{ status: "halted" }, "42"]);
});

it("explores interleavings by seed, each the same every time", () => {
  const totals = () => [1, 2, 3].map((seed) => run(example("race.back"), { seed }).output);
  expect(run(example("race.back")).output).toBe("200\n");
  expect(new Set(totals()).size).toBe(3);
  expect(totals()).toEqual(totals());
});

it.each([
  [": a b ; : b a ;\nm [ a ]", "1:13 recursion is not allowed: a → b → a"],
  [": a nope ; m [ ]", '1:5 unknown word "nope"; did you mean "nop"?'],
  [
    ": a 1 if then ; m [ 1 if a then ]",
    '1:7 "if" cannot be nested, and that of line 1 is still open',
  ],
  ["m [ 1 0 do 1 if loop then ]", '1:17 the "if" of line 1 must be closed first'],
  ["m [ 1 0 do ]", '1:9 "do" has no "loop"'],
  [": a : b ; m [ ]", '1:5 definitions cannot be nested; is the ";" of "a" missing?'],
  ["a [ 1\nb [ 2 ]", '1:3 the thread is not closed with "]", and threads cannot be nested'],
  ["m [ ( oops ]", '1:5 the comment is not closed with ")"'],
  ["m [ 9223372036854775808 ]", "1:5 the number does not fit 64 bits"],
  ["m [ “a” ]", "1:5 unknown word, with a curly quote (U+201C) in it"],
])("refuses %j", (source, expected) => {
  const { diagnostics } = thrownBy(() => assemble(source));
  expect(
    diagnostics.map(({ location, message }) => `${location.line}:${location.column} ${message}`),
  ).toEqual([expected]);
});

it("refuses two long names with one code", () => {
  // 1000 to the 22nd is a multiple of 2 to the 64th, so an earlier letter leaves no trace.
  const tail = "x".repeat(22);
  expect(encodeName(`a${tail}`)).toBe(encodeName(`b${tail}`));
  expect(() => assemble(`m [ 1 ~a${tail} 2 ~b${tail} ]`)).toThrow("have the same code");
});

it("refuses inlining that explodes, even of nothing", () => {
  const words = Array.from({ length: 60 }, (_, at) => `: w${at + 1} w${at} w${at} ;`);
  expect(() => assemble(`: w0 ; ${words.join("")} m [ w60 ]`)).toThrow("past 1000000 words");
});

const instruction = fc.oneof(
  fc.record({ op: fc.constantFrom("push", "push", "push", "~", "@"), operand: cell }),
  fc.record({ op: fc.constantFrom(...WORDS.slice(0, 26)) }),
);
const programs = fc
  .array(fc.array(instruction, { maxLength: 25, size: "max" }), { maxLength: 3 })
  .map((codes) => ({
    threads: codes.map((code, id) => ({
      name: `t${id}`,
      code: [...Array(6).fill({ op: "push", operand: 1n }), ...code],
    })),
  }));

it("round-trips any program, and reads a damaged one exactly or not at all", () => {
  fc.assert(
    fc.property(programs, (program) => void expect(decode(encode(program))).toEqual(program)),
  );
  fc.assert(
    fc.property(
      damaged(programs.map(encode)),
      (bytes) => void expectExactOrRefused({ decode, encode }, bytes),
    ),
  );
});

it("compiles the disassembly of straight code back", () => {
  const isStraight = ({ op }) => !["if", "then", "do", "loop", "@"].includes(op);
  fc.assert(
    fc.property(fc.array(instruction.filter(isStraight)), (code) => {
      const program = { threads: [{ name: "m", code }] };
      expect(assemble(disassemble(program)).model).toEqual(program);
    }),
  );
});

it("runs any program, and goes on the same from a snapshot", () => {
  const property = fc.property(
    programs,
    fc.option(fc.nat(), { nil: undefined, freq: 2 }),
    fc.nat(30),
    (program, seed, cut) => expectResumable(() => createMachine(program, {}, { seed }), cut, 300),
  );
  fc.assert(property, { numRuns: 300 });
});

it.each([
  "m [ 0 3 0 do 1 + loop . ]",
  "m [ $1fffffffffffff 1 + 1 + . ]",
  "m [ 1 + ]",
  "m [ 1 2 3 4 + ]",
  "a [ 1 2 ] b [ + ]",
  "m [ 1 2 over ~a dup ~b @a . @b . ]",
  "m [ $7fffffffffffffff dup ~a @a . ]",
  "m [ 1 2 3 dup ~a ]",
  "a [ 1 dup ] b [ ~x ]",
])("runs %s under any budget as it does in single steps", (source) => {
  const start = () => createMachine(assemble(source).model, {}, { maxStack: 3 });
  const stepped = start();
  for (let budget = 1; budget < 16; budget++) {
    const whole = start();
    expect(whole.run(budget)).toEqual(stepped.run(1));
    expect(whole.snapshot()).toEqual(stepped.snapshot());
  }
});

it("restores a stored snapshot", () => {
  const host = memoryHost();
  expectStoredSnapshot(
    createMachine(assemble(example("pipeline.back")).bytes, host),
    import.meta.url,
    "pipeline.1",
    50,
  ).run();
  expect(host.text()).toBe("1 4 9 16 25 \n");
});

describeWith(["VM_CORPUS"], "the reference's results", () => {
  const {
    programs: cases,
    errors,
    quirks,
  } = JSON.parse(readFileSync(corpusPath("back", "vectors.json")));
  const KEPT =
    /^(emit-unicode|input-eof|variable-(long|across)|memory-byte|operators|redefinition)/;

  it.each([...cases, ...quirks.filter(({ name }) => KEPT.test(name))])(
    "$name",
    ({ source, bytecode, stdin, stdout, exitCode }) => {
      expect(assemble(source).bytes).toEqual(utf8(bytecode));
      expect(assemble(disassemble(utf8(bytecode))).bytes).toEqual(utf8(bytecode));
      const host = memoryHost(stdin);
      const stop = createMachine(utf8(bytecode), host).run();
      expect([stop.status, stop.exitCode ?? 0, host.text()]).toEqual(["halted", exitCode, stdout]);
    },
  );

  it.each(errors)("$name", ({ source, error }) => {
    if (error === "compile") expect(thrownBy(() => assemble(source)).name).toBe("SourceError");
    else expect(run(source).status).toBe("fault");
  });
});
