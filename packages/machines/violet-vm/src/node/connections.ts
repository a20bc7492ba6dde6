import { createServer, type RequestListener, type Server } from "node:http";
import type { Socket } from "node:net";

const MAX_CONNECTIONS = 256;
/** How often, within a time-out, the requests that have yet to arrive are looked over. */
const CHECKS = 4;

/**
 * A server that no client can hold or fill. As for a rabbit, a connection carries one request. The
 * client has `timeout` milliseconds to send it, and may pause for as long while it takes the answer.
 */
export function createBoundedServer(listener: RequestListener, timeout: number): Server {
  /** Whether each has sent its request, the oldest first. */
  const sockets = new Map<Socket, boolean>();
  const server = createServer({
    headersTimeout: timeout,
    requestTimeout: timeout,
    connectionsCheckingInterval: Math.ceil(timeout / CHECKS),
  });

  server.on("connection", (socket) => {
    if (sockets.size >= MAX_CONNECTIONS) {
      // To turn the newcomer away would let idle connections lock the rabbits out.
      const all = [...sockets.keys()];
      const oldest = all.find((each) => !sockets.get(each)) ?? all[0];
      sockets.delete(oldest);
      oldest.destroy();
    }
    sockets.set(socket, false);
    socket.on("close", () => sockets.delete(socket));
  });

  server.on("request", (incoming, outgoing) => {
    const { socket } = incoming;
    if (sockets.get(socket) !== false) return;
    sockets.set(socket, true);
    outgoing.setHeader("connection", "close");
    // The time that the listener takes is not the client's.
    outgoing.setTimeout(timeout, () => outgoing.headersSent && socket.destroy());
    listener(incoming, outgoing);
  });
  return server;
}
