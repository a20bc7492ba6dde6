import { SYSTEMS, type System } from "@vm/catalog";
import { stdout } from "../io/streams.js";
import { formatTable } from "../views/table.js";
import type { Definition } from "./command.js";

export const systems: Definition = (program) => {
  program
    .command("systems")
    .description("list each system and what it can do")
    .option("--json", "print JSON")
    .action(({ json }: { json?: boolean }) => {
      if (json) stdout.line(JSON.stringify(SYSTEMS.map(toJson), undefined, 2));
      else stdout.writeAll(formatTable(SYSTEMS.map(toRow)));
    });
};

function toRow({ id, capabilities, description }: System): string[] {
  return [id, capabilities.join(" "), description];
}

/** These keys are a promise to users, so they are listed and not copied wholesale. */
function toJson(system: System): object {
  return {
    id: system.id,
    name: system.name,
    description: system.description,
    package: system.package,
    extensions: system.extensions,
    sourceExtensions: system.sourceExtensions,
    capabilities: system.capabilities,
    targets: system.targets,
  };
}
