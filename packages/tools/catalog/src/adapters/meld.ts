import { countOf, Source } from "@vm/asm";
import { type Host } from "@vm/machine";
import * as meld from "@vm/meld-vm";
import type { Adapter, Format, Input, Summary } from "../adapter.js";
import { abridge } from "./wording.js";

interface RunOptions extends Partial<meld.Limits> {
  time?: number;
  seed?: number;
}

const CHUNK_SIZE = 65536;

const format: Format<meld.Program> = {
  modelVersion: 1,
  decode: meld.decode,
  encode: meld.encode,
  summarize: (program) => summarize("0.11", program),
};

export const adapter: Adapter = {
  format,
  language: {
    summarize: (input) => summarize("source", assemble(input).model),
    reformat: (input) => meld.disassemble(assemble(input).bytes),
  },
  assemble,
  disassemble: (bytes, { places }) => meld.disassemble(bytes, { places }),

  start([input], host, { args, engine, options }) {
    const { time, ...rest } = options as RunOptions;
    const assembly = input.isSource ? assemble(input) : undefined;
    const settings = { ...rest, args, engine, timeLimit: time };
    const machine = meld.createMachine(assembly ?? input.bytes, host, settings);
    return {
      machine,
      warnings: assembly?.warnings,
      finish({ status }) {
        if (status === "halted" || status === "waiting") writeDump(machine, host);
        return [];
      },
    };
  },
};

function assemble({ bytes, name }: Input): meld.MeldAssembly {
  return meld.assemble(new Source(bytes, name));
}

function writeDump(machine: meld.MeldMachine, host: Host): void {
  const encoder = new TextEncoder();
  let chunk = "";
  for (const line of machine.dumpLines()) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_SIZE) continue;
    host.write?.(encoder.encode(chunk));
    chunk = "";
  }
  host.write?.(encoder.encode(chunk));
}

function summarize(form: string, program: meld.Program): Summary {
  const { nodes, predicates, rules, types } = program;
  const signature = (name: string, fields: number[]): string =>
    `${name}(${fields.map((type) => meld.formatType(types[type])).join(", ")})`;
  const counts: [string, number][] = [
    ["arguments", program.argumentCount],
    ["constants", program.constants.length],
    ["functions", program.functions.length],
    ["strings", program.strings.length],
    ["imports", program.imports.length],
    ["exports", program.exports.length],
  ];
  const predicateRows = predicates.map(({ name, fields, flags, aggregate }) => {
    const combining = aggregate ? [`${aggregate.kind} of field ${aggregate.field}`] : [];
    return [signature(name, fields), [...flags, ...combining].join(", ")];
  });
  const ruleRows = rules.map(({ text }, index) => [
    String(index),
    abridge(meld.textOf(text).replace(/\s+/g, " ")),
  ]);
  const externalRows = program.externals.map(({ id, name, parameters }) => [
    String(id),
    signature(name, parameters),
  ]);
  return {
    headline: [
      form,
      countOf(nodes.length, "node"),
      countOf(predicates.length, "predicate"),
      countOf(rules.length, "rule"),
    ].join(", "),
    fields: counts.filter(([, count]) => count > 0).map(([label, count]) => [label, String(count)]),
    tables: [
      { title: "predicates", rows: predicateRows },
      { title: "rules", rows: ruleRows },
      { title: "externals", rows: externalRows },
    ].filter(({ rows }) => rows.length > 0),
  };
}
