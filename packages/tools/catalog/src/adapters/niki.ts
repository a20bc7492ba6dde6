import { countOf } from "@vm/asm";
import * as niki from "@vm/niki";
import type { Adapter, NamedBytes } from "../adapter.js";
import { adapt, print, sourceOf, tally } from "./assembled.js";
import { paceByChanges } from "./pace.js";

const FRAME_TIME = 120;

const [parts, load] = adapt<niki.Program>({
  ...niki,
  summarize: ({ code }) => ({
    headline: countOf(code.length, "instruction"),
    fields: [],
    tables: [{ title: "instructions", rows: tally(code.map(({ op }) => op)) }],
  }),
});

export const adapter: Adapter = {
  ...parts,
  optionFiles: { world: (file) => niki.parseWorld(sourceOf(file)) },
  start([input], host, { options: { world: file, watch, ...options } }) {
    const { program, warnings } = load(input);
    const world = file ? niki.parseWorld(sourceOf(file as NamedBytes)) : niki.emptyWorld();
    const machine = niki.createMachine(program, host, { ...options, world });
    const draw = (): string[] => {
      const done = `${countOf(machine.actions, "action")} in ${countOf(machine.cycles, "cycle")}`;
      return [...niki.formatWorld(machine.world).trimEnd().split("\n"), `# ${done}`];
    };
    const pace = paceByChanges(machine, () => machine.actions, FRAME_TIME);
    return {
      machine,
      warnings,
      animation: watch ? { ...pace, draw } : undefined,
      live: { ...pace, scene: () => niki.sceneOf(machine) },
      finish() {
        if (!watch) print(host, "# Before", niki.formatWorld(world), "# After", ...draw());
        return [];
      },
    };
  },
};
