import { readFileSync } from "node:fs";
import { memoryHost } from "@vm/machine";
import { expect, it } from "vitest";
import { expectSameBytes, expectSpansCover, thrownBy } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { assemble, createMachine, decode, disassemble, encode } from "../src/index.js";

describeWith(["VM_CORPUS"], "programs of the Meld compiler", () => {
  const read = (path) => readFileSync(corpusPath("meld", path));
  const { cases } = JSON.parse(read("manifest.json").toString());

  it.each(cases)("$name comes back exactly, from its model and from its source", ({ bytecode }) => {
    const [bytes, spans] = [read(bytecode), []];
    expectSameBytes(encode(decode(bytes, { spans })), bytes);
    expectSpansCover(spans, bytes.length);
    expectSameBytes(assemble(disassemble(bytes)).bytes, bytes);
  });

  it.each(cases)(
    "$name gives the reference's output on both engines, and across a snapshot",
    ({ bytecode, expected }) => {
      const [whole, compiled] = ["interpreter", "compiled"].map((engine) => {
        const host = memoryHost();
        const machine = createMachine(read(bytecode), host, { engine });
        expect(machine.run()).toEqual({ status: "halted" });
        expect(host.text() + machine.dump()).toBe(read(expected).toString());
        return machine;
      });
      expectSameBytes(compiled.snapshot(), whole.snapshot());

      const [first, second] = [createMachine(read(bytecode)), createMachine(read(bytecode))];
      first.run(whole.steps >> 1);
      second.restore(first.snapshot());
      second.run();
      expect([second.steps, second.dump()]).toEqual([whole.steps, whole.dump()]);
    },
  );

  it.each([
    ["no-magic", "from before version 0.5"],
    ["v0.10", "this is Meld bytecode 0.10"],
    ["v0.11-generic", "0.11 with the earlier, generic instruction set"],
    ["v0.14", "this is Meld bytecode 0.14"],
  ])("%s is refused by name", (name, message) => {
    expect(thrownBy(() => decode(read(`other-versions/${name}.m`))).message).toContain(message);
  });
});
