import { EncodeError } from "@vm/binary";
import { Channel, Emitter, LinkError } from "@vm/link";
import type { CallOptions, ChannelEvents, Clock, Transport } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import { Frame } from "./frame.js";
import type { Colour, Resolution } from "./messages.js";

/** How a {@link Client} connects. The time-out is 1000 ms by default, and holds for later calls too. */
export interface ClientOptions extends CallOptions {
  /** What the manager has given the app. */
  uid: string;
  /** The clock for time-outs. Default: the real one. */
  clock?: Clock;
}

type Line = Channel<Resolution, Uint8Array>;

/** An app's connection to the driver. {@link Client.connect} returns one. */
export class Client extends Emitter<ChannelEvents<Resolution>> {
  /** A buffer of the display's size, which starts transparent. {@link draw} shows it. */
  readonly frame: Frame;
  readonly #channel: Line;

  private constructor(channel: Line, size: Resolution) {
    super();
    this.frame = new Frame(size, "transparent");
    this.#channel = channel;
    for (const name of ["message", "error", "close"] as const)
      channel.on(name, (value) => this.emit(name, value));
  }

  /** Names the app, and asks for the display's size. If that fails, the transport is closed. */
  static async connect(transport: Transport, options: ClientOptions): Promise<Client> {
    const { uid, clock, timeout } = options;
    const channel: Line = new Channel(transport, {
      decoder: createDecoder("device"),
      encode: (bytes) => bytes,
      clock,
      timeout,
    });
    try {
      await channel.send(encode({ type: "uid", uid }), options);
      return new Client(channel, await askSize(channel, options));
    } catch (cause) {
      await channel.close();
      if (!(cause instanceof LinkError && cause.code === "closed")) throw cause;
      throw new LinkError("refused", `the driver has hung up, as it does for a wrong UID`, {
        cause,
      });
    }
  }

  /** Shows a whole frame, by default {@link Client.frame}. Resolves when the link has taken it. */
  async draw(frame = this.frame, options?: CallOptions): Promise<void> {
    const { width, height } = this.frame;
    if (frame.width !== width || frame.height !== height) {
      throw new EncodeError(
        "frame",
        `expected ${width} × ${height} dots, found ${frame.width} × ${frame.height}`,
      );
    }
    await this.#channel.send(
      encode({ type: "frame", pixels: frame.pixels }, "host", frame),
      options,
    );
  }

  /** Shows one dot, and sets it in {@link frame}. */
  async set(x: number, y: number, colour: Colour, options?: CallOptions): Promise<void> {
    const bytes = encode({ type: "pixel", colour, x, y });
    if (!this.frame.has(x, 0))
      throw new EncodeError("x", `expected 0 to ${this.frame.width - 1}, found ${x}`);
    if (!this.frame.has(0, y))
      throw new EncodeError("y", `expected 0 to ${this.frame.height - 1}, found ${y}`);
    this.frame.set(x, y, colour);
    await this.#channel.send(bytes, options);
  }

  /** Resolves once the driver has obeyed all that was sent, since drawing has no reply of its own. */
  async flush(options?: CallOptions): Promise<void> {
    await askSize(this.#channel, options);
  }

  /** Closes the transport, and rejects every pending call. */
  close(): Promise<void> {
    return this.#channel.close();
  }
}

function askSize(channel: Line, options?: CallOptions): Promise<Resolution> {
  return channel.request(
    encode({ type: "get-resolution" }),
    "the resolution",
    (reply) => reply,
    options,
  );
}
