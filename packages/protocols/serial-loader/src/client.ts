import { EncodeError, toBytes, type BytesLike } from "@vm/binary";
import { Channel, Emitter, LinkError } from "@vm/link";
import type { CallOptions, ChannelEvents, Clock, Transport } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import { Exchange, type Settings } from "./exchange.js";
import { transfer, type TransferOptions } from "./load.js";
import type { DeviceMessage, Dialect, HostMessage, Status } from "./messages.js";
import { MAX_BLOCK_SIZE } from "./packet.js";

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
}

const WORD_SIZE = 4;
const ADDRESS_SPACE = 2 ** 32;

/** The host. */
export class Client extends Emitter<ChannelEvents<DeviceMessage>> {
  readonly #channel: Channel<DeviceMessage, Uint8Array>;
  readonly #settings: Settings;

  constructor(
    transport: Transport,
    { dialect = "document", timeout = 1000, retries = 5, clock }: ClientOptions = {},
  ) {
    super();
    this.#settings = { dialect, timeout, retries };
    this.#channel = new Channel(transport, {
      decoder: createDecoder("device"),
      encode: (bytes) => bytes,
      timeout,
      clock,
    });
    for (const name of ["message", "error", "close"] as const)
      this.#channel.on(name, (value) => this.emit(name, value));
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
    return this.#exchange(options, async (exchange) => {
      const status = (await exchange.status()) ?? (await exchange.status());
      if (status === undefined) throw new LinkError("timeout", 'no clear answer to "get-status"');
      return status;
    });
  }

  /** Sends an image, and rejects unless all of it has arrived. */
  async load(input: BytesLike, options: LoadOptions = {}): Promise<void> {
    const image = toBytes(input);
    const { address = 0, blockSize = 8, run = false } = options;
    const entry = run === true ? address : run;
    encode({ type: "download", address, size: image.length });
    if (entry !== false) encode({ type: "run", address: entry });
    if (image.length === 0) throw new EncodeError("image", "the image is empty");
    if (address + image.length > ADDRESS_SPACE)
      throw new EncodeError("address", "the image would pass 2^32");
    // A packet of any other size could start with the byte of an acknowledgement.
    if (!(blockSize % WORD_SIZE === 0 && blockSize > 0 && blockSize <= MAX_BLOCK_SIZE)) {
      throw new EncodeError(
        "blockSize",
        `expected a multiple of 4 from 4 to 252, found ${blockSize}`,
      );
    }
    await this.#exchange(options, async (exchange, settings) => {
      await transfer(exchange, settings, image, options);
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

  /** Closes the transport, and rejects every pending call. */
  close(): Promise<void> {
    return this.#channel.close();
  }

  #exchange<Result>(
    options: CallOptions = {},
    work: (exchange: Exchange, settings: Settings) => Promise<Result>,
  ): Promise<Result> {
    const settings = { ...this.#settings, timeout: options.timeout ?? this.#settings.timeout };
    return this.#channel.converse((talk) => work(new Exchange(talk, settings), settings), options);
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
