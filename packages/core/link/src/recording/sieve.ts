import { isFramingError, type Decoder, type Message, type Side } from "@vm/link";
import type { Codec } from "./transcript.js";

/**
 * Says what a replay is to compare, for a protocol in which not all that a device sends is the same
 * each time. It sees both sides of one connection in order. For each message of the device it
 * returns what counts of it, which may be nothing. What it returns for the host's is not used.
 */
export type Sieve = (message: Message, from: Side) => Sifted[];

/** What counts of a message. */
export interface Sifted {
  /**
   * An `answer` must come in its place among the answers. A `notice` is sent in the device's own
   * time, and must come in its place among the notices. What the world `outside` has caused is
   * only counted.
   */
  kind: "answer" | "notice" | "outside";
  /** The plain data that must be equal. Default: the whole message. */
  value?: unknown;
}

/** A protocol, as a replay needs it. */
export interface SiftedCodec extends Codec {
  /** Makes a sieve for one connection. By default every message is an answer. */
  createSieve?(): Sieve;
}

/** A message of the device, ready to be compared. */
export interface Finding {
  kind: Sifted["kind"];
  /** Equal for messages that count as the same. */
  key: string;
  message: Message;
}

/** Decodes and sifts one connection, in a recording or in its replay. */
export class Sifter {
  /** The host's latest message. */
  lastRequest: Message | undefined;
  readonly #decoders: Record<Side, Decoder<Message>>;
  readonly #sieve: Sieve;

  constructor(codec: SiftedCodec) {
    this.#decoders = { host: codec.createDecoder("host"), device: codec.createDecoder("device") };
    this.#sieve = codec.createSieve?.() ?? (() => [{ kind: "answer" }]);
  }

  /** Whether the device has sent bytes that are not yet a message. */
  get isInMessage(): boolean {
    return Boolean(this.#decoders.device.pending);
  }

  hearHost(bytes: Uint8Array): void {
    for (const message of this.#decoders.host.push(bytes)) {
      this.lastRequest = message;
      if (!isFramingError(message)) this.#sieve(message, "host");
    }
  }

  hearDevice(bytes: Uint8Array): Finding[] {
    return this.#decoders.device.push(bytes).flatMap((message) => this.#sift(message));
  }

  /** What the device's decoder has held back. */
  end(): Finding[] {
    return this.#decoders.device.end().flatMap((message) => this.#sift(message));
  }

  #sift(message: Message): Finding[] {
    if (isFramingError(message)) {
      // Its offset depends on how many messages that do not count have come before it.
      return [{ kind: "answer", key: keyOf({ ...message, offset: 0 }), message }];
    }
    const sifted = this.#sieve(message, "device");
    return sifted.map(({ kind, value = message }) => ({ kind, key: keyOf(value), message }));
  }
}

/** JSON, but that it keeps `NaN` and the infinities apart, and takes a `bigint`. */
function keyOf(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) =>
    typeof value === "number" || typeof value === "bigint" ? String(value) : value,
  );
}
