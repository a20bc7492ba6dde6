import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { expectSameBytes, hex } from "#testing/bytes";
import { corpusPath, describeWith } from "#testing/conformance";
import { assemble } from "../src/index.js";
import { imageOf, run } from "./running.js";

const read = (name) => readFileSync(corpusPath("cpu-v5", name));

describeWith(["VM_CORPUS"], "the reference's vectors", () => {
  const { programs } = JSON.parse(String(read("vectors.json")));

  it.each(programs.filter(({ source }) => source))("assembles $name", ({ source, load }) => {
    expectSameBytes(assemble(read(source), { cpu: 1 }).bytes, hex(load["0x0"]));
  });

  it.each(programs)("runs $name", (vector) => {
    const parts = Object.entries(vector.load).map(([address, bytes]) => [address, hex(bytes)]);
    const image = imageOf(Object.fromEntries(parts));
    const memory = image.slice();
    for (const [address, byte] of Object.entries(vector.changedMemory)) {
      memory[Number(address)] = Number(byte);
    }
    const names = Array.from({ length: 16 }, (_, index) => `R${index}`);
    const registers = names.map((name) => [name, BigInt(vector.nonZeroRegisters[name] ?? 0)]);

    for (const engine of ["interpreter", "compiled"]) {
      const result = run(image, { cpu: 2, engine, registers: { PC: Number(vector.entry) } });
      expect(result).toMatchObject({
        status: vector.halt === "NORMAL" ? "halted" : "fault",
        steps: vector.steps,
        PC: Number(vector.pc),
        SP: Number(vector.sp),
        Z: vector.z,
        ...Object.fromEntries(registers),
      });
      expect(result.fault?.code ?? null).toBe(vector.fault);
      expectSameBytes(result.machine.readMemory(0, 0x10000), memory);
    }
  });
});
