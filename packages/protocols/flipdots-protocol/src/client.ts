import { EncodeError } from "@vm/binary";
import { Emitter, LinkError } from "@vm/link";
import type { CallOptions, ChannelEvents, Clock, Transport } from "@vm/link";
import { encode } from "./encode.js";
import { Frame } from "./frame.js";
import { Line } from "./line.js";
import type { Colour, Resolution } from "./messages.js";

/** How a {@link Client} connects. The time-out is 1000 ms by default, and holds for later calls too. */
export interface ClientOptions extends CallOptions {
  /** What the manager has given the app. */
  uid: string;
  /** The clock for time-outs. Default: the real one. */
  clock?: Clock;
}

/** An app's connection to the driver. {@link Client.connect} returns one. */
export class Client extends Emitter<ChannelEvents<Resolution>> {
  /** A buffer of the display's size, which starts transparent. {@link draw} shows it. */
  readonly frame: Frame;
  readonly #line: Line;
  /** What the app has drawn, which the driver forgets with the connection. */
  #layer: Frame | undefined;

  private constructor(line: Line, size: Resolution) {
    super();
    this.frame = new Frame(size, "transparent");
    this.#line = line;
    for (const name of ["message", "error", "close"] as const)
      line.channel.on(name, (value) => this.emit(name, value));
  }

  /** Names the app, and asks for the display's size. If that fails, the transport is closed. */
  static async connect(transport: Transport, options: ClientOptions): Promise<Client> {
    const line = new Line(transport, options);
    return new Client(line, await line.greet(options));
  }

  /** Goes on over a new transport: it names the app again, and shows what that had drawn. */
  async reconnect(transport: Transport, options?: CallOptions): Promise<void> {
    this.#line.reconnect(transport);
    const { width, height } = await this.#line.greet(options);
    if (width !== this.frame.width || height !== this.frame.height) {
      await this.close();
      const before = `${this.frame.width} × ${this.frame.height}`;
      throw new LinkError("refused", `the display has ${width} × ${height} dots, not ${before}`);
    }
    if (!this.#layer) return;
    await this.draw(this.#layer, options);
    await this.flush(options);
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
    const bytes = encode({ type: "frame", pixels: frame.pixels }, "host", frame);
    (this.#layer ??= new Frame(frame)).pixels.set(frame.pixels);
    await this.#line.channel.send(bytes, options);
  }

  /** Shows one dot, and sets it in {@link frame}. */
  async set(x: number, y: number, colour: Colour, options?: CallOptions): Promise<void> {
    const bytes = encode({ type: "pixel", colour, x, y });
    if (!this.frame.has(x, 0))
      throw new EncodeError("x", `expected 0 to ${this.frame.width - 1}, found ${x}`);
    if (!this.frame.has(0, y))
      throw new EncodeError("y", `expected 0 to ${this.frame.height - 1}, found ${y}`);
    this.frame.set(x, y, colour);
    (this.#layer ??= new Frame(this.frame, "transparent")).set(x, y, colour);
    await this.#line.channel.send(bytes, options);
  }

  /** Resolves once the driver has obeyed all that was sent, since drawing has no reply of its own. */
  async flush(options?: CallOptions): Promise<void> {
    await this.#line.askSize(options);
  }

  /** Closes the transport, and rejects every pending call. */
  close(): Promise<void> {
    return this.#line.channel.close();
  }
}
