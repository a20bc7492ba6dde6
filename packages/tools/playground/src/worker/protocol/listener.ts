import type { Span } from "@vm/binary";
import type { Decoder, Message, Side } from "@vm/link";

/** A message or an error, with the bytes that it was read from. */
export interface Heard {
  from: Side;
  message: Message;
  /** Its place in all that its side has sent. */
  offset: number;
  length: number;
  /** A stretch of the stream that holds it, and that its neighbours share. */
  window: { offset: number; bytes: Uint8Array };
}

export function bytesOf({ offset, length, window }: Heard): Uint8Array {
  return window.bytes.slice(offset - window.offset, offset - window.offset + length);
}

/** Decodes one side of a wire, and keeps the bytes of each message. */
export class Listener {
  /** How many bytes it has been given. */
  position = 0;
  /** The chunks since the end of the last message. */
  #chunks: Uint8Array[] = [];
  #start = 0;

  constructor(
    private readonly from: Side,
    private readonly decoder: Decoder<Message>,
  ) {}

  push(chunk: Uint8Array): Heard[] {
    const spans: Span[] = [];
    this.#chunks.push(chunk);
    this.position += chunk.length;
    return this.#place(this.decoder.push(chunk, { spans }), spans);
  }

  end(): Heard[] {
    const spans: Span[] = [];
    return this.#place(this.decoder.end({ spans }), spans);
  }

  #place(messages: Message[], spans: Span[]): Heard[] {
    const last = spans.at(-1);
    if (!last) return [];
    const window = { offset: this.#start, bytes: new Uint8Array(this.position - this.#start) };
    let at = 0;
    for (const chunk of this.#chunks) {
      window.bytes.set(chunk, at);
      at += chunk.length;
    }
    this.#start = last.offset + last.length;
    this.#chunks = [window.bytes.subarray(this.#start - window.offset)];
    return messages.map((message, index) => {
      const { offset, length } = spans[index];
      return { from: this.from, message, offset, length, window };
    });
  }
}
