import type { Decoder, Message, Side } from "@vm/link";
import type { Entry } from "./entries.js";

/** What is needed of a protocol to read its conversations. A protocol's module is one. */
export interface Codec {
  /** Reads what one side sends. */
  createDecoder(from: Side): Decoder<Message>;
}

/** A message in a conversation. {@link Transcript.push} returns them. */
export interface Remark {
  /** When its last byte came. */
  time: number;
  /** The connection's number. */
  connection: number;
  /** Who has sent it. */
  from: Side;
  /** The message, or an `error` for bytes that were none. */
  message: Message;
}

interface Stream {
  connection: number;
  from: Side;
  decoder: Decoder<Message>;
}

const SIDES: Side[] = ["host", "device"];

/** Turns entries into messages, with a decoder for each side of each connection. */
export class Transcript {
  readonly #codec: Codec;
  readonly #streams = new Map<string, Stream>();

  constructor(codec: Codec) {
    this.#codec = codec;
  }

  /** The messages that an entry completes. Where a side ends, what it has left is an error. */
  push(entry: Entry): Remark[] {
    const { time } = entry;
    if (entry.type === "open") return [];
    if (entry.type === "stop") {
      return [...this.#streams.keys()].flatMap((key) => this.#end(key, time));
    }
    if (entry.type === "close") {
      return SIDES.flatMap((side) => this.#end(keyOf(entry.connection, side), time));
    }
    const { connection, from } = entry;
    const key = keyOf(connection, from);
    if (entry.type === "end") return this.#end(key, time);
    const decoder = this.#streams.get(key)?.decoder ?? this.#codec.createDecoder(from);
    this.#streams.set(key, { connection, from, decoder });
    return decoder.push(entry.bytes).map((message) => ({ time, connection, from, message }));
  }

  /** How many of one side's bytes are not yet a message or an error. */
  pending(connection: number, from: Side): number {
    return this.#streams.get(keyOf(connection, from))?.decoder.pending ?? 0;
  }

  #end(key: string, time: number): Remark[] {
    const stream = this.#streams.get(key);
    if (!stream) return [];
    this.#streams.delete(key);
    const { connection, from, decoder } = stream;
    return decoder.end().map((message) => ({ time, connection, from, message }));
  }
}

function keyOf(connection: number, from: Side): string {
  return `${from} ${connection}`;
}
