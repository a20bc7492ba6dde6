import { countOf, Source } from "@vm/asm";
import * as cpu from "@vm/cpu-v5";
import type { Stop } from "@vm/machine";
import type { Adapter, Format, Input, Options, Summary } from "../adapter.js";

interface OwnOptions {
  cpu?: number;
  timerPeriod?: number;
  entry?: number;
}

const TIMER_VECTOR = 1;
const TIMER_ADVICE = "set the vector, or give --timer-period 0";
const TABLE_SIZE = 0x100;

const imageFormat: Format<cpu.Image> = {
  modelVersion: 1,
  decode: (bytes, { spans }) => cpu.decode(bytes, { spans }),
  encode: cpu.encode,
  summarize: (image) => summarize("memory image", image),
};

export const adapter: Adapter = {
  format: imageFormat,
  language: {
    summarize(input) {
      const { model, sourceMap } = assemble(input, {});
      const summary = summarize("source", model);
      const rows = Array.from(sourceMap.labels, ([name, address]) => [
        formatAddress(address),
        name,
      ]);
      return { ...summary, tables: [...summary.tables, { title: "labels", rows }] };
    },
    reformat: (input) => cpu.disassemble(assemble(input, {}).bytes),
  },
  assemble,
  disassemble: (bytes, { places }, options) => cpu.disassemble(bytes, { ...options, places }),

  start([input], host, { engine, options }) {
    const { cpu: version, timerPeriod, entry } = options as OwnOptions;
    const program = input.isSource ? assemble(input, options) : undefined;
    const registers = entry === undefined ? undefined : { PC: entry };
    const machine = cpu.createMachine(program ?? input.bytes, host, {
      cpu: version,
      timerPeriod,
      engine,
      registers,
    });
    const isOutside = machine.pc === TABLE_SIZE && (program ?? input).bytes.length <= TABLE_SIZE;
    return {
      machine,
      warnings: program?.warnings,
      finish: (stop) => [
        ...(isOutside ? [`${input.name}: ${OUTSIDE}`] : []),
        ...remarkOnUnhandled(machine.state(), stop).map((remark) => `${input.name}: ${remark}`),
      ],
    };
  },
};

const OUTSIDE =
  "warning: the image ends before 0x0100, where this CPU starts; for v1 or v2, give --cpu";

function assemble({ bytes, name }: Input, options: Options): cpu.Program {
  return cpu.assemble(new Source(bytes, name), { cpu: (options as OwnOptions).cpu });
}

/** A halt that a trap has caused explains itself, and lacks only the command's own advice. */
function remarkOnUnhandled({ unhandledTrap }: cpu.CpuState, stop: Stop): string[] {
  if (stop.status === "halted" && stop.unhandled) {
    return stop.unhandled.code === "TIMER" ? [`the timer is on; ${TIMER_ADVICE}`] : [];
  }
  if (!unhandledTrap) return [];
  const advice = unhandledTrap.vector === TIMER_VECTOR ? `; ${TIMER_ADVICE}` : "";
  return [`warning: ${cpu.explainUnhandledTrap(unhandledTrap)}${advice}`];
}

function formatAddress(address: number): string {
  return `0x${address.toString(16).toUpperCase().padStart(4, "0")}`;
}

function summarize(form: string, image: cpu.Image): Summary {
  const counts = new Map<cpu.Mnemonic, number>();
  for (const item of image.items) {
    if (item.type === "instruction")
      counts.set(item.mnemonic, (counts.get(item.mnemonic) ?? 0) + 1);
  }
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const vectors = (image.vectors ?? []).flatMap((handler, vector) =>
    handler === 0 ? [] : [[String(vector), formatAddress(handler)]],
  );
  const newest = Math.max(1, ...Array.from(counts.keys(), cpu.earliestVersion));
  const uses = [...counts].sort(([, a], [, b]) => b - a);
  return {
    headline: `${form}, ${countOf(total, "instruction")}`,
    fields: [
      ["size", countOf(cpu.encode(image).length, "byte")],
      ["layout", image.vectors ? "a vector table, then code (v3 on)" : "code from address 0"],
      ["newest instruction", `v${newest}`],
    ],
    tables: [
      { title: "vectors", rows: vectors },
      { title: "instructions", rows: uses.map(([mnemonic, count]) => [mnemonic, String(count)]) },
    ],
  };
}
