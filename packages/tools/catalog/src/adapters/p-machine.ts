import { countOf, Source, type Diagnostic } from "@vm/asm";
import type { TraceEvent } from "@vm/machine";
import * as pcode from "@vm/p-machine";
import type { Adapter, Format, Input, Options, Summary } from "../adapter.js";
import { abridge } from "./wording.js";

type Settings = pcode.AssembleOptions & pcode.MachineOptions;

const POOLS: pcode.Pool[] = ["strings", "sets", "reals", "integers"];
const OPERANDS_SHOWN = 8;
const LATER_EDITION = "the file may be of the later edition; try --edition later";

const format: Format<pcode.Executable> = {
  modelVersion: 1,
  decode: (bytes, { spans }) => pcode.decode(bytes, { spans }),
  encode: pcode.encode,
  summarize: (file) => summarize("executable", file),
};

export const adapter: Adapter = {
  format,
  language: {
    summarize: (input) => summarize("source", assemble(input, {}).model),
    reformat: (input) => pcode.disassemble(assemble(input, {}).model),
  },
  assemble,
  disassemble: (bytes, { places }, options) =>
    pcode.disassemble(bytes, { ...settingsOf(options), places }),

  start([input], host, { engine, options }) {
    const settings = { ...settingsOf(options), engine };
    const assembly = input.isSource ? assemble(input, options) : undefined;
    const file = assembly?.model ?? pcode.decode(input.bytes, settings);
    const trace = (event: TraceEvent): void =>
      host.trace?.({ ...event, text: formatStep(machine, event) });
    const guestHost = host.trace ? { ...host, trace } : host;
    const machine: pcode.PMachine = pcode.createMachine(assembly ?? file, guestHost, settings);
    if (assembly) return { machine, warnings: assembly.warnings };

    const isOpen = settings.edition === undefined;
    const warnings: Diagnostic[] =
      isOpen && pcode.suggestEdition(file) ? [{ severity: "warning", message: LATER_EDITION }] : [];
    return {
      machine,
      warnings,
      finish(stop) {
        const isSuspect = stop.status === "fault" && pcode.suggestEdition(file, stop.fault);
        return isOpen && isSuspect && warnings.length === 0 ? [LATER_EDITION] : [];
      },
    };
  },
};

function settingsOf(options: Options): Settings {
  const { directoryIntegers: size } = options;
  return { ...options, directoryIntegers: size === undefined ? size : (Number(size) as 4 | 2) };
}

function assemble({ bytes, name }: Input, options: Options): pcode.PMachineAssembly {
  return pcode.assemble(new Source(bytes, name), settingsOf(options));
}

/** An instruction with its line, and with the registers and operands that it finds. */
function formatStep(machine: pcode.PMachine, { text, line }: TraceEvent): string {
  const { mp, sp } = machine.registers();
  const operands = machine.operands(OPERANDS_SHOWN + 1);
  if (operands.length > OPERANDS_SHOWN) operands[0] = "…";
  const place = line === undefined ? "" : `line ${line} `.padEnd(10);
  const registers = `mp=${String(mp)} sp=${String(sp)}`.padEnd(13);
  return `${place}${abridge(text).padEnd(20)}  ${registers} | ${operands.join(" ")}`.trimEnd();
}

function summarize(form: string, file: pcode.Executable): Summary {
  const fields: Summary["fields"] = [
    ["start", `instruction ${file.start}`],
    ["stack", countOf(file.stackSize, "cell")],
    ["byte order", `${file.byteOrder}-endian`],
    ["directory", `${file.directoryIntegers}-byte integers, ${file.directoryOrder}`],
  ];
  if (pcode.suggestEdition(file)) fields.push(["edition", "probably the later one"]);
  const tables = POOLS.map((title) => ({
    title,
    rows: pcode.formatPool(file, title).map(([q, literal]) => [String(q), abridge(literal)]),
  }));
  return {
    headline: `${form}, ${countOf(file.instructions.length, "instruction")}`,
    fields,
    tables: tables.filter(({ rows }) => rows.length > 0),
  };
}
