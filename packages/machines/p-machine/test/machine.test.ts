import { readFileSync } from "node:fs";
import { crc32, DecodeError } from "@vm/binary";
import { memoryHost } from "@vm/machine";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { damaged, expectSameBytes, hex, utf8 } from "#testing/bytes";
import { assemble, createMachine, MNEMONICS, PROCEDURES } from "../src/index.js";
import { example, executables, run } from "./programs.js";

const comparisons = (left, right) =>
  ["equ", "neq", "grt", "geq", "les", "leq"]
    .map((op) => `ldc ${left} ldc ${right} ${op} ${left[0]}`)
    .join(" ");
const LESS = "false true false false true true";

/** Statements, and the operands that they leave. */
const EFFECTS = [
  ["ldc i 7 ldc i -2 adi ldc i 7 ldc i -2 sbi ldc i 7 ldc i -2 mpi", "5 9 -14"],
  ["ldc i -7 ldc i 2 dvi ldc i -7 ldc i 2 mod ldc i 7 ldc i -2 mod", "-3 -1 1"],
  ["ldc i 3 ngi ldc i -3 abi ldc i -3 sqi ldc i 0 ngi", "-3 3 9 0"],
  ["ldc i 2147483647 inc i ldc i 2147483647 sqi", "-2147483648 1"],
  ["ldc i -2147483648 ldc i -1 dvi", "-2147483648"],
  ["ldc c 'b' dec c ldc b 0 inc b ldc a 5 inc a", "'a' true @6"],
  ["ldc r 3 ldc r .5 adr ldc r 3 ldc r .5 sbr ldc r 3 ldc r .5 mpr", "3.5 2.5 1.5"],
  ["ldc r 3 ldc r .5 dvr ldc r 3 ngr ldc r -3 abr ldc r 1.5 sqr", "6.0 -3.0 3.0 2.25"],
  [
    "ldc b 1 ldc b 0 ior ldc b 1 ldc b 0 and ldc b 1 ldc b 1 xor ldc b 0 not",
    "true false false true",
  ],
  [comparisons("i -1", "i 2"), LESS],
  [comparisons("c 'a'", "c 'a'"), "true false false true false true"],
  [comparisons("r 2.5", "r 2"), "false true true true false false"],
  [comparisons("s 'ab'", "s 'abc'"), LESS],
  [comparisons("t [1]", "t [1, 63]"), LESS],
  [comparisons("t [1]", "t [2]"), "false true false false false false"],
  ["ldc r 1 ldc r 2 les x ldc i 2 ldc i 2 equ x", "true true"],
  ["ldc t [1..3] ldc t [3, 63] uni ldc t [1..3] ldc t [3, 63] int", "[1..3, 63] [3]"],
  ["ldc t [1..3] ldc t [3, 63] dif ldc t [1..62] cmp ldc i 32 sgs", "[1, 2] [0, 63] [32]"],
  ["ldc i 63 ldc t [63] inn ldc i 31 ldc t [63] inn ldc i -1 ldc t [63] inn", "true false false"],
  ["ujp L1 ldc i 1 L1 ldc i 2", "2"],
  ["ldc i 1 xjp L1 L1 ldc i 10 ldc i 11", "11"],
  ["ldc b 0 fjp L1 ldc i 1 L1 ldc b 1 fjp L2 ldc i 2 L2", "2"],
  ["ldc b 0 tjp L1 ldc i 1 L1 ldc b 1 tjp L2 ldc i 2 L2", "1"],
  ["ldc i 1 ldc i 2 flt ldc i 3 ldc i 4 flo", "1 2.0 3.0 4"],
  ["ldc r -2.7 trc ldc r -2.5 rnd ldc r 2.5 rnd ldc r 0.49999999999999994 rnd", "-2 -3 3 0"],
  ["ldc i 65 chr ldc c 'a' ord ldc b 1 ord", "'A' 97 1"],
  ["ent sp 6 lda 0 6 ldc t [9] sti t lda 0 6 ldi t lvs 0 6", "[9] [9]"],
  ["ent sp 5 lda 0 5 ldc i 8 sti i lva 0 5 lvb 0 5 lvc 0 5 lvi 0 5 lvr 0 5", "8 8 8 8 8"],
  ["ent sp 5 lvi 0 5 inc i lvr 0 5 ldc r 1 adr lvs 0 5 cmp", "1 1.0 [0..63]"],
  ["lda 0 10 ldc i -2 ixa 3", "@4"],
  ["ldc r 9 csp sqt ldc r 1 csp ln ldc r 0 csp exp", "3.0 0.0 1.0"],
  ["ldc i 9 mst 0 ldc i 4 cup 1 L1 stp L1 ent sp 6 lda 0 0 lvi 0 5 sti i rtn i", "9 4"],
  ["ldc i 9 mst 0 cup 0 L1 stp L1 ent sp 6 rtn p", "9"],
];

