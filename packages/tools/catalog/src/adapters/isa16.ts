import { countOf } from "@vm/asm";
import * as isa16 from "@vm/isa16";
import type { Adapter, Sink } from "../adapter.js";
import { adapt, tally } from "./assembled.js";

const MAX_PLOTTED = 100_000;

const [parts, load] = adapt<isa16.Program>({
  ...isa16,
  summarize: ({ code }) => ({
    headline: countOf(code.length, "word"),
    fields: [],
    tables: [{ title: "instructions", rows: tally(code.map(({ op }) => op)) }],
  }),
});

export const adapter: Adapter = {
  ...parts,
  start([input], host, { options }) {
    const { program, warnings } = load(input);
    const plot = options.plot as Sink | undefined;
    const accesses: isa16.Access[] = [];
    const access = (each: isa16.Access): void => {
      if (accesses.length < MAX_PLOTTED) accesses.push(each);
    };
    return {
      machine: isa16.createMachine(program, plot ? { ...host, access } : host),
      warnings,
      finish() {
        plot?.write(new TextEncoder().encode(isa16.plotAccesses(accesses)));
        return accesses.length === MAX_PLOTTED
          ? [`the plot shows the first ${MAX_PLOTTED} accesses`]
          : [];
      },
    };
  },
};
