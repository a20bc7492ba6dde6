import { readFileSync } from "node:fs";
import { assemble, COMPARISONS, OPCODES } from "@vm/nxt-rxe";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { vm } from "#testing/command";
import { scratchFolder } from "#testing/scratch";
import { printf } from "../src/data/printf.js";
import { createMachine } from "../src/index.js";

const bump = assemble(readFileSync(new URL("../examples/bump.rxs", import.meta.url))).named;
const script = [{ time: 2000, sensor: 1, pressed: true }];
const start = (text, options) => createMachine(assemble(text).named, {}, options);

describe("faults", () => {
  it.each([
    ["index n, bytes, 3", "-1 in clump main, word 0 (index n, bytes, 3): index 3 is outside"],
    ["arrinit bytes, 0, 40000", "-5 in clump main, word 0 (arrinit bytes, 0, 40000): the data"],
    ["add n, bytes, n", "the types slong and ubyte[] do not go together"],
    ["sin n, n", "sin needs the enhanced firmware"],
    ["syscall DrawText, n", "DrawText needs a cluster of 4 fields"],
    ["getin n, 4, Type", "there is no input port 4"],
    ["mov n, n", "the code ends here"],
  ])("%s", (code, message) => {
    const { fault } = start(`.data slong n ubyte[] bytes .clump main ${code}`).run();
    expect(fault.message).toContain(message);
  });

  it("restores its own snapshot of a program that is too large for the pool", () => {
    const source = `.data\n  ubyte[] large = {${Array(40_000).fill(7)}}\n.clump main\n  stop 0\n`;
    const { bytes } = assemble(source);
    const [brick, other] = [createMachine(bytes), createMachine(bytes)];
    const stop = brick.run();
    expect(stop).toMatchObject({ status: "fault", fault: { code: "memory" } });
    other.restore(brick.snapshot());
    expect(other.run()).toEqual(stop);
    expect(other.state().poolUsed).toBe(brick.state().poolUsed);
  });

  it("does not load a program in which nothing starts", () => {
    expect(start(".clump a after 1 stop none").run().fault).toEqual({
      code: "file",
      pc: 0,
      message: "File error -3: no clump runs at the start",
    });
  });

  it("names what is wrong in a script", () => {
    expect(() => createMachine(bump, {}, { script: [{ time: 0, sensor: 5 }] })).toThrow(
      "script[0]: sensor must be an integer from 1 to 4",
    );
  });
});

it("gives each clump twenty instructions in turn", () => {
  const clump = (name) => `.clump task_${name} top: add ${name}, ${name}, 1 jmp top`;
  const brick = start(`.data slong a slong b ${clump("a")} ${clump("b")}`);
  brick.run(50);
  expect(brick.registers()).toEqual({ a: 15, b: 10 });
});

it("runs nbc's conditions under any budget as it does in single steps", () => {
  const source = `.data slong n slong left slong right ubyte holds .clump main
    jmp inside
    top: mov left, n
    inside: set right, 3  cmp.lt holds, left, right  mov right, holds  brtst.eq done, holds
    add n, n, 1  jmp top
    done: stop none`;
  const stepped = start(source);
  for (let budget = 1; budget < 32; budget++) {
    const whole = start(source);
    expect(whole.run(budget)).toEqual(stepped.run(1));
    expect(whole.snapshot()).toEqual(stepped.snapshot());
  }
  expect(stepped.registers()).toEqual({ n: 3, left: 3, right: 0, holds: 0 });
  expect(stepped.steps).toBe(27);
});

