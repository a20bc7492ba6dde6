import { expect, it } from "vitest";
import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

const { analyze, assemble, createMachine, memoryHost } = library;

describeContract({
  library,
  source: `: twice 2 * ;
reader [ 0 ~progress 5 0 do
  1 , twice send
  recv . 10 emit
loop ]
adder [ 8 alloc ~cell 5 0 do
  recv @progress + dup ~progress
  dup @cell write
  0 swap send
loop ]`,
  symbol: "twice",
  faulty: { source: "main [ 1\n0 / ]", line: 2 },
  options: { seed: 3 },
  input: "12 345 6\n78 9",
  asks: ["read"],
  threads: 2,
  memory: 0x10000,
  variable: { name: "progress", value: -5 },
});

it("prints and halts after a write that has thrown", () => {
  const output = memoryHost();
  const writes = [() => JSON.parse("{"), output.write];
  const machine = createMachine(assemble("main [ 7 . ]"), {
    write: (bytes) => writes.shift()(bytes),
  });
  expect(() => machine.run()).toThrow(SyntaxError);
  expect([machine.run(), output.text(), machine.steps]).toEqual([{ status: "halted" }, "7", 2]);
});

it("lets a waiting thread go on once it is moved past its recv", () => {
  const host = memoryHost();
  const machine = createMachine(assemble("a [ 1 . ] b [ recv 2 . ]"), host);
  expect(machine.threads().map(({ status }) => status)).toEqual(["ready", "waiting"]);
  machine.setRegister("pc", 3, 1);
  expect([machine.run().status, host.text()]).toEqual(["halted", "12"]);
});

it("keeps a word and a variable of one name apart", () => {
  const { symbols } = analyze(": x 1 ; m [ x ~x @x @x ]");
  expect(symbols.map(({ name, kind, uses }) => [name, kind, uses.length])).toEqual([
    ["x", "function", 1],
    ["m", "label", 0],
    ["x", "variable", 2],
  ]);
});
