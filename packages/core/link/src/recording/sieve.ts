import { isFramingError, type Decoder, type Message, type Side } from "@vm/link";
import type { Codec } from "./transcript.js";

/**
 * Says what a replay is to compare, for a protocol in which not all that a device sends is the same
 * each time. It sees the messages of both sides in order, with the number of their connection. For
 * each of the device's it returns what counts of it, which may be nothing. What it returns for the
 * host's is not used.
 */
export type Sieve = (message: Message, from: Side, connection: number) => Sifted[];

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
  /** Makes a sieve for one recording, or for one replay of it. By default every message is an answer. */
  createSieve?(): Sieve;
}

/** A message of the device, ready to be compared. */
export interface Finding {
  kind: Sifted["kind"];
  /** Equal for messages that count as the same. */
  key: string;
  message: Message;
}

/** Gives each connection of one recording, or of one replay, its sifter. */
export function siftersOf(codec: SiftedCodec): (connection: number) => Sifter {
  const sieve: Sieve = codec.createSieve?.() ?? (() => [{ kind: "answer" }]);
  return (connection) => new Sifter(codec, (message, from) => sieve(message, from, connection));
}

/** Decodes and sifts one connection, in a recording or in its replay. */
export class Sifter {
  /** The host's latest message. */
  lastRequest: Message | undefined;
  readonly #decoders: Record<Side, Decoder<Message>>;
  readonly #sieve: (message: Message, from: Side) => Sifted[];

  constructor(codec: Codec, sieve: (message: Message, from: Side) => Sifted[]) {
    this.#decoders = { host: codec.createDecoder("host"), device: codec.createDecoder("device") };
    this.#sieve = sieve;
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
