import { realClock, toLink } from "@vm/link";
import type { Clock, CloseOptions, Link, Side, Transport } from "@vm/link";
import type { Entry } from "./entries.js";

/** How a {@link Relay} reports. */
export interface RelayOptions {
  /** Hears of each thing before it is passed on. If it throws, that connection fails. */
  onEntry(entry: Entry): void;
  /** What times are measured by. Default: the real clock. */
  clock?: Clock;
}

interface Connection {
  number: number;
  links: Record<Side, Link>;
  /** The sides whose end has been reported. */
  ended: Set<Side>;
  closing?: Promise<unknown>;
}

const OTHER = { host: "device", device: "host" } as const;

/** Sits between hosts and a device, passes their bytes on unchanged, and reports them with times. */
export class Relay {
  readonly #options: RelayOptions;
  readonly #clock: Clock;
  readonly #start: number;
  readonly #connections = new Set<Connection>();
  #count = 0;
  #isStopped = false;

  constructor(options: RelayOptions) {
    this.#options = options;
    this.#clock = options.clock ?? realClock;
    this.#start = this.#clock.now();
  }

  /**
   * Joins a host to a device until both have ended, and then closes both. A side is read only as
   * fast as the other takes its bytes. The end of one side is passed on as a half-close, where the
   * other's link has that, and otherwise ends the connection.
   */
  async join(host: Transport, device: Transport): Promise<void> {
    const links = { host: toLink(host), device: toLink(device) };
    const connection: Connection = { number: ++this.#count, links, ended: new Set() };
    this.#connections.add(connection);
    try {
      if (this.#isStopped) return;
      this.#options.onEntry({ time: this.#now(), type: "open", connection: connection.number });
      await Promise.all([this.#pump(connection, "host"), this.#pump(connection, "device")]);
      await this.#close(connection);
    } finally {
      await close(connection);
      this.#connections.delete(connection);
    }
  }

  /** Reports a last entry, and closes every connection at once. */
  async stop(): Promise<void> {
    const closed = Promise.all([...this.#connections].map((each) => close(each, { linger: 0 })));
    try {
      if (!this.#isStopped) this.#options.onEntry({ time: this.#now(), type: "stop" });
    } finally {
      this.#isStopped = true;
      await closed;
    }
  }

  async #pump(connection: Connection, from: Side): Promise<void> {
    const { number, links, ended } = connection;
    const to = OTHER[from];
    for (;;) {
      const bytes = await links[from].read().catch(toError);
      if (connection.closing || ended.has(from)) return;
      if (!(bytes instanceof Uint8Array)) return this.#passEnd(connection, from, bytes);
      this.#options.onEntry({ time: this.#now(), type: "data", connection: number, from, bytes });
      const failure = await links[to].write(bytes).catch(toError);
      if (failure) return this.#passEnd(connection, to, failure);
    }
  }

  async #passEnd(connection: Connection, from: Side, failure?: Error): Promise<void> {
    const { number, links, ended } = connection;
    if (connection.closing) return;
    if (!ended.has(from)) {
      ended.add(from);
      const entry: Entry = { time: this.#now(), type: "end", connection: number, from };
      this.#options.onEntry(failure ? { ...entry, reason: failure.message } : entry);
    }
    const other = links[OTHER[from]];
    // A link that cannot be ended has failed, which whoever reads it will find.
    if (other.end && !failure) await other.end().catch(toError);
    else await this.#close(connection);
  }

  async #close(connection: Connection): Promise<void> {
    if (connection.closing) return;
    this.#options.onEntry({ time: this.#now(), type: "close", connection: connection.number });
    await close(connection);
  }

  /** To a tenth of a millisecond, which is about one byte at 115,200 baud. */
  #now(): number {
    return Math.round(10 * (this.#clock.now() - this.#start)) / 10;
  }
}

function close(connection: Connection, options?: CloseOptions): Promise<unknown> {
  const { host, device } = connection.links;
  return (connection.closing ??= Promise.allSettled([host.close(options), device.close(options)]));
}

function toError(error: unknown): Error {
  return error instanceof Error ? error : new Error(String(error));
}
