import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeContract } from "#testing/machine-contract";
import * as library from "../src/index.js";

const { assemble, createMachine, decode, memoryHost, suggestEdition } = library;

const source = `L1 ent sp 6
L2 lda 0 5
   csp rdi
   lda 0 6
   mst 0  lvi 0 5  cup 1 L3
   sti i
   lvi 0 6  csp wri  csp wln
   lvi 0 5  ldc i 0  neq i
   tjp L2
   rtn p
L3 lda 0 0
   lvi 0 5
   sqi
   sti i
   rtn i
   mst 0
   cup 0 L1
   stp`;

describeContract({
  library,
  source,
  symbol: "L3",
  faulty: { source: "ldc i 1\nldc i 0\ndvi\nstp\n#start 0", line: 3 },
  input: "3 14\n15 92 0",
  asks: ["read"],
  isCompiled: true,
  depth: 3,
  memory: 6,
  variable: { name: "v5", value: 8 },
});

it("shows each frame's cells, and keeps a cell's kind when it is set", () => {
  const host = memoryHost("3 0");
  const machine = createMachine(assemble(source), host);
  const valuesOf = (frame) =>
    Object.fromEntries(machine.variables(frame).map(({ name, value }) => [name, value]));
  machine.breakpoints.add(machine.labels().get("L3") + 2);
  machine.run();
  expect(machine.frames().map(({ name, line }) => `${name}:${line}`)).toEqual([
    "L3:13",
    "L1:5",
    "start:17",
  ]);
  expect([0, 1, 2].map(valuesOf)).toEqual([
    { result: "?", v5: 3, s0: 3, s1: 8 },
    { result: "?", v5: 3, v6: "?", s0: 6 },
    {},
  ]);
  machine.setVariable("s0", 7);
  machine.setVariable("s0", 5, 1);
  expect(machine.state().frames[0].operands).toEqual(["@5"]);
  expect(() => machine.setVariable("v5", 2 ** 31)).toThrow("an integer of 32 bits");
  machine.run(4);
  expect(valuesOf(0).v5).toBe(49);
});

it("runs an assembly in its own edition, and suspects bytes of it", () => {
  const text = readFileSync(new URL("../examples/arrays.pcd", import.meta.url));
  const { bytes, model, sourceMap } = assemble(text, { edition: "later" });
  expect(createMachine({ bytes, model, sourceMap }).run().status).toBe("halted");
  expect([model, decode(bytes)].map((file) => suggestEdition(file))).toEqual([undefined, "later"]);
});
