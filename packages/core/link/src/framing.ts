import { toBytes, type BytesLike, type Span, type SpanOptions } from "@vm/binary";

/** Who sends a message. */
export type Side = "host" | "device";

/** What every protocol's messages have. None has the type `error`. */
export interface Message {
  /** The kind of message. */
  type: string;
}

/** Bytes that a decoder has dropped, and why. */
export interface FramingError {
  /** Tells it from a message. */
  type: "error";
  /** `noise` for bytes between frames, `truncated`, `too-long`, or a protocol's own. */
  code: string;
  /** What was wrong, for a person. */
  message: string;
  /** Where the bytes start, counted from the start of the stream. */
  offset: number;
  /** How many were dropped. */
  length: number;
  /** The first 64 of them at most. */
  bytes: Uint8Array;
}

/** Turns a stream into messages. Where the chunks end makes no difference. */
export interface Decoder<M> {
  /**
   * Takes the next bytes, and returns all that they complete. `spans` gets the place in the stream
   * of each thing that is returned, with the path `message` or `error`.
   */
  push(chunk: BytesLike, options?: SpanOptions): (M | FramingError)[];
  /** Reports whatever is held back. It suits a silence too: the decoder can be used afterwards. */
  end(options?: SpanOptions): (M | FramingError)[];
  /** How many bytes are held back. */
  readonly pending?: number;
}

/** What lies at the start of the unread bytes. */
export type Scan<M> =
  /** A whole frame. */
  | { kind: "message"; length: number; message: M }
  /** Too little to tell. The next scan waits for `length` bytes in all, or else for one more. */
  | { kind: "more"; length?: number }
  /** Bytes that the protocol allows between frames. */
  | { kind: "padding"; length: number }
  /** Bytes that start no frame. A run of them is one error, reported when it ends. */
  | { kind: "noise"; length: number }
  /** A bad frame, reported at once. A `length` of 1 looks for the next frame inside it. */
  | { kind: "bad"; length: number; code: string; reason: string };

/** How a protocol finds its frames. */
export interface Framing<M> {
  /** The longest frame. It bounds the decoder's memory. */
  maxLength: number;
  /**
   * Looks at the bytes from `start` up to `end`, and keeps no view of them. More bytes must not
   * change an answer other than `more`. `isLast` says that none will come.
   */
  scan(bytes: Uint8Array, start: number, end: number, isLast: boolean): Scan<M>;
}

const MOST_BYTES_SHOWN = 64;

/** A {@link Decoder} for any {@link Framing}. */
export class FrameDecoder<M> implements Decoder<M> {
  readonly #framing: Framing<M>;
  /** Holds the start of a frame between pushes. */
  #held = new Uint8Array(MOST_BYTES_SHOWN);
  #heldLength = 0;
  #needed = 1;
  /** The place in the stream of the first unread byte. */
  #offset = 0;
  #noise: { offset: number; length: number; first: number[] } | undefined;
  /** Where the current call wants its spans. */
  #spans: Span[] | undefined;

  constructor(framing: Framing<M>) {
    this.#framing = framing;
  }

  get pending(): number {
    return this.#heldLength + (this.#noise?.length ?? 0);
  }

