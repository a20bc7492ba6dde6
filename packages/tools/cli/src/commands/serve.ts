import type { System } from "@vm/catalog";
import { usageFailure } from "../errors.js";
import { loadSystem } from "../io/input.js";
import { defaultSystemOption } from "../options.js";
import { addSystemOptions, ownOptions } from "../system-options.js";
import type { Definition } from "./command.js";
import { parsePort } from "./protocol.js";

export interface ServeOptions {
  system: System;
  host?: string;
  port?: number;
  json?: boolean;
}

export const serve: Definition = (program) => {
  addSystemOptions(program.command("serve"), "serve")
    .description("serve programs to devices, until Ctrl-C")
    .argument("[files...]")
    .addOption(defaultSystemOption("serve"))
    .option("--port <n>", "0 picks a free one (default: the system's usual one)", parsePort)
    .option("--host <address>", "where to listen (default: 127.0.0.1)")
    .option("--json", "print what happens as one JSON object a line")
    .action(async (paths: string[], options: ServeOptions) => {
      if (options.host === "") throw usageFailure("--host needs an address");
      await loadSystem(options.system, "serve");
      const own = ownOptions(options.system, "serve", options);
      await (await import("../serving.js")).runServer(paths, options, own);
    });
};
