import { BlamedInput, InputError, type Folder } from "@vm/catalog";
import { OptionError } from "@vm/machine";
import { formatNews, ServeError } from "@vm/violet-vm";
import { serveFiles, type RabbitFile } from "@vm/violet-vm/node";
import { readSoundIn } from "../adapters/violet-sounds.js";
import type { Server } from "./server.js";

interface ServeOptions {
  id?: number;
  transition?: number;
  audio?: Folder;
  rabbit?: string[];
}

const PORT = 8080;

export const server: Server = {
  async start(paths, host, { options, port = PORT, host: address }) {
    const { id, transition, audio, rabbit = [] } = options as ServeOptions;
    const files = [...paths, ...rabbit.map(parseRabbit)];
    if (files.length === 0) throw new OptionError("name a file to serve");
    const listener = await serveFiles(files, {
      host: address,
      port,
      id,
      transition,
      readFile: (path) => host.readFile(path),
      readSound: (name, source) => audio?.read(name) ?? readSoundIn(host.folderOf(source), name),
      onError: (error) => host.warn(`internal error: ${String(error)}`),
      onNews(news) {
        const isProblem = ["warning", "broken", "refused"].includes(news.type);
        if (isProblem) host.warn(formatNews(news));
        else host.report(news, formatNews(news));
      },
    }).catch((error: unknown) => {
      if (!(error instanceof ServeError)) throw error;
      throw new BlamedInput(error.file, error.cause ?? new InputError(error.reason));
    });
    return { address: listener.url, close: () => listener.close() };
  },
};

function parseRabbit(text: string): RabbitFile {
  const match = /^([^=]+)=(.+)$/s.exec(text);
  if (!match) throw new OptionError(`--rabbit takes SERIAL=FILE, not "${text}"`);
  return { serial: match[1], path: match[2] };
}