/** Statements, their input and their output. */
const TRANSFERS = [
  ["ldc i -42 csp wri ldc i 42 ldc i 4 csp wri ldc i 123 ldc i 1 csp wri", "", "-42  42123"],
  ["lda 0 1 ldc i 42 ldc i 3 csp wri lda 0 1 ldc i 7 csp wri lda 0 1 csp wln", "", " 427\n"],
  ["ldc b 1 ldc i 5 csp wrb ldc c 'x' csp wrc ldc c 'y' csp wrs", "", " truexy"],
  ["lda 0 1 ldc s 'ab' csp wrs ldc s 'né' ldc i 3 csp wrs", "", "ab né"],
  ["lda 0 1 ldc r 3.14159 ldc i 6 ldc i 2 csp wrf ldc r 2 ldc i 4 csp wrf", "", "  3.14 2.0"],
  ["ldc r -1.5e-7 csp wrf", "", "-0.00000015"],
  ["ldc r 1e21 ldc i 0 ldc i 1 csp wrf", "", "1000000000000000000000.0"],
  ["ldc r 1234.5 ldc i 10 ldc i 2 csp wre ldc r 1e-100 csp wre", "", "  1.23e+031.0e-100"],
  [
    "ent sp 5 lda 0 5 csp rdi lvi 0 5 csp wri lda 0 5 csp rdc lvc 0 5 csp wrc",
    "\ufeff \r\n-12+",
    "-12+",
  ],
  ["ent sp 5 csp rln lda 0 1 lda 0 5 csp rdr lvr 0 5 csp wrf", "skip\r\n2.5e1", "25.0"],
  [
    "ent sp 5 lda 0 5 csp rdb lvb 0 5 csp wrb lda 0 5 csp rdc lvc 0 5 csp wri",
    "TRUE\r\n",
    "true10",
  ],
];

it.each(EFFECTS)("%s leaves %s", (text, stack) => {
  expect(run(text)).toMatchObject({ stop: { status: "halted" }, stack });
});

it.each(TRANSFERS)("%s turns %j into %j", (text, input, output) => {
  expect(run(text, { input })).toMatchObject({ stop: { status: "halted" }, output, stack: "" });
});

it("has a case above for every instruction and standard procedure", () => {
  const words = [...EFFECTS, ...TRANSFERS].flatMap(([text]) => text.split(" "));
  const names = [...MNEMONICS.classic, ...PROCEDURES.classic];
  expect(names.filter((name) => !words.includes(name))).toEqual([]);
});

it("has the variants as options", () => {
  expect(run("ldc i 2 lda 0 10 ixa 3", { addressOnTop: true }).stack).toBe("@16");
  expect(run("ldc i 3 xjp 1 ldc i 10 ldc i 11", { absoluteXjp: true }).stack).toBe("11");
  expect(run("ldc b 1 ldc b 0", { booleans: "inline" }).stack).toBe("true false");
  const later = "ent sp 5 lda 0 5 ldc t [1..4] sti t lvt 0 5 csp wrt csp wln";
  expect(run(later, { edition: "later" }).output).toBe("[1..4]\n");
});

