import { Channel, LinkError, Requester } from "@vm/link";
import type { CallOptions, Clock, Transport } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import type { Resolution } from "./messages.js";

const KIND = "resolution";

/** The part of a client that is there before the display's size is known. */
export class Line {
  readonly channel: Channel<Resolution, Uint8Array>;
  readonly #uid: string;
  readonly #requester: Requester<Resolution, Uint8Array>;

  constructor(transport: Transport, options: { uid: string; timeout?: number; clock?: Clock }) {
    const { uid, clock, timeout } = options;
    const decoder = createDecoder("device");
    this.channel = new Channel(transport, { decoder, encode: (bytes) => bytes, clock, timeout });
    // The driver has one reply, so nothing could tell a copy of it from the next.
    const protocol = { retries: 0, kindOf: () => KIND, guardsAgainstCopies: false };
    this.#requester = new Requester(this.channel, protocol);
    this.#uid = uid;
  }

  /** Goes on over a new connection, on which no reply of the old one can come. */
  reconnect(transport: Transport): void {
    this.channel.reconnect(transport);
    this.#requester.forget();
  }

  /** Names the app, and gives the display's size. If that fails, the transport is closed. */
  async greet(options?: CallOptions): Promise<Resolution> {
    try {
      await this.channel.send(encode({ type: "uid", uid: this.#uid }), options);
      return await this.askSize(options);
    } catch (cause) {
      await this.channel.close();
      if (!(cause instanceof LinkError && cause.code === "closed")) throw cause;
      throw new LinkError("refused", `the driver has hung up, as it does for a wrong UID`, {
        cause,
      });
    }
  }

  askSize(options?: CallOptions): Promise<Resolution> {
    return this.channel.converse(
      (conversation) =>
        this.#requester.ask(conversation, {
          what: "the resolution",
          kind: KIND,
          send: (talk) => talk.send(encode({ type: "get-resolution" })),
          match: (reply) => reply,
          isRepeatable: true,
        }),
      options,
    );
  }
}
