import { expect, it } from "vitest";
import { assemble, createMachine } from "../src/index.js";

it("still has an assembly's lines, the option lines, and the host's action", () => {
  const { bytes, lines } = assemble(".nodes 1\n.standard\n.constants\nmove 1, r0");
  const actions = [];
  const machine = createMachine(bytes, { action: (fact) => actions.push(fact) }, { lines });
  expect(machine.locate(machine.pc).line).toBe(4);
  machine.addFact(0, "write-string", ["hi"]);
  expect(actions).toEqual([{ node: 0, predicate: "write-string", fields: ["hi"], count: 1 }]);
});
