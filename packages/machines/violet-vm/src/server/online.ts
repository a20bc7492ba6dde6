import type { Stop } from "@vm/machine";
import type { VioletMachine } from "../machine/machine.js";
import type { Handler } from "./handler.js";
import { formatPoll, PollError } from "./poll.js";

/** Where a machine's polls go. */
export interface OnlineOptions {
  /** The server's origin, such as `http://127.0.0.1:8080`. */
  url: string;
  /** The virtual millisecond to run until. */
  until: number;
  /** What takes each request: a handler, for a test with no socket. Default: the global `fetch`. */
  fetch?: Handler;
  /** Gives up a request that is under way. Default: none. */
  signal?: AbortSignal;
}

/**
 * Runs a machine whose `replies` are `external` as a server's rabbit. Virtual time stands still
 * during a request. If one fails this throws, and the poll still awaits its answer.
 */
export async function runOnline(machine: VioletMachine, options: OnlineOptions): Promise<Stop> {
  const { url, until, fetch: send = fetch, signal } = options;
  const headers = { "user-agent": "VIOLET", pragma: "no-cache" };
  for (;;) {
    const stop = machine.runUntil(until);
    const { poll } = machine;
    if (!poll) return stop;
    // A rabbit follows no redirection.
    const init = { headers, signal, redirect: "manual" } as const;
    const response = await send(new Request(new URL(formatPoll(poll), url), init));
    if (response.status !== 200) {
      await response.body?.cancel();
      throw new PollError(`a rabbit needs status 200, but the server gave ${response.status}`);
    }
    machine.receive(new Uint8Array(await response.arrayBuffer()));
  }
}
