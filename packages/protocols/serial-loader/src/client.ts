import { EncodeError, type BytesLike } from "@vm/binary";
import { Emitter, LinkError, sleep } from "@vm/link";
import type { CallOptions, ChannelEvents, Clock, Transport } from "@vm/link";
import { encode } from "./encode.js";
import { Exchange } from "./exchange.js";
import { Line, type Settings } from "./line.js";
import { transfer, type TransferOptions } from "./load.js";
import type { DeviceMessage, Dialect, HostMessage, Status } from "./messages.js";
import { MAX_BLOCK_SIZE, WORD_SIZE } from "./packet.js";
import { planDownloads, type Segment } from "./segments.js";

/** How a {@link Client} speaks. */
export interface ClientOptions {
  /** A real TI target needs "ti", which acknowledges each status. Default: "document". */
  dialect?: Dialect;
  /** How long to wait for each answer, in milliseconds. Default: 1000. */
  timeout?: number;
  /** How often to try a packet again, and how often the image. Default: 5. */
  retries?: number;
  /** The clock for time-outs. Default: the real one. */
  clock?: Clock;
}

/** The options of {@link Client.load}. */
export interface LoadOptions extends TransferOptions, CallOptions {
  /** Where to start the program once it has arrived; `true` is its first byte. Default: nowhere. */
  run?: number | boolean;
  /** Whether to restart the target first, as the document's own sequence does. Default: false. */
  resetFirst?: boolean;
  /** Whether TI's target must first measure the line's speed, also after that reset. Default: false. */
  autoBaud?: boolean;
}

/** The options of {@link Client.loadSegments}. */
export interface SegmentOptions extends Omit<LoadOptions, "address"> {
  /** How many bytes the target erases at once. Default: 1024 for "ti", which has flash, or else 1. */
  pageSize?: number;
}

const TI_PAGE_SIZE = 1024;
/** The milliseconds that a target is given to restart. */
const BOOT_TIME = 1000;

/** The host. */
export class Client extends Emitter<ChannelEvents<DeviceMessage>> {
  readonly #line: Line;
  readonly #settings: Settings;

  constructor(
    transport: Transport,
    { dialect = "document", timeout = 1000, retries = 5, clock }: ClientOptions = {},
  ) {
    super();
    this.#settings = { dialect, timeout, retries };
    this.#line = new Line(transport, this.#settings, clock);
    for (const name of ["message", "error", "close"] as const)
      this.#line.channel.on(name, (value) => this.emit(name, value));
  }

  /** Lets TI's target measure the line's speed. It must be the first thing that the target hears. */
  autoBaud(options?: CallOptions): Promise<void> {
    return this.#exchange(options, (exchange) => sendOnce(exchange, { type: "auto-baud" }));
  }

  /** Resolves if the loader answers. */
  ping(options?: CallOptions): Promise<void> {
    return this.#exchange(options, async (exchange) => {
      if ((await exchange.insist({ type: "ping" })) === "nak") throw refused("ping");
    });
  }

  /** How the last command went. */
  getStatus(options?: CallOptions): Promise<Status | number> {
    return this.#exchange(options, (exchange) => exchange.status());
  }

  /** Sends an image, and rejects unless all of it has arrived. */
  load(input: BytesLike, options: LoadOptions = {}): Promise<void> {
    return this.loadSegments([{ address: options.address ?? 0, data: input }], options);
  }

  /** Sends each segment to its own address. It checks them all first, and rejects unless all arrive. */
  async loadSegments(segments: readonly Segment[], options: SegmentOptions = {}): Promise<void> {
    const isFlash = this.#settings.dialect === "ti";
    const { blockSize = 8, run = false, pageSize = isFlash ? TI_PAGE_SIZE : 1 } = options;
    const downloads = planDownloads(segments, pageSize);
    const entry = run === true ? downloads[0].address : run;
    if (entry !== false) encode({ type: "run", address: entry });
    if (!(blockSize % WORD_SIZE === 0 && blockSize > 0 && blockSize <= MAX_BLOCK_SIZE)) {
      throw new EncodeError(
        "blockSize",
        `expected a multiple of 4 from 4 to 252, found ${blockSize}`,
      );
    }
    const total = downloads.reduce((sum, { data }) => sum + data.length, 0);
    await this.#exchange(options, async (exchange) => {
      await this.#prepare(exchange, options);
      let before = 0;
      const onProgress = (done: number): void => options.onProgress?.(before + done, total);
      for (const { address, data } of downloads) {
        await transfer(exchange, data, { ...options, address, onProgress });
        before += data.length;
      }
      if (entry !== false)
        await sendOnce(exchange, { type: "run", address: entry }, "the image has arrived, but ");
    });
  }

  /** Starts a program. The acknowledgement does not say whether the address was good. */
  run(address: number, options?: CallOptions): Promise<void> {
    return this.#exchange(options, (exchange) => sendOnce(exchange, { type: "run", address }));
  }

  /** Restarts the target. */
  reset(options?: CallOptions): Promise<void> {
    return this.#exchange(options, (exchange) => sendOnce(exchange, { type: "reset" }));
  }

  /**
   * Goes on over a new transport, and resolves once the loader answers. A load that was cut off has
   * been rejected, and is to be made again.
   */
  async reconnect(
    transport: Transport,
    options: CallOptions & Pick<LoadOptions, "autoBaud"> = {},
  ): Promise<void> {
    this.#line.channel.reconnect(transport);
    if (options.autoBaud) await this.autoBaud(options);
    await this.ping(options);
  }

  /** Closes the transport, and rejects every pending call. */
  close(): Promise<void> {
    return this.#line.channel.close();
  }

  async #prepare(exchange: Exchange, { autoBaud, resetFirst }: SegmentOptions): Promise<void> {
    if (autoBaud) await sendOnce(exchange, { type: "auto-baud" });
    if (!resetFirst) return;
    // Nothing has been loaded yet, so this reset is safe to repeat.
    if ((await exchange.insist({ type: "reset" })) === "nak") throw refused("reset");
    if (!autoBaud) return;
    // Other packets are repeated until the target is back, but this one has a single chance.
    await sleep(this.#line.channel.clock, BOOT_TIME);
    await sendOnce(exchange, { type: "auto-baud" });
  }

  #exchange<Result>(
    options: CallOptions = {},
    work: (exchange: Exchange) => Promise<Result>,
  ): Promise<Result> {
    const line = this.#line;
    const settings = { ...this.#settings, timeout: options.timeout ?? this.#settings.timeout };
    return line.channel.converse(
      (talk) => work(new Exchange(line, talk, settings)).finally(() => line.finish()),
      options,
    );
  }
}

/** After these commands the loader may be gone, so only a `nak` makes them safe to repeat. */
async function sendOnce(exchange: Exchange, message: HostMessage, context = ""): Promise<void> {
  const outcome = await exchange.deliver(message);
  if (outcome === "nak") throw refused(message.type, context);
  if (outcome === "unknown")
    throw new LinkError("timeout", `${context}"${message.type}" got no clear answer`);
}

function refused(type: string, context = ""): LinkError {
  return new LinkError("refused", `${context}the target refuses "${type}"`);
}
