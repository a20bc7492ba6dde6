import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { blame, inputFailure } from "../errors.js";

const LOOPBACK = "127.0.0.1";
const TYPES: Partial<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

/** Serves the files that a folder has now. No request ever reaches the file system. */
export async function serveFolder(url: URL, port: number): Promise<{ url: string; close(): void }> {
  const folder = fileURLToPath(url);
  const files = new Map(
    blame(folder, () => readdirSync(folder, { recursive: true, withFileTypes: true }))
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name))
      .map((path) => [`/${relative(folder, path).replaceAll(sep, "/")}`, readFileSync(path)]),
  );
  const server = createServer(({ method, url: target = "" }, response) => {
    const path = target.split("?")[0].replace(/\/$/, "/index.html");
    const file = files.get(path);
    if (method !== "GET" && method !== "HEAD")
      response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (!file) response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
    else {
      const type = TYPES[extname(path)] ?? "application/octet-stream";
      response
        .writeHead(200, {
          "content-type": type,
          "x-content-type-options": "nosniff",
          "cache-control": "no-cache",
        })
        .end(file);
    }
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((error: unknown) => {
    const isBusy = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw inputFailure(
      `port ${port}`,
      isBusy ? "it is in use; choose another with --port" : String(error),
    );
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