it("compares with a constant in one go as it does in single steps", () => {
  const type = fc.constantFrom("ubyte", "sword", "ulong", "slong");
  const edge = fc.constantFrom(0, 1, 2, 255, 0x7fff, 0x8000, 0xfffe, 0xffff);
  const value = fc.oneof(edge, fc.constantFrom(-1, -2, -(2 ** 31), 2 ** 31 - 1));
  const cases = fc.tuple(type, type, fc.constantFrom(...COMPARISONS), value, edge);
  const property = fc.property(cases, ([own, other, compare, number, constant]) => {
    const source = `.data ${own} n ${own} left ${other} right ubyte holds .clump main
      mov n, ${number}  mov left, n  set right, ${constant}  cmp.${compare} holds, left, right
      mov right, holds  brtst.eq done, holds  set n, 9  done: stop none`;
    const [whole, stepped] = [0, 1].map(() => start(source, { firmware: "enhanced" }));
    whole.run();
    while (stepped.step().status !== "halted");
    expect([whole.steps, whole.registers()]).toEqual([stepped.steps, stepped.registers()]);
  });
  fc.assert(property, { numRuns: 400 });
});

it("waits for an hour in two steps, while a ramp ends at its limit", () => {
  const brick = start(`.clump main
    setout 0, Speed, 80, Mode, 1, TachLimit, 500, RunState, 0x10, Flags, 7
    wait none, 3600000 stop none`);
  brick.runUntil(100);
  expect(brick.state().motors[0].power).toBeLessThan(20);
  expect(brick.run()).toEqual({ status: "halted" });
  expect(brick.state()).toMatchObject({ time: 3600000, motors: [{ degrees: 500 }, {}, {}] });
  expect(brick.steps).toBe(3);
});

it.each([
  ["%5.1f|%%", 0.25, "  0.2|%"],
  ["%+04d", 7, "+007"],
  ["%#X", -1, "0XFFFFFFFF"],
  ["%.6g", 1e13, "1e+13"],
  ["%g", 0.0001, "0.0001"],
  ["%.2e", 1234.5, "1.23e+03"],
])("prints %s as C does", (format, value, text) => {
  expect(printf(format, value)).toBe(text);
});

describe("generated programs", () => {
  const { dataspace } = assemble(`.data
    ubyte a = 200  sbyte b = -2  uword c = 3  sword d = 1  ulong e = 4000000000  slong f = -7
    float g = 1.5  mutex m  ubyte[] s = "a%d"  sword[] w = {1, -2}  ubyte[][] t = {"x", ""}
    {sword, ubyte, ubyte[], ulong, ubyte} k = {0, 1, "f.txt", 9}  {sbyte, ubyte[], uword, uword, ubyte[]} io
    {sbyte, {sword, sword}, {sword, sword}, ulong} p  {float, ubyte[]}[] r = {{1, "q"}}`).named;
  const variable = fc.constantFrom(...dataspace.map(({ name }) => name), ..."abcdef", "none");
  const operand = (kind) =>
    ({ data: variable, jump: fc.constant("top"), syscall: fc.nat(99) })[kind] ?? fc.nat(2);
  const instruction = fc.constantFrom(...OPCODES.values()).chain((opcode) =>
    fc.record({
      op: fc.constant(opcode.name),
      compare: opcode.compares ? fc.constantFrom(...COMPARISONS) : fc.constant(undefined),
      args: fc.tuple(...[...opcode.operands, ...opcode.repeated].map(operand)),
    }),
  );
  const build = (codes) => ({
    version: 5,
    dataspace,
    clumps: codes.map((code) => ({
      code: [
        { label: "top", op: "add", args: ["f", "f", "d"] },
        ...code,
        { op: "jmp", args: ["top"] },
      ],
    })),
  });
  const load = (codes) =>
    createMachine(build(codes), {}, { firmware: "enhanced", instructionsPerMillisecond: 7 });
  // Most generated instructions have the wrong types, and would end a run at once.
  const sound = instruction.filter((each) => load([[each]]).run(3).status !== "fault");

  it("end in a stop reason, whatever the instruction", () => {
    const property = fc.property(instruction, (each) => {
      expect(load([[each]]).run(20).status).toMatch(/halted|fault|budget/);
    });
    fc.assert(property, { numRuns: 1500 });
  });

  it("run the same in one go as in single steps with a snapshot between", () => {
    const codes = fc.array(fc.array(sound, { maxLength: 5 }), { minLength: 1, maxLength: 3 });
    const property = fc.property(codes, fc.nat(150), (code, cut) => {
      const [whole, first, second] = [load(code), load(code), load(code)];
      const stop = whole.run(200);
      for (let step = 0; step < cut; step++) first.step();
      second.restore(first.snapshot());
      expect(second.run(200 - second.steps)).toEqual(stop);
      expect(second.snapshot()).toEqual(whole.snapshot());
    });
    fc.assert(property, { numRuns: 60 });
  });

  it("give the same integers as the general path, which arrays take", () => {
    const types = ["ubyte", "sbyte", "uword", "sword", "ulong", "slong"];
    const ops = ["add", "sub", "mul", "div", "mod", "and", "xor", "cmp.lt", "cmp.ge"];
    const value = fc.oneof(fc.integer(), fc.integer({ min: -2, max: 2 }));
    const type = fc.constantFrom(...types);
    const property = fc.property(
      fc.constantFrom(...ops),
      type,
      type,
      type,
      value,
      value,
      (op, x, y, z, a, b) => {
        const brick =
          start(`.data ${x} a ${y} b ${z} fast ${x}[] list ${z}[] results ${z} slow .clump main
        mov a, ${a} mov b, ${b} ${op} fast, a, b
        arrbuild list, a ${op} results, list, b index slow, results, none stop none`);
        expect(brick.run()).toEqual({ status: "halted" });
        expect(brick.registers().fast).toBe(brick.registers().slow);
      },
    );
    fc.assert(property, { numRuns: 400 });
  });
});

