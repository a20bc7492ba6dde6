import { countOf } from "@vm/asm";
import * as back from "@vm/back";
import type { Adapter } from "../adapter.js";
import { adapt } from "./assembled.js";
import { abridge } from "./wording.js";

const [parts, load] = adapt<back.Program>({
  ...back,
  summarize: ({ threads }) => ({
    headline: countOf(threads.length, "thread"),
    fields: [],
    tables: [
      {
        title: "threads",
        rows: threads.map(({ name, code }, id) => [
          String(id),
          abridge(name),
          countOf(code.length, "instruction"),
        ]),
      },
    ],
  }),
});

export const adapter: Adapter = {
  ...parts,
  start([input], host, { engine, options }) {
    const { program, warnings } = load(input);
    return { machine: back.createMachine(program, host, { ...options, engine }), warnings };
  },
};