it.each([
  ["factorial", "10! = 3628800\n"],
  ["nested", "30\n630\n"],
  ["arrays", "  49  36  25  16   9   4   1   0\n"],
  ["sets", "  2  3  5  7 11 13 17 19 23 29 31 37 41 43 47 53 59 61\n"],
  [
    "reals",
    "1   1.00000   1.218e+01\n2   1.41421   1.484e+02\n3   1.73205   1.808e+03\n4   2.00000   2.203e+04\n",
  ],
])("runs the example %s from its file", (name, output) => {
  const host = memoryHost("10");
  const stop = createMachine(assemble(example(name)).bytes, host, { strict: true }).run();
  expect([stop.status, host.text()]).toEqual(["halted", output]);
});

describe("a fault", () => {
  it.each([
    ["|#instruction 99 0 0", "undefined-opcode", "undefined opcode 99 (0x63)"],
    ["ldc i 7 ldc i 0|dvi", "division-by-zero", "the dividend is 7"],
    ["ldc i 7 ldc i 0|mod", "division-by-zero", "the dividend is 7"],
    ["ldc r 7 ldc r -0.0|dvr", "division-by-zero", "the dividend is 7.0"],
    ["|L1 ldc i 1 ujp L1", "stack-overflow", "1025 cells are needed, of 1024"],
    ["|ent ep 1024", "stack-overflow", "1025 cells"],
    ["|L1 mst 0 cup 0 L1", "stack-overflow", "(in L1, called 204 times from line 2)"],
    ["ent sp 9 ldc i 1|adi", "stack-underflow", "needs 2 operands, but finds 1"],
    ["|lvi 0 1024", "address-out-of-range", "address 1024 is out of range"],
    ["ldc a -1 ldc i 1|sti i", "address-out-of-range", "address -1"],
    ["lda 0 5 ldc i 1073741824|ixa 4", "address-out-of-range", "address 4294967301"],
    ["ldc i 5|xjp 0", "pc-out-of-range", "no instruction 5"],
    ["ldc r 1 ldc i 2|adr", "type-mismatch", "found the integer 2; flt or flo converts it"],
    ["ent sp 5 lvr 0 5|csp rdr", "type-mismatch", "expected an address from lda"],
    ["mst 0 ldc i 1|adi", "type-mismatch", "the mark of a call"],
    ["mst 0 ldc i 1|cup 2 0", "bad-frame", "it says 2 argument cells, but finds 1"],
    ["|cup 0 0", "bad-frame", "a call begins with mst"],
    ["|rtn p", "bad-frame", "no call to return from"],
    ["mst 0 cup 0 L1 L1 lda 0 2 ldc i 9 sti i|rtn p", "bad-frame", "offset 2 holds the integer 9"],
    ["ldc i 64|sgs", "value-out-of-range", "from 0 to 63"],
    ["ldc r 3e9|trc", "value-out-of-range", "but is 3000000000"],
    ["ldc r -1|csp sqt", "value-out-of-range", "-1.0 has no square root"],
    ["|#instruction 50 3 0", "bad-operand", "integers have nothing at 0"],
    ["|#instruction 1 0 15", "bad-operand", "no standard procedure 15"],
    ["ldc i 1 ldc i 2|csp wln", "bad-operand", "the stack holds 1 2"],
    ["lda 0 5|csp rdi", "bad-input", "the input has ended"],
  ])("in %j has its line", (text, code, reason) => {
    const { fault } = run(text).stop;
    expect(fault).toMatchObject({ code, message: expect.stringContaining(reason) });
    expect(fault.message).toMatch(/^line 2, /);
  });

  it.each([
    ["ent sp 5 lvi 0 5 ngi", "unset-value"],
    ["ent sp 5 lvi 0 6", "address-out-of-range"],
    ["mst 0 cup 0 L1 L1 lvi 1 0", "bad-frame"],
    ["mst 0 cup 0 L1 stp L1 rtn i", "unset-value"],
  ])("in %j needs the option strict", (text, code) => {
    expect(run(text).stop.status).toBe("halted");
    expect(run(text, { strict: true }).stop.fault.code).toBe(code);
  });

  it("leaves the operands and the pc where they were", () => {
    const { machine, stack } = run("ldc i 7 ldc i 0 dvi");
    expect([machine.pc, machine.steps, stack]).toEqual([2, 3, "7 0"]);
  });

  it("names the instruction where there is no source", () => {
    expect(createMachine(assemble("ldc i 1").bytes).run().fault.message).toBe(
      'instruction 0, "ldc i 1": the program goes on past its end; it needs stp',
    );
    expect(createMachine(assemble("#start -2 stp").bytes).run().fault.message).toBe(
      "the program starts at instruction -2, but they are 0 to 0",
    );
  });
});

