import { once, setMaxListeners } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { LinkError, serve, toLink, type Device, type Link, type ServeOptions } from "@vm/link";
import { logError } from "../errors.js";

/** Where to connect or listen. */
export interface TcpAddress {
  /** The host's name or address. Default: 127.0.0.1. */
  host?: string;
  /** The port. For a listener, 0 picks a free one. */
  port: number;
}

/** A device on a port. {@link listenTcp} returns one. */
export interface Listener extends Required<TcpAddress> {
  /** Stops listening, and drops every connection. */
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
const CONNECT_TIMEOUT = 10_000;
/** Far longer than a request takes over a local network, and too short for a person to notice. */
const LATENCY = 50;
const MAX_CONNECTIONS = 1024;

/** Connects to a device. By default it gives up after 10 seconds. */
export async function connectTcp(
  { host = LOOPBACK, port }: TcpAddress,
  signal = AbortSignal.timeout(CONNECT_TIMEOUT),
): Promise<Link> {
  const socket = connect({ host, port, noDelay: true });
  const link = toLink(socket);
  try {
    await once(socket, "connect", { signal });
    return link;
  } catch (cause) {
    socket.destroy();
    throw unavailable(`cannot connect to ${host}:${port}`, cause);
  }
}

/** Serves a device to up to 1,024 hosts at once. An error ends only the connection that it is in. */
export async function listenTcp(
  device: Device,
  address: TcpAddress,
  { onError }: Pick<ServeOptions, "onError"> = {},
): Promise<Listener> {
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  const listener = await acceptTcp(address, (link) => {
    serve(device, link, { signal, onError, latency: LATENCY }).catch(logError);
  });
  return {
    ...listener,
    close() {
      stopping.abort();
      return listener.close();
    },
  };
}

/** Listens on a port, and hands over the link of each host that connects, with its address. */
export async function acceptTcp(
  { host = LOOPBACK, port }: TcpAddress,
  onHost: (link: Link, address: string) => void,
): Promise<Listener> {
  const sockets = new Set<Socket>();
  // A host may finish sending and still wait for the replies.
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
    onHost(toLink(socket), `${socket.remoteAddress ?? "?"}:${socket.remotePort ?? "?"}`);
  });
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    throw unavailable(`cannot listen on ${host}:${port}`, cause);
  }
  return {
    host,
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}

function unavailable(what: string, cause: unknown): LinkError {
  const { code, message } = cause as NodeJS.ErrnoException;
  const reason = code === "ABORT_ERR" ? "no answer" : (code ?? message);
  return new LinkError("unavailable", `${what}: ${reason}`, { cause });
}
