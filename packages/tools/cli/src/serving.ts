import { statSync } from "node:fs";
import { dirname } from "node:path";
import { escapeControls, Source } from "@vm/asm";
import { formatMessage, readMessage, type Options } from "@vm/catalog";
import { loadServer, type ServerHost, type Serving } from "@vm/catalog/node";
import type { ServeOptions } from "./commands/serve.js";
import { blame, inputFailure, toFailure, usageFailure } from "./errors.js";
import { openFolder } from "./io/folder.js";
import { followInput } from "./io/follow.js";
import { promised } from "./io/input.js";
import { showPath, systemPath } from "./io/paths.js";
import { describeGapAsJson } from "./io/queued.js";
import { nameOf, readInput } from "./io/read.js";
import { Service } from "./io/service.js";

/** A served file is read again and again, and is held for each client. */
const LARGEST_FILE = 16 * 2 ** 20;

/** Runs a system's server until Ctrl-C. */
export async function runServer(paths: string[], given: ServeOptions, own: Options): Promise<void> {
  if (paths.includes("-")) throw usageFailure("standard input cannot be served; name a file");
  const server = promised(await loadServer(given.system));
  const service = new Service();
  if (given.json) service.stdout.describeGap = describeGapAsJson;
  // The programs that a server has started must not outlive its terminal.
  process.once("SIGHUP", () => process.kill(process.pid, "SIGTERM"));

  await service.run(async () => {
    const settings = { host: given.host, port: given.port, options: own };
    const serving = await server.start(paths, hostOf(service, given), settings).catch(explain);
    service.stderr.line(`listening on ${serving.address}`);
    if (serving.apply) takeOrders(serving, service);
    await service.stopped;
    await serving.close();
  });
}

function hostOf({ stdout, stderr }: Service, { json }: ServeOptions): ServerHost {
  const shown = (text: string): string => escapeControls(showPath(text));
  return {
    readFile(path) {
      const stats = blame(path, () => statSync(systemPath(path)));
      if (!stats.isFile()) throw inputFailure(path, "it is not a plain file");
      if (stats.size > LARGEST_FILE) throw inputFailure(path, "it is larger than 16 MiB");
      return readInput(path).bytes;
    },
    folderOf: (path) => openFolder(dirname(path)),
    report: (news, text) => stdout.line(json ? formatMessage(news) : shown(text)),
    warn: (text) => stderr.line(shown(text)),
  };
}

/** Says which address could not be listened on. */
function explain(error: unknown): never {
  const { code, address, port, hostname } = error as Record<string, string | undefined>;
  if (hostname !== undefined) throw inputFailure(hostname, "no address has that name");
  if (address === undefined) throw error;
  if (code === "EADDRINUSE") {
    throw inputFailure(`port ${port ?? 0}`, "it is in use; choose another with --port");
  }
  throw toFailure(error, `${address}:${port ?? 0}`);
}

/** Each line of standard input is an order. One that fails is reported, and the server goes on. */
function takeOrders(serving: Serving, { stderr, signal }: Service): void {
  const name = nameOf("-");
  async function obey(text: string, line: number): Promise<void> {
    try {
      await serving.apply?.(readMessage(new Source(text, name, line)));
    } catch (error) {
      stderr.line(toFailure(error, `${name}:${line}`).message);
    }
  }
  followInput(
    {
      onLine: (text, line) => text.trim() && void obey(text, line),
      onFailure: ({ message }) => stderr.line(message),
    },
    signal,
  );
}
