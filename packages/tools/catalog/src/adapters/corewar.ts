import { countOf, Source, type Diagnostic, type SourceMap } from "@vm/asm";
import * as corewar from "@vm/corewar";
import type { Adapter, Format, Input, Summary } from "../adapter.js";
import { withInput } from "../errors.js";
import { drawArena, liveArena } from "./corewar-view.js";
import { abridge } from "./wording.js";

interface Player {
  champion: corewar.Champion;
  warnings?: Diagnostic[];
  sourceMap?: SourceMap;
}

const HEADER_SIZE = 2192;

const format: Format<corewar.Champion> = {
  modelVersion: 1,
  decode: corewar.decode,
  encode: corewar.encode,
  summarize,
};

export const adapter: Adapter = {
  format,
  language: {
    summarize: (input) => summarize(read(input).champion),
    reformat: (input) => corewar.disassemble(corewar.encode(read(input).champion)),
  },
  assemble: ({ bytes, name }, options) => corewar.assemble(new Source(bytes, name), options),
  disassemble: (bytes) => corewar.disassemble(bytes),

  start(inputs, host, { engine, options: { watch, ...options } }) {
    const players = inputs.map(load);
    const champions = players.map(({ champion }) => champion);
    const sourceMaps = players.map(({ sourceMap }) => sourceMap);
    // What the game prints would break the picture up, so it waits for the end.
    const held = corewar.memoryHost();
    const machine = corewar.createMachine(champions, watch ? { ...host, ...held } : host, {
      ...options,
      engine,
      sourceMaps,
    });
    const live = liveArena(
      machine,
      champions.map(({ name }) => corewar.textOf(name)),
    );
    return {
      machine,
      warnings: players.flatMap(({ warnings = [] }) => warnings),
      animation: watch
        ? { ...live, draw: () => drawArena(live.scene(), machine.cycleToDie) }
        : undefined,
      live,
      finish() {
        if (watch) host.write?.(held.bytes());
        return [];
      },
    };
  },

  contest: {
    nameOf: (input) => corewar.textOf(load(input).champion.name),
    play(inputs, options) {
      const arena = corewar.createMachine(
        inputs.map((input) => load(input).champion),
        {},
        options,
      );
      return arena.run().status === "halted" ? arena.leader - 1 : undefined;
    },
  },
};

function read({ bytes, name, isSource }: Input): Player {
  if (!isSource) return { champion: corewar.decode(bytes) };
  const assembly = corewar.assemble(new Source(bytes, name));
  return { ...assembly, champion: corewar.decode(assembly.bytes) };
}

function load(input: Input): Player {
  return withInput(input, () => {
    const player = read(input);
    corewar.checkChampion(player.champion);
    return player;
  });
}

function summarize(champion: corewar.Champion): Summary {
  const size = corewar.encode(champion).length - HEADER_SIZE;
  const count = champion.code.filter((item) => "op" in item).length;
  return {
    headline: `champion "${corewar.textOf(champion.name)}", ${countOf(size, "byte")}`,
    fields: [
      ["comment", abridge(corewar.textOf(champion.comment))],
      ["code", countOf(count, "instruction")],
    ],
    tables: [],
  };
}
