import type { Device, Peer } from "./device.js";
import { LinkError, logError } from "./errors.js";
import { ignore, type Link, type Transport } from "./link.js";
import { memoryPair } from "./memory.js";
import { Outbox } from "./outbox.js";
import { Overheard } from "./overheard.js";
import { toLink } from "./transports/to-link.js";

/** How a device is served. */
export interface ServeOptions {
  /** Ends the connection at once. */
  signal?: AbortSignal;
  /**
   * Is told why a connection has ended early: a `LinkError` if the link failed or the host was
   * dropped, or else what the device threw. Without it, `serve` rejects with the last kind.
   */
  onError?(error: unknown): void;
  /**
   * How long a first request can be on its way, in milliseconds. A host that has never spoken gets
   * other hosts' replies that much later, and not at all if it speaks meanwhile. Default: 0.
   */
  latency?: number;
}

/** A host that leaves this much unread has stopped listening, and is dropped. */
const MAX_UNSENT = 2 ** 20;
/** So that a chunk of short requests with long replies meets back-pressure part of the way. */
const SLICE = 4096;

/**
 * Lets a device answer a transport until either ends, and then closes the transport. It reads no
 * more while replies wait to be written, so a slow host slows only itself.
 */
export async function serve(
  device: Device,
  transport: Transport,
  options: ServeOptions = {},
): Promise<void> {
  const { signal } = options;
  const connection = new Connection(toLink(transport), options);
  const drop = (): void => connection.drop();
  signal?.addEventListener("abort", drop);
  if (signal?.aborted) drop();
  try {
    await connection.run(device);
  } catch (error) {
    if (options.onError) options.onError(error);
    // A host that vanishes has only ended its connection.
    else if (!(error instanceof LinkError)) throw error;
  } finally {
    await connection.close();
    signal?.removeEventListener("abort", drop);
  }
}

/** A link to a device in the same program, for a client to use. */
export function linkTo(device: Device): Link {
  const [near, far] = memoryPair();
  serve(device, far).catch(logError);
  return near;
}

/** One host of a served device. */
class Connection {
  readonly #outbox: Outbox;
  readonly #overheard: Overheard;
  /** Whether the device has hung up, or the host has been dropped. */
  #isOver = false;
  #isDropped = false;
  #wake = ignore;

  constructor(
    private readonly link: Link,
    private readonly options: ServeOptions,
  ) {
    // A host that can no longer hear may still have sent commands, so the reading goes on.
    this.#outbox = new Outbox(link, () => this.#wake());
    this.#overheard = new Overheard(options.latency ?? 0, (bytes) => this.#send(bytes));
  }

  async run(device: Device): Promise<void> {
    const port = device.connect({
      write: (bytes) => this.#overheard.add(bytes, false),
      overhear: (bytes) => this.#overheard.add(bytes, true),
      close: () => this.#hangUp(),
    });
    try {
      for (let bytes = await this.link.read(); bytes; bytes = await this.link.read()) {
        for (let at = 0; at < bytes.length && !this.#isOver; at += SLICE) {
          await this.#feed(port, bytes.subarray(at, at + SLICE));
        }
        if (this.#isOver) return;
      }
      await this.#finishReplies(port);
    } finally {
      port.close();
    }
  }

  /** Ends the connection without a wait for the host. */
  drop(): void {
    this.#isOver = this.#isDropped = true;
    this.link.close({ linger: 0 }).catch(ignore);
    this.#wake();
  }

  async close(): Promise<void> {
    this.#overheard.release();
    this.#isOver = true;
    await this.#until(this.#outbox.sent, () => this.#isDropped);
    await this.link.close();
  }

  async #feed(port: Peer, bytes: Uint8Array): Promise<void> {
    this.#overheard.release(true);
    port.write(bytes);
    await this.#until(this.#outbox.sent, () => this.#isDropped);
    const turn = port.wait?.();
    if (turn) await this.#until(turn, () => this.#isOver);
  }

  /** Keeps a half-closed connection for as long as the device has more to say. */
  async #finishReplies(port: Peer): Promise<void> {
    if (this.#isOver || !port.end || !this.link.end) return;
    // Writing nothing tells a host that has only finished sending from one that has gone.
    if (!(await this.link.write(new Uint8Array(0)).then(isOpen, isShut))) return;
    port.end();
    await this.#until(new Promise(ignore), () => this.#isOver || this.#outbox.hasFailed);
  }

  #send(bytes: Uint8Array): void {
    if (this.#isOver) return;
    if (this.#outbox.size <= MAX_UNSENT) return this.#outbox.add(bytes);
    this.drop();
    this.options.onError?.(new LinkError("closed", "a host was dropped, since it does not read"));
  }

  #hangUp(): void {
    this.#overheard.release();
    this.#isOver = true;
    this.#wake();
    this.#outbox.sent.then(() => this.link.close()).catch(ignore);
  }

  /** Waits for `work`, unless it becomes needless. */
  #until(work: Promise<unknown>, isNeedless: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      void work.then(() => resolve());
      this.#wake = () => isNeedless() && resolve();
      this.#wake();
    });
  }
}

const isOpen = (): boolean => true;
const isShut = (): boolean => false;
