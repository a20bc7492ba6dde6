import { countOf, Source } from "@vm/asm";
import * as brb from "@vm/brb";
import type { Adapter, Format, Input, Summary } from "../adapter.js";

const brbFormat: Format<brb.BrbFile> = {
  modelVersion: 1,
  decode: brb.decode,
  encode: brb.encode,
  summarize: (file) => summarize("bytecode", brb.fromBrb(file)),
};

export const adapter: Adapter = {
  format: brbFormat,
  language: {
    summarize: (input) => summarize("source", readProgram(input)),
    reformat: (input) => brb.format(readProgram(input)),
  },
  assemble: (input) => brb.assemble(sourceOf(input)),
  disassemble: (bytes, { places }) => brb.disassemble(bytes, { places }),

  convert([input], target) {
    if (target === "brb" && input.isSource) return brb.assemble(sourceOf(input));
    if (target === "brb") return { bytes: brb.encode(brb.decode(input.bytes)), warnings: [] };
    return { bytes: new TextEncoder().encode(toText(input, target)), warnings: [] };
  },

  start([input], host, { args, engine, options: { profile, ...limits } }) {
    // Source is parsed and not assembled, since BRB cannot encode all that can be run.
    const program = input.isSource ? brb.parse(sourceOf(input)) : input.bytes;
    const machine = brb.createMachine(program, host, { args, engine, ...limits });
    return {
      machine,
      finish: ({ status }) =>
        profile && status === "halted" ? [`total_dyn_inst: ${machine.steps}`] : [],
    };
  },
};

function sourceOf({ bytes, name }: Input): Source {
  return new Source(bytes, name);
}

function readProgram(input: Input): brb.Program {
  return input.isSource ? brb.parse(sourceOf(input)) : brb.fromBrb(brb.decode(input.bytes));
}

function toText(input: Input, target: string): string {
  if (target === "bril-json") return brb.formatJson(readProgram(input));
  return input.isSource ? brb.format(readProgram(input)) : brb.disassemble(input.bytes);
}

function summarize(form: string, { functions }: brb.Program): Summary {
  const rows = functions.map(({ name, args, type, instrs }) => {
    const parameters = args.map((parameter) => `${parameter.name}: ${parameter.type}`).join(", ");
    const size = instrs.filter((item) => "op" in item).length;
    return [`@${name}(${parameters})${type ? `: ${type}` : ""}`, countOf(size, "instruction")];
  });
  return {
    headline: `${form}, ${countOf(functions.length, "function")}`,
    fields: [],
    tables: [{ title: "functions", rows }],
  };
}
