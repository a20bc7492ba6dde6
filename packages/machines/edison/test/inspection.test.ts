import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectSameBytes, utf8 } from "#testing/bytes";
import { assemble, createMachine } from "../src/index.js";
import { listing, run, stored } from "./programs.js";

const framesOf = (machine) => machine.frames().map(({ name, line }) => `${name} ${line}`);

describe("frames", () => {
  const program = assemble(stored("nested.edasm"));
  const start = (input = program) =>
    createMachine(input, {}, { script: [{ time: 20, type: "clap" }] });
  const NESTED = ["count 12", "event0 17", "nap 10", "main 4"];

  it("are the calls of a handler, on top of those that it has interrupted", () => {
    const machine = start();
    const seen = [];
    while (machine.step().status === "budget") seen.push(framesOf(machine));
    expect(seen).toEqual([
      ["nap 8", "main 4"],
      ["nap 9", "main 4"],
      ["event0 16", "nap 10", "main 4"],
      ["event0 17", "nap 10", "main 4"],
      NESTED,
      ["count 13", "event0 17", "nap 10", "main 4"],
      ["event0 18", "nap 10", "main 4"],
      ["nap 10", "main 4"],
      ["main 5"],
    ]);
  });

  it("are named by their addresses without a source map", () => {
    const machine = start(program.bytes);
    machine.step();
    expect(machine.frames()).toEqual([
      { name: "0x0013", pc: 19 },
      { name: "main", pc: 15 },
    ]);
  });

  it.each([
    ["the cells of a call that has returned", "suba :f; stinc 3; stop; :f; ret"],
    ["a call whose cells were dropped", "suba :f; :f; stdec 3; stinc 3"],
  ])("do not include %s", (_, main) => {
    const { machine, stack } = run(main);
    expect([stack.length, machine.depth()]).toEqual([3, 1]);
  });

  it.each([
    [1, ["event 12", "main 10"]],
    [2, NESTED],
  ])("come back from a stored snapshot of version %i as far as it has them", (version, frames) => {
    const [machine, straight] = [start(), start()];
    machine.restore(stored(`nested.${version}.snapshot`));
    expect(framesOf(machine)).toEqual(frames);
    expect(machine.run()).toEqual(straight.run());
    expectSameBytes(machine.snapshot(), straight.snapshot());
  });

  it("follow the stack pointer and the flag H when those are set", () => {
    const machine = start();
    machine.run(5);
    machine.setRegister("H", false);
    expect(framesOf(machine)).toEqual(["count 12", "nap 17", "main 4"]);
    machine.setRegister("sp", 0);
    machine.setRegister("H", true);
    expect(framesOf(machine)).toEqual(["event 12", "main 12"]);
  });

  it("can be listed, stored and run after any edits of the registers", () => {
    const names = Object.keys(start().registers());
    const edit = fc.tuple(fc.nat(3), fc.constantFrom(...names), fc.oneof(fc.nat(1), fc.nat(40)));
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 12 }), (edits) => {
        const [machine, copy] = [start(), start()];
        for (const [steps, name, value] of edits) {
          machine.run(steps);
          try {
            machine.setRegister(name, value);
          } catch (error) {
            expect(error.name).toBe("OptionError");
          }
        }
        copy.restore(machine.snapshot());
        expect(copy.frames()).toEqual(machine.frames());
        expect(copy.run(500)).toEqual(machine.run(500));
        expectSameBytes(copy.snapshot(), machine.snapshot());
      }),
    );
  });
});

describe("variables", () => {
  const { bytes, sourceMap } = assemble(listing("DATW n 0 1 -2; DATB n 0; DATB s 1 * 7 8; stop"));

  it("come from a source map that is given as an option, and can be set", () => {
    const machine = createMachine(bytes, {}, { sourceMap });
    machine.run(2);
    machine.setVariable("s[1]", 200);
    machine.setVariable("bytes.n", 3);
    expect(machine.variables()).toEqual([
      { name: "bytes.n", value: 3 },
      { name: "s[0]", value: 7 },
      { name: "s[1]", value: 200 },
      { name: "n", value: -2 },
    ]);
    expect(machine.state().bytes).toEqual([3, 7, 200]);
    expect(() => machine.setVariable("s[0]", 256)).toThrow("from -128 to 255");
  });

  it("are refused if they are of another program", () => {
    const other = assemble(listing("stop"));
    expect(() => createMachine(other, {}, { sourceMap })).toThrow("outside the program's 0 bytes");
  });
});

it("gives no line to a fault in an inserted listing", () => {
  const source = listing("enable; INSERT TOKENS more; stop");
  const machine = createMachine(assemble(source, { readFile: () => utf8("error 7") }));
  const { fault } = machine.run();
  expect([fault.code, fault.line]).toEqual(["OpOverflow", undefined]);
  expect(machine.frames()).toEqual([{ name: "main", pc: 11 }]);
});