  push(input: BytesLike, options?: SpanOptions): (M | FramingError)[] {
    this.#spans = options?.spans;
    const chunk = toBytes(input);
    const events: (M | FramingError)[] = [];
    let at = 0;
    // Only a frame that straddles two chunks is copied.
    while (this.#heldLength > 0 && at < chunk.length) {
      const taken = Math.min(chunk.length - at, this.#framing.maxLength - this.#heldLength);
      this.#hold(chunk, at, at + taken);
      at += taken;
      if (this.#heldLength >= this.#needed) this.#readHeld(events, false);
      if (this.#heldLength > taken) continue;
      if (at < chunk.length) {
        at -= this.#heldLength;
        this.#heldLength = 0;
      }
    }
    if (at < chunk.length)
      this.#hold(chunk, this.#read(chunk, at, chunk.length, events, false), chunk.length);
    return events;
  }

  end(options?: SpanOptions): (M | FramingError)[] {
    this.#spans = options?.spans;
    const events: (M | FramingError)[] = [];
    this.#readHeld(events, true);
    this.#reportNoise(events);
    return events;
  }

  #readHeld(events: (M | FramingError)[], isLast: boolean): void {
    const used = this.#read(this.#held, 0, this.#heldLength, events, isLast);
    if (used > 0) this.#held.copyWithin(0, used, this.#heldLength);
    this.#heldLength -= used;
  }

  /** Returns the offset of the first byte that has to wait for more. */
  #read(
    bytes: Uint8Array,
    start: number,
    end: number,
    events: (M | FramingError)[],
    isLast: boolean,
  ): number {
    const { maxLength } = this.#framing;
    let at = start;
    while (at < end) {
      const seen = Math.min(end - at, maxLength);
      let scan = this.#framing.scan(bytes, at, at + seen, isLast && at + seen === end);
      if (scan.kind === "more") {
        this.#needed = Math.min(maxLength, scan.length ?? seen + 1);
        if (seen < maxLength && !isLast) break;
        scan =
          seen < maxLength
            ? { kind: "bad", length: seen, code: "truncated", reason: "the frame is cut short" }
            : {
                kind: "bad",
                length: seen,
                code: "too-long",
                reason: `no frame has more than ${seen} bytes`,
              };
      }
      if (!(scan.length >= 1 && scan.length <= seen))
        throw new RangeError("a scan has left its bytes");
      if (scan.kind === "noise") this.#addNoise(bytes, at, scan.length);
      else if (this.#noise) this.#reportNoise(events);

      if (scan.kind === "message") {
        events.push(scan.message);
        this.#spans?.push({ offset: this.#offset, length: scan.length, path: "message" });
      } else if (scan.kind === "bad") {
        const { code, reason: message, length } = scan;
        const first = new Uint8Array(bytes.subarray(at, at + Math.min(length, MOST_BYTES_SHOWN)));
        events.push({ type: "error", code, message, offset: this.#offset, length, bytes: first });
        this.#spans?.push({ offset: this.#offset, length, path: "error" });
      }
      at += scan.length;
      this.#offset += scan.length;
    }
    return at;
  }

  #hold(bytes: Uint8Array, start: number, end: number): void {
    const length = this.#heldLength + end - start;
    if (length > this.#held.length) {
      const grown = new Uint8Array(Math.min(this.#framing.maxLength, 2 * length));
      grown.set(this.#held.subarray(0, this.#heldLength));
      this.#held = grown;
    }
    if (end - start === 1) this.#held[this.#heldLength] = bytes[start];
    else if (end > start) this.#held.set(bytes.subarray(start, end), this.#heldLength);
    this.#heldLength = length;
  }

  #addNoise(bytes: Uint8Array, start: number, length: number): void {
    const noise = (this.#noise ??= { offset: this.#offset, length: 0, first: [] });
    const wanted = Math.min(length, MOST_BYTES_SHOWN - noise.first.length);
    for (let index = 0; index < wanted; index++) noise.first.push(bytes[start + index]);
    noise.length += length;
  }

  #reportNoise(events: (M | FramingError)[]): void {
    if (!this.#noise) return;
    const { offset, length, first } = this.#noise;
    const message = `${length} ${length === 1 ? "byte is" : "bytes are"} in no frame`;
    events.push({
      type: "error",
      code: "noise",
      message,
      offset,
      length,
      bytes: Uint8Array.from(first),
    });
    this.#spans?.push({ offset, length, path: "error" });
    this.#noise = undefined;
  }
}

/** Tells a decoder's errors from its messages. */
export function isFramingError(event: Message): event is FramingError {
  return event.type === "error";
}
