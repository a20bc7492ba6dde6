import { countOf } from "@vm/asm";
import * as niki from "@vm/niki";
import type { Adapter, NamedBytes } from "../adapter.js";
import { adapt, print, sourceOf, tally } from "./assembled.js";
import { paceByChanges } from "./pace.js";

const FRAME_TIME = 120;
/** No line of assembly starts with one of these words, unless it is a label. */
const PASCAL = /^[^;\n]*\b(begin|program|procedure)\b(?!:)(?<!JMP\s+\w+)/im;

const [parts, load] = adapt<niki.Program>({
  ...niki,
  assemble: (source) => (PASCAL.test(source.text) ? niki.compile(source) : niki.assemble(source)),
  summarize: ({ code }) => ({
    headline: countOf(code.length, "instruction"),
    fields: [],
    tables: [{ title: "instructions", rows: tally(code.map(({ op }) => op)) }],
  }),
});

export const adapter: Adapter = {
  ...parts,
  start([input], host, { options: { world: file, watch, ...options } }) {
    const { bytes, sourceMap, warnings } = load(input);
    const world = file ? niki.parseWorld(sourceOf(file as NamedBytes)) : niki.emptyWorld();
    const machine = niki.createMachine(bytes, host, { ...options, world, sourceMap });
    const draw = (): string[] => {
      const done = `${countOf(machine.actions, "action")} in ${countOf(machine.cycles, "cycle")}`;
      return [...niki.formatWorld(machine.world).trimEnd().split("\n"), `# ${done}`];
    };
    const pace = paceByChanges(machine, () => machine.actions, FRAME_TIME);
    return {
      machine,
      warnings,
      animation: watch ? { ...pace, draw } : undefined,
      live: { ...pace, scene: () => ({ kind: "grid", ...machine.world }) },
      finish() {
        if (!watch) print(host, "# Before", niki.formatWorld(world), "# After", ...draw());
        return [];
      },
    };
  },
};
