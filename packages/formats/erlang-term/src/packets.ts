import { DecodeError, EncodeError, toBytes, Writer } from "@vm/binary";
import type { Bytes, BytesLike, DecodeErrorCode } from "@vm/binary";
import { MAX_PACKET_SIZE } from "./limits.js";

/** Erlang's `{packet, N}`. */
export interface PacketOptions {
  /** The bytes of the big-endian length before each term. */
  packet: 1 | 2 | 4;
}

/** How a stream is cut into packets. */
export interface SplitOptions extends PacketOptions {
  /** A larger packet is an error, and is passed over without being held. Default: 64 MiB. */
  maxPacketSize?: number;
}

/** A packet that a decoder has dropped. Its `offset` counts from the start of the stream. */
export class PacketError extends DecodeError {
  /** Tells it from a term, as in the decoders of the protocols. A plain value may have it too. */
  readonly type = "error";
}

/** Turns a stream into values. Where the chunks end makes no difference. */
export interface PacketDecoder<T> {
  /** Takes the next bytes, and returns a value or an error for each packet that they complete. */
  push(chunk: BytesLike): (T | PacketError)[];
  /** Reports a packet that is cut short. The decoder can be used for a new stream afterwards. */
  end(): PacketError[];
  /** How many bytes of the next packet have arrived. */
  readonly pending: number;
}

/** A {@link PacketDecoder} that gives each packet to `read`, which must keep no view of it. */
export class PacketSplitter<T> implements PacketDecoder<T> {
  pending = 0;
  readonly #headerSize: number;
  readonly #maxSize: number;
  readonly #read: (packet: Uint8Array) => T;
  /** The place in the stream of the current packet's header. */
  #start = 0;
  /** As much of the current packet's size as has arrived. */
  #size = 0;
  /** The start of a packet that straddles chunks. It grows as bytes arrive, not as announced. */
  #held: Writer | undefined;

  constructor(options: SplitOptions, read: (packet: Uint8Array) => T) {
    this.#headerSize = headerSizeOf(options);
    this.#maxSize = options.maxPacketSize ?? MAX_PACKET_SIZE;
    this.#read = read;
  }

  push(input: BytesLike): (T | PacketError)[] {
    const chunk = toBytes(input);
    const results: (T | PacketError)[] = [];
    for (let at = 0; at < chunk.length;) {
      if (this.pending < this.#headerSize) {
        while (this.pending < this.#headerSize && at < chunk.length) {
          this.#size = this.#size * 256 + chunk[at++];
          this.pending++;
        }
        if (this.pending < this.#headerSize) break;
        if (this.#size > this.#maxSize) results.push(this.#tooLong());
      }
      const missing = this.#headerSize + this.#size - this.pending;
      const part = chunk.subarray(at, at + missing);
      at += part.length;
      this.pending += part.length;
      const isWanted = this.#size <= this.#maxSize;
      const isPiece = part.length > 0 && part.length < this.#size;
      if (isWanted && isPiece) (this.#held ??= new Writer()).bytes(part);
      if (part.length < missing) break;
      if (isWanted) results.push(this.#open(this.#held?.peek() ?? part));
      this.#next(this.#start + this.pending);
    }
    return results;
  }

  end(): PacketError[] {
    const { pending } = this;
    const isReported = pending >= this.#headerSize && this.#size > this.#maxSize;
    const reason = `the stream ends after ${pending} of a packet's bytes`;
    const errors = pending === 0 || isReported ? [] : [this.#error("truncated", reason)];
    this.#next(0);
    return errors;
  }

  #open(packet: Uint8Array): T | PacketError {
    try {
      return this.#read(packet);
    } catch (cause) {
      const offset = this.#start + this.#headerSize;
      if (cause instanceof DecodeError) {
        return new PacketError(cause.code, offset + cause.offset, cause.path, cause.reason);
      }
      // A hook has thrown. Passing that on would lose the other packets of the chunk.
      return Object.assign(new PacketError("invalid", offset, "", String(cause)), { cause });
    }
  }

  #next(start: number): void {
    this.#start = start;
    this.pending = this.#size = 0;
    this.#held = undefined;
  }

  #tooLong(): PacketError {
    const reason = `a packet of ${this.#size} bytes is past the limit of ${this.#maxSize}`;
    return this.#error("limit", `${reason}; check that both sides use the same {packet, N}`);
  }

  #error(code: DecodeErrorCode, reason: string): PacketError {
    return new PacketError(code, this.#start, "", reason);
  }
}

export function headerSizeOf(options: PacketOptions | undefined): number {
  const size = options?.packet;
  if (size === 1 || size === 2 || size === 4) return size;
  throw new RangeError(`packet must be 1, 2 or 4, not ${String(size)}`);
}

/** The bytes after their length. Erlang itself would write a length that is too large in part. */
export function framePacket(bytes: Uint8Array, headerSize: number): Bytes {
  const most = 256 ** headerSize - 1;
  if (bytes.length > most) {
    const reason = `the term has ${bytes.length} bytes, but {packet, ${headerSize}} holds ${most}`;
    throw new EncodeError("", reason);
  }
  const packet = new Uint8Array(headerSize + bytes.length);
  for (let at = 0; at < headerSize; at++) packet[at] = bytes.length >> (8 * (headerSize - 1 - at));
  packet.set(bytes, headerSize);
  return packet;
}