it("waits for input that comes a byte at a time, and counts no step for it", () => {
  const [queue, host] = [[], memoryHost()];
  const machine = createMachine(assemble(example("factorial")), {
    ...host,
    read: () => queue.shift(),
  });
  for (const character of " 12\n") {
    expect([machine.run(), machine.steps]).toEqual([{ status: "waiting", reason: "input" }, 5]);
    queue.push(utf8(character));
  }
  expect([machine.run().status, host.text()]).toEqual(["halted", "12! = 479001600\n"]);
});

it("shows its frames and its memory", () => {
  const machine = createMachine(assemble(example("nested")));
  machine.breakpoints.add(machine.labels().get("L00003"));
  expect(machine.run().status).toBe("breakpoint");
  const { frames } = machine.state();
  expect(frames.map(({ mp, mark, variables }) => [mp, mark.staticLink, variables[5]])).toEqual([
    [0, "@0", "30"],
    [6, "@0", "10"],
    [12, "@6", "3"],
    [18, "@6", "2"],
    [24, "@6", "1"],
    [30, "@6", "0"],
  ]);
  expectSameBytes(machine.readMemory(5, 8), hex("1e00000000000000"));
});

describe("snapshots", () => {
  const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
  const load = (host?) => createMachine(assemble(stored("kinds.pcd")), host);

  it("of version 1 still open", () => {
    const host = memoryHost();
    const machine = load(host);
    machine.restore(stored("kinds.1.snapshot"));
    expect([machine.run().status, host.text()]).toEqual(["halted", "2.5 text true 12 34\n"]);
  });

  it("continue the same, whatever the code", () => {
    const examples = fc.constantFrom("nested", "sets").map((name) => assemble(example(name)));
    fc.assert(
      fc.property(fc.oneof(executables, examples), fc.nat(40), (program, steps) => {
        const [first, second] = [createMachine(program), createMachine(program)];
        first.run(steps);
        second.run(100);
        second.restore(first.snapshot());
        expect(second.run(300)).toEqual(first.run(300));
        expect(second.state()).toEqual(first.state());
        expectSameBytes(second.snapshot(), first.snapshot());
      }),
    );
  });

  it("are refused, or are safe to run, whatever their state says", () => {
    fc.assert(
      fc.property(damaged(fc.constant(stored("kinds.1.snapshot"))), (bytes) => {
        const end = bytes.length - 4;
        if (end > 0) Buffer.from(bytes.buffer).writeUInt32LE(crc32(bytes.subarray(0, end)), end);
        const machine = load();
        try {
          machine.restore(bytes);
        } catch (error) {
          expect(error).toBeInstanceOf(DecodeError);
        }
        expect(["halted", "fault", "budget"]).toContain(machine.run(100).status);
      }),
    );
  });
});

it("stops for a reason on any instruction with any operands under it", () => {
  const literals = [
    "i 0",
    "i -1",
    "i 2147483647",
    "r 1e308",
    "r -0.0",
    "a 3",
    "c 'x'",
    "s 'ab'",
    "t [1]",
  ];
  const operands = fc.array(fc.constantFrom(...literals), { maxLength: 4 });
  const opcodes = fc.oneof(fc.nat(61), fc.constant(1));
  fc.assert(
    fc.property(operands, opcodes, fc.nat(9), fc.nat(16), (pushed, opcode, p, q) => {
      const loads = pushed.map((literal) => `ldc ${literal} `).join("");
      const text = `${loads} #instruction ${opcode} ${p} ${q}`;
      const { machine, stop } = run(text, { edition: "later", input: "1 x", stackSize: 16 });
      expect(["halted", "fault", "budget"]).toContain(stop.status);
      machine.restore(machine.snapshot());
      expect(machine.readMemory(0, 1000)).toHaveLength(128);
    }),
  );
});
