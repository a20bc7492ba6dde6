import { stderr } from "../io/streams.js";
import type { Definition } from "./command.js";
import { parsePort } from "./protocol.js";

const DEFAULT_PORT = 8421;

export const playground: Definition = (program) => {
  program
    .command("playground")
    .description("serve the browser workbench on this computer, until Ctrl-C")
    .option("--port <n>", "0 picks a free one", parsePort, DEFAULT_PORT)
    .action(async ({ port }: { port: number }) => {
      const stopped = new Promise((resolve) =>
        process.once("SIGINT", resolve).once("SIGTERM", resolve),
      );
      const { serveFolder } = await import("../io/server.js");
      const server = await serveFolder(new URL("playground/", import.meta.url), port);
      stderr.line(`listening on ${server.url}`);
      await stopped;
      server.close();
    });
};
