import { completionsAt, definitionAt, helpAt, Source } from "@vm/asm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { filesOf } from "#testing/samples";
import { findSystem, SYSTEMS } from "../src/index.js";
import { loadAnalyzer } from "../src/editing.js";

const offered = async (id, text, options) => {
  const analyze = await loadAnalyzer(findSystem(id));
  const { items } = completionsAt(analyze(new Source(text), options), text.length);
  return items.map(({ name }) => name);
};

it("has an analyzer for each system that has an assembler, and for no other", async () => {
  for (const system of SYSTEMS) {
    const hasAnalyzer = (await loadAnalyzer(system)) !== undefined;
    expect(hasAnalyzer, system.id).toBe(system.capabilities.includes("asm"));
  }
});

it("goes by the options that decide a language, and passes over those of a run", async () => {
  expect(await offered("cpu-v5", "", { cpu: 2, timerPeriod: 0 })).not.toContain("FADD");
  expect(await offered("cpu-v5", "", { cpu: 3 })).toContain("FADD");
  expect(await offered("p-machine", "csp ", { strict: true })).not.toContain("wrt");
  expect(await offered("p-machine", "csp ", { edition: "later" })).toContain("wrt");
  await expect(offered("cpu-v5", "", { cpu: 9 })).rejects.toThrow("cpu");
});

it.each([
  ["cpu-v5", "FADD R1, R2, R3", { cpu: 2 }],
  ["p-machine", "lvt 0 5", { edition: "later", directoryIntegers: "2" }],
  ["corewar", "live %1", { originalErrors: true }],
  ["violet", "a\tfile a.mid\n\tend", { id: 0, audio: { read: () => new Uint8Array(4) } }],
  [
    "edison",
    "INSERT TOKENS a",
    { insertFrom: { list: () => ["a"], read: () => new Uint8Array(0) } },
  ],
])("finds what the assembler of %s does, with its options", async (id, text, options) => {
  const [adapter, analyze] = [await findSystem(id).load(), await loadAnalyzer(findSystem(id))];
  const input = { name: "a", bytes: new TextEncoder().encode(text), isSource: true };
  let expected;
  try {
    expected = adapter.assemble(input, options).warnings;
  } catch (error) {
    expected = error.diagnostics;
  }
  expect(analyze(new Source(text, "a"), options).diagnostics).toEqual(expected);
  expect(analyze(new Source(text, "a")).diagnostics).not.toEqual(expected);
});

describe.each(SYSTEMS.filter(({ capabilities }) => capabilities.includes("asm")))(
  "$id",
  (system) => {
    it("answers at any offset of a damaged source, with ranges that are in it", async () => {
      const analyze = await loadAnalyzer(system);
      const { text } = new Source(filesOf(system).find(({ isSource }) => isSource).bytes);
      const marks = fc.string({
        unit: fc.constantFrom(...`"'(){}[];#:@%$.,\n\t aé😀`),
        maxLength: 3,
      });
      const place = fc.nat(text.length);
      fc.assert(
        fc.property(
          place,
          fc.nat(30),
          marks,
          fc.integer({ min: -8, max: 8 }),
          (at, cut, added, shift) => {
            const analyzed = analyze(new Source(text.slice(0, at) + added + text.slice(at + cut)));
            const { length } = analyzed.source.text;
            const offset = Math.max(0, Math.min(length, at + shift));
            const completions = completionsAt(analyzed, offset);
            expect(completions.offset + completions.length).toBe(offset);
            const help = helpAt(analyzed, offset);
            if (definitionAt(analyzed, offset)) expect(help).toBeDefined();
            if (help) expect(help.offset >= 0 && help.offset + help.length <= length).toBe(true);
          },
        ),
        { numRuns: 40 },
      );
    });
  },
);
