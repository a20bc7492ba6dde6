import { describe, expect, it } from "vitest";
import { thrownBy } from "#testing/bytes";
import { createMachine } from "../src/index.js";
import { run, seal } from "./programs.js";

it.each([
  ["movw $32767 %acc; incw", { acc: -32768, S: true }],
  ["movb $255 %acc; addb $1", { acc: 0, S: false, E: true }],
  ["movb $0 %acc; decb; conv", { acc: 255, S: true }],
  ["movw $0x1234 %acc; conv", { acc: 0x34, S: false }],
  ["movw $-2 %acc; convm", { acc: 0xff, S: false }],
  ["movw $-7 %acc; divw $2", { acc: -3 }],
  ["movw $-7 %acc; modw $2", { acc: -1 }],
  ["movw $-8 %acc; shrw $1", { acc: 0x7ffc }],
  ["movb $2 @x; movw $300 %acc; shlb @x", { acc: 1200, S: true }],
  ["movw $5 @a; notw @a", { acc: -6, words: [-6, 0, 0] }],
  ["movw $1 %acc; cmpw $2", { G: true, L: false, E: false }],
  ["movw $1 %acc; cmpw $-2", { G: false, L: true }],
  ["movb $1 %acc; cmpb $200", { G: true }],
  ["movw $0 %acc; movw $1 @a; movw %acc @b", { E: false }],
  ["movw $0x1234 %acc; movb %acc @x; movb @x %acc", { acc: 0x34 }],
  ["movb $5 %_cpu:counter; :l; incw @a; dbnz :l", { words: [5, 0, 0], E: true }],
  ["pushw $1; pushb $2; straw 1; stwaw 0; pushw $-1; popb %acc", { acc: 255, stack: [1, 1] }],
  ["movw $9 %acc; suba :f; stop; :f; movb $1 %acc; ret", { acc: 9, S: true, sp: 0 }],
  ["movw $0 %acc; movb %_cpu:flags %acc", { acc: 0xc4 }],
  ["movw $16 %_cpu:pc; incw @a; incw @b", { words: [0, 1, 0] }],
  ["movtime $5 @x; :l; cmptime @x; brl :l", { time: expect.closeTo(50, 0), E: true }],
])("runs %s", (main, expected) => {
  expect(run(main)).toMatchObject({ ...expected, stop: { status: "halted" } });
});

it("shifts with the sign, and has fixed spaces, in the original generation", () => {
  const { words, bytes } = run("movw $-8 %acc; shrw $1; movw %acc 12", { version: 2 });
  expect([words.length, words[12], bytes.length]).toEqual([13, -4, 256]);
});

it.each([
  ["StackBlown", "popw @a"],
  ["StackBlown", "ret"],
  ["StackBlown", ":f; suba :f"],
  ["StackBlown", "pushw $1; straw 1"],
  ["DivideByZero", "movw $1 %acc; modw @a"],
  ["SizeMismatch", "movb $1 %acc; addw $1"],
  ["SizeMismatch", "movb $1 %acc; movw %acc @a"],
  ["SizeMismatch", "movw $1 %b1"],
  ["SizeMismatch", "BINB 0x42 0"],
  ["OutOfRange", "incw 3"],
  ["OutOfRange", "datb 7 * 1 2"],
  ["OutOfRange", "movtime $1 5"],
  ["OutOfRange", "movb $1 %acc; shlb $8"],
  ["OutOfRange", "movb $1 %21"],
  ["OutOfRange", "movb $3 %c6; bitset 2 %c0"],
  ["OutOfRange", "bra $100"],
  ["WriteToReadOnly", "movw $1 %b2"],
  ["WriteToReadOnly", "bitset 0 %_cpu:flags"],
  ["OpOverflow", "error 7"],
  ["UnknownError", "error 0"],
  ["UnknownToken", "BINB 0x35"],
])("fails with %s for %s", (code, main) => {
  expect(run(main).stop.fault.code).toBe(code);
});

it("says where a fault is", () => {
  expect(run("movw $1 %acc; divw $0").stop.fault).toEqual({
    code: "DivideByZero",
    pc: 11,
    message: "DivideByZero (error 2) at 0x000b (divw $0): 1 cannot be divided by 0",
  });
});

it("runs only original programs on the original firmware", () => {
  expect(run("", { firmware: "original" }).stop.fault.code).toBe("VersionMismatch");
  expect(run("", { firmware: "original", version: 2 }).stop.status).toBe("halted");
});

it("refuses firmware and bad options", () => {
  expect(thrownBy(() => createMachine(seal(0xe01f, [1]))).code).toBe("unsupported");
  expect(thrownBy(() => run("", { timeLimit: -1 })).name).toBe("OptionError");
  expect(() => run("", { script: [{ time: 0, type: "ir", character: 256 }] })).toThrow(
    "ir: character",
  );
});

describe("events", () => {
  const clap = (time) => ({ time, type: "clap" });
  const pause = (ticks) => `movw $${ticks} %e2; bitset 1 %e1`;
  const counting = [["%60 4 4", "bitclr 2 %60; incw @a; stop"]];

  it("keeps main's accumulator, flags, counter and index module", () => {
    const handlers = [["%60 4 4", "bitclr 2 %60; movb $9 %c6; movb $9 %f3; incb @x; stop"]];
    const main = `movb $2 %c6; movw $7 %acc; cmpw $8; ${pause(2)}; movb %c6 1`;
    const result = run(main, { handlers, script: [clap(5)] });
    expect(result).toMatchObject({ acc: 7, S: true, G: true, counter: 0 });
    expect(result.bytes.slice(0, 2)).toEqual([1, 2]);
  });

  it("handles events during a pause, which ends on time", () => {
    const { words, timeline } = run(pause(50), { handlers: counting, script: [clap(9), clap(3)] });
    expect([words[0], timeline.at(-1)]).toEqual([2, "500 program ends"]);
  });

  it("holds an event back until it is enabled", () => {
    const main = `disable; ${pause(1)}; movw @a @b; enable; movw @a @c`;
    expect(run(main, { handlers: counting, script: [clap(1)] }).words).toEqual([1, 0, 1]);
  });

  it("fires again while the bit stays set", () => {
    const handlers = [["%60 4 4", "incw @a; cmpw $3; brne :more; bitclr 2 %60; :more; stop"]];
    expect(run("", { handlers, script: [clap(0)] }).words[0]).toBe(3);
  });

  it("takes handlers in the table's order, one at a time", () => {
    const handlers = [
      ["%d0 1 1", `bitclr 0 %d0; ${pause(10)}; movw @a @b; incw @c; stop`],
      ...counting,
    ];
    const script = [clap(0), { time: 0, type: "button", button: "triangle" }];
    expect(run("", { handlers, script }).words).toEqual([1, 0, 1]);
  });

  it("watches a register that counts", () => {
    const handlers = [["%e9 255 7", "disable; incw @a; stop"]];
    const { timeline } = run(":l; movw @a %acc; brz :l", { handlers });
    expect(timeline).toEqual(["70 program ends"]);
    expect(run(pause(20), { handlers }).words[0]).toBe(1);
  });
});