it("restores a stored snapshot", () => {
  const brick = createMachine(bump, {}, { script });
  brick.restore(readFileSync(new URL("stored/bump.1.snapshot", import.meta.url)));
  expect(brick.time).toBe(1000);
  brick.run();
  expect(brick.registers()["label.text"]).toBe('"900 degrees"');
});

it.each([1, 2])("restores open files and a connection from a snapshot of version %i", (version) => {
  const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));
  const brick = start(stored("files.rxs"), { firmware: "enhanced" });
  brick.meet({ name: "slave", receive: () => undefined });
  brick.restore(stored(`files.${version}.snapshot`));
  expect(brick.run()).toEqual({ status: "halted" });
  expect(Buffer.from(brick.files().get("out.dat")).toString()).toBe("wxyz");
  expect(brick.registers()["search.name"]).toMatch(/^\[99,46,116,120,116,0/);
  expect(brick.registers()["link.status"]).toBe(0);
});

it.each([
  ["standard", 47],
  ["enhanced", 99],
])("has every system call of the %s firmware", (firmware, last) => {
  const isMissing = (id) => {
    const { fault } = start(`.data ubyte n .clump main syscall ${id}, n stop none`, {
      firmware,
    }).run();
    return fault?.code === "instruction";
  };
  // CommBTRead is a File error on a real brick too.
  expect([...Array(last + 2).keys()].filter(isMissing)).toEqual([0x1e, last + 1]);
});

describe("vm run --files", () => {
  const [source, flash] = [scratchFolder(), scratchFolder()];

  it("keeps a guest's names in the folder, and a user's files whatever the guest deletes", () => {
    flash.write("keep.txt", "mine");
    const program = source.write(
      "a.rxs",
      `.data {uword, ubyte handle, ubyte[] text, ulong} file = {0, 0, "../up.txt", 2}
       {uword, ubyte[]} gone = {0, "KEEP.txt"}
       .clump main syscall FileOpenWrite, file  mov file.text, "hi"  syscall FileWrite, file
       syscall FileDelete, gone  stop gone.0  stop none`,
    );
    expect(vm(["run", program, "--files", flash.folder])).toMatchObject({ status: 0, stderr: "" });
    expect(readFileSync(flash.path("%2e.%2fup.txt"), "utf8")).toBe("hi");
    expect(readFileSync(flash.path("keep.txt"), "utf8")).toBe("mine");
  });
});
