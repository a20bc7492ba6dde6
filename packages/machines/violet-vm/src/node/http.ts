import { once } from "node:events";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { integerOption } from "@vm/machine";
import type { Handler } from "@vm/violet-vm";
import { createBoundedServer } from "./connections.js";

/** Where to listen. */
export interface ListenOptions {
  /** The address. A real rabbit needs one on its network. Default: 127.0.0.1. */
  host?: string;
  /** The port. Default: 0, which picks a free one. */
  port?: number;
  /** The milliseconds after which a client that has stalled is dropped. Default: 30,000. */
  timeout?: number;
  /** Is told of what the handler throws; the request gets status 500. Default: `console.error`. */
  onError?: (error: unknown) => void;
}

/** A handler on a port. {@link listen} returns one. */
export interface RabbitServer {
  /** Its origin, such as `http://127.0.0.1:8080`. */
  url: string;
  /** Its port. */
  port: number;
  /** Stops listening, and drops every connection. */
  close(): Promise<void>;
}

/** A rabbit sends no `Host` header, so requests get this origin unless they name their own. */
const ORIGIN = "http://localhost";

const LOOPBACK = "127.0.0.1";
const TIMEOUT = 30_000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** Serves a handler over HTTP, on up to 256 connections at once. */
export async function listen(handler: Handler, options: ListenOptions = {}): Promise<RabbitServer> {
  // To Node an empty host is every address.
  const host = options.host || LOOPBACK;
  const timeout = integerOption("timeout", options.timeout ?? TIMEOUT, 1, LONGEST_TIMEOUT);
  const server = createBoundedServer(toRequestListener(handler, options.onError), timeout);
  await once(server.listen(options.port ?? 0, host), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${port}`,
    port,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

/** A handler as a listener for `node:http` or Express. A request's body is not passed on. */
export function toRequestListener(
  handler: Handler,
  onError: (error: unknown) => void = console.error,
): RequestListener {
  return (incoming, outgoing) => {
    answer(handler, incoming, outgoing).catch((error: unknown) => {
      if (!outgoing.headersSent) outgoing.writeHead(500);
      outgoing.end();
      onError(error);
    });
  };
}

async function answer(
  handler: Handler,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<void> {
  const request = toRequest(incoming);
  const response = request ? await handler(request) : new Response(null, { status: 400 });
  const body = new Uint8Array(await response.arrayBuffer());
  outgoing.statusCode = response.status;
  for (const [name, value] of response.headers) outgoing.appendHeader(name, value);
  outgoing.end(body);
}

/** Undefined for a target or a method that a `Request` cannot hold. */
function toRequest({ url = "/", method, headersDistinct }: IncomingMessage): Request | undefined {
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  try {
    return new Request(url.startsWith("/") ? ORIGIN + url : url, { method, headers });
  } catch {
    return undefined;
  }
}
