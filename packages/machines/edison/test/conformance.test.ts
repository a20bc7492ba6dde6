import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectSameBytes } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { assemble, createMachine, decode, disassemble, encode } from "../src/index.js";
import { fromWav, parseScript, toWav } from "../src/index.js";

const read = (name) => readFileSync(corpusPath("edison", name));
const SCENARIO = "10 button triangle\n20 button triangle\n30 clap\n40 clap\n50 clap";

describeWith(["VM_CORPUS"], "EdPy's output", () => {
  const { programs, pauseCase } = JSON.parse(read("manifest.json"));

  describe.each(programs)("$name", (program) => {
    const { header, events, registerWrites, scenario, wav = {} } = program;
    const image = read(program.image);
    const expected = program.expected ?? scenario?.expected;

    it("assembles from its listing, its disassembly and its model", () => {
      const { bytes, warnings } = assemble(read(program.listing));
      expectSameBytes(bytes, image);
      expect(warnings).toEqual([]);
      expect(disassemble(image)).not.toContain("BINB");
      expectSameBytes(assemble(disassemble(image)).bytes, image);
      expectSameBytes(encode(decode(image)), image);
      expect(decode(image)).toMatchObject({
        byteCount: header.byteVars,
        wordCount: header.wordVars,
        events: events.map(({ register, mask, value }) => ({ register, mask, value })),
      });
    });

    if (expected) {
      it("computes its values", () => {
        const machine = createMachine(image, {}, { script: parseScript(scenario ? SCENARIO : "") });
        expect(machine.run()).toEqual({ status: "halted" });
        const { words } = machine.state();
        for (const [name, { address, value, values = [value] }] of Object.entries(expected)) {
          expect(words.slice(address, address + values.length), name).toEqual(values);
        }
      });
    }

    if (registerWrites) {
      it("writes its registers", () => {
        const writes = [];
        const registerWrite = ({ register, value }) => writes.push({ register, value });
        expect(createMachine(image, { registerWrite }).run()).toEqual({ status: "halted" });
        expect(writes).toEqual(registerWrites);
      });
    }

    for (const [encoding, { file }] of Object.entries(wav)) {
      it(`goes to and from ${encoding} audio`, () => {
        expectSameBytes(toWav(image, { encoding }), read(file));
        expectSameBytes(fromWav(read(file)), image);
      });
    }
  });

  it.each(["pulse", "square"])("has the pause of %s audio", (encoding) => {
    const wav = toWav(
      Uint8Array.from({ length: 1540 }, (_, index) => index),
      { encoding },
    );
    expect(createHash("sha256").update(wav).digest("hex")).toBe(pauseCase[`${encoding}Sha256`]);
  });
});
