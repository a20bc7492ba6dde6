import { defaultSystemOption } from "../options.js";
import { addSystemOptions } from "../system-options.js";
import type { TournamentOptions } from "../tournament/tournament.js";
import type { Definition } from "./command.js";

export const tournament: Definition = (program, invocation) => {
  addSystemOptions(program.command("tournament"), "tournament")
    .description("play every pairing of a game's players in both orders, and rank them")
    .argument("<paths...>", "folders or files")
    .option("--json", "print the ranking and every game as JSON")
    .addOption(defaultSystemOption("tournament"))
    .action(async (paths: string[], options: TournamentOptions) => {
      const { holdTournament } = await import("../tournament/tournament.js");
      invocation.status = await holdTournament(paths, options);
    });
};
