import { expect, it } from "vitest";
import { assemble, createMachine } from "../src/index.js";

const assembly = assemble("start: MOV_RI R1, 7\nHALT", { cpu: 2 });

it("has labels and lines at the top level of an assembly", () => {
  expect([...assembly.labels]).toEqual([["start", 0]]);
  expect(assembly.lines).toEqual(assembly.sourceMap.lines);
});

it("runs an assembly that has them nowhere else", () => {
  const { bytes, cpu, labels, lines } = assembly;
  const machine = createMachine({ bytes, cpu, labels, lines, warnings: [] });
  expect([machine.state().cpu, machine.frames()]).toEqual([2, [{ name: "start", pc: 0, line: 1 }]]);
});

it("tells the option onStep what it tells the host's stepped", () => {
  const [alone, beside, stepped] = [[], [], []];
  createMachine(assembly, {}, { onStep: (record) => alone.push(record) }).run();
  const host = { stepped: (record) => stepped.push(record) };
  createMachine(assembly, host, { onStep: (record) => beside.push(record) }).run();
  expect(stepped.map(({ changes }) => changes)).toEqual([{ R1: 7n }, {}]);
  expect([alone, beside]).toEqual([stepped, stepped]);
});
