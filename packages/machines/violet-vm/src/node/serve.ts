import { createHandler, Playlist, ServeError, type Handler, type News } from "@vm/violet-vm";
import { listen, type ListenOptions, type RabbitServer } from "./http.js";
import { ServedFile, type ReadOptions } from "./served-file.js";

/** What {@link serveFiles} takes beside its files. */
export interface ServeOptions extends ListenOptions, ReadOptions {
  /** Is told what rabbits do, and what happens to the files. Default: nobody is. */
  onNews?: (news: News) => void;
}

/** A file for one rabbit alone. */
export interface RabbitFile {
  /** The rabbit's MAC address. */
  serial: string;
  /** Where the file is. */
  path: string;
}

/** Each poll looks at the files too. This is for an author who waits to hear of a mistake. */
const CHECK_INTERVAL = 500;

/**
 * Serves sources, frames and responses as a `Playlist`, and follows changes to them. If one cannot
 * be served at the start, this rejects with a `ServeError` before it listens.
 */
export async function serveFiles(
  paths: readonly (string | RabbitFile)[],
  options: ServeOptions = {},
): Promise<RabbitServer> {
  const { onNews = () => undefined } = options;
  const places = paths.map((each) => (typeof each === "string" ? { path: each } : each));
  const files = places.map(({ path }) => new ServedFile(path, options));
  function load(file: ServedFile): Uint8Array {
    const { bytes, warnings } = file.load();
    for (const warning of warnings) onNews({ type: "warning", file: file.path, warning });
    return bytes;
  }
  const playlist = new Playlist(
    places.map((place, index) => ({ ...place, name: place.path, program: load(files[index]) })),
    onNews,
  );

  function refresh(): void {
    for (const [index, file] of files.entries()) {
      if (!file.hasChanged()) continue;
      try {
        playlist.replace(index, load(file));
        onNews({ type: "changed", file: file.path });
      } catch (error) {
        if (!(error instanceof ServeError)) throw error;
        onNews({ type: "broken", file: file.path, error });
      }
    }
  }

  const handler = createHandler((poll) => {
    refresh();
    return playlist.respond(poll);
  });
  const server = await listen(reportRefusals(handler, onNews), options);
  const timer = setInterval(refresh, CHECK_INTERVAL);
  return {
    ...server,
    close() {
      clearInterval(timer);
      return server.close();
    },
  };
}

/** A rabbit that is set up wrongly cannot say why, so the server tells its owner. */
function reportRefusals(handler: Handler, onNews: (news: News) => void): Handler {
  return async (request) => {
    const response = await handler(request);
    if (!response.ok) {
      const reason = (await response.clone().text()).trim();
      const path = new URL(request.url).pathname;
      onNews({ type: "refused", path, status: response.status, reason });
    }
    return response;
  };
}
