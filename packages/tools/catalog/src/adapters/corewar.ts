import { countOf, Source } from "@vm/asm";
import * as corewar from "@vm/corewar";
import type { Adapter, Format, Input, Summary } from "../adapter.js";
import { withInput } from "../errors.js";
import { drawArena, liveArena } from "./corewar-view.js";
import { abridge } from "./wording.js";

type Player = corewar.Champion | corewar.ChampionAssembly;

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
    summarize: (input) => summarize(championOf(read(input))),
    reformat: (input) => corewar.disassemble(championOf(read(input))),
  },
  assemble: ({ bytes, name }, options) => corewar.assemble(new Source(bytes, name), options),
  disassemble: (bytes, { places }) => corewar.disassemble(bytes, { places }),

  start(inputs, host, { engine, options: { watch, ...options } }) {
    const players = inputs.map(load);
    // What the game prints would break the picture up, so it waits for the end.
    const held = corewar.memoryHost();
    const machine = corewar.createMachine(players, watch ? { ...host, ...held } : host, {
      ...options,
      engine,
    });
    const live = liveArena(machine);
    return {
      machine,
      warnings: players.flatMap((player) => ("warnings" in player ? player.warnings : [])),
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
    nameOf: (input) => corewar.textOf(championOf(load(input)).name),
    play(inputs, options) {
      const arena = corewar.createMachine(inputs.map(load), {}, options);
      return arena.run().status === "halted" ? arena.leader - 1 : undefined;
    },
  },
};

function read({ bytes, name, isSource }: Input): Player {
  return isSource ? corewar.assemble(new Source(bytes, name)) : corewar.decode(bytes);
}

function championOf(player: Player): corewar.Champion {
  return "model" in player ? player.model : player;
}

function load(input: Input): Player {
  return withInput(input, () => {
    const player = read(input);
    corewar.checkChampion(championOf(player));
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
