import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { LinkError, toLink, type Link } from "@vm/link";
import type { Listener, TcpAddress } from "./tcp.js";

const MAX_CONNECTIONS = 1024;

/** Listens on a port, and hands over the link of each host that connects, with its address. */
export async function acceptTcp(
  { host = "127.0.0.1", port }: TcpAddress,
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
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = `cannot listen on ${host}:${port}: ${code ?? message}`;
    throw new LinkError("unavailable", reason, { cause });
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
