import { Reader, Writer } from "@vm/binary";
import { OptionError } from "@vm/machine";
import { DATA_BASE_ADDRESS } from "../program.js";
import type { Message } from "./host.js";
import type { Memory } from "./memory.js";
import { resolveResources, type Resources } from "./resources.js";

/** A field of a MessageBuffer's header. `length` counts the bytes of the payload. */
export type HeaderField = "tag" | "flags" | "id" | "length";

/** The little-endian fields in front of a message's payload: their order, and their sizes in bytes. */
export type MessageHeader = readonly (readonly [field: HeaderField, size: 1 | 2 | 4])[];

const DEFAULT_HEADER: MessageHeader = [
  ["tag", 4],
  ["flags", 2],
  ["id", 2],
  ["length", 4],
];
const INTEGERS = { 1: "u8", 2: "u16", 4: "u32" } as const;
/** The first stack pointer points at the reserved area, so its first words are left to the client. */
const BUFFER_OFFSET = 16;

/** The greatest value of each field of a message to a client. `length` is that of its payload. */
export type MessageLimits = Record<HeaderField, number>;

/** What a machine with these options can deliver. Throws an `OptionError` if they are wrong. */
export function messageLimitsOf(
  options: Partial<Resources> & { messageHeader?: MessageHeader } = {},
): MessageLimits {
  const { messageHeader: header = DEFAULT_HEADER } = options;
  checkHeader(header);
  const limits = { tag: 0, flags: 0, id: 0, length: 0 };
  for (const [field, size] of header) limits[field] = 2 ** (8 * size) - 1;
  const room = resolveResources(options).vmReservedSize - BUFFER_OFFSET - sizeOf(header);
  return { ...limits, length: Math.min(limits.length, room) };
}

function checkHeader(header: MessageHeader): void {
  const unused = new Set(DEFAULT_HEADER.map(([field]) => field));
  if (!header.every(([field, size]) => unused.delete(field) && size in INTEGERS)) {
    const rule = "may have tag, flags, id and length once each, with a size of 1, 2 or 4";
    throw new OptionError(`messageHeader ${rule}`);
  }
  if (unused.has("length")) throw new OptionError("messageHeader must have a length");
}

function sizeOf(header: MessageHeader): number {
  return header.reduce((sum, [, size]) => sum + size, 0);
}

/** Moves messages in and out of a client's memory. */
export class MessageBuffers {
  readonly #headerSize: number;

  constructor(
    private readonly memory: Memory,
    readonly header: MessageHeader = DEFAULT_HEADER,
  ) {
    checkHeader(header);
    this.#headerSize = sizeOf(header);
  }

  /** The longest payload in either direction. */
  get #maxLength(): number {
    return this.memory.end - this.memory.stackBase - BUFFER_OFFSET - this.#headerSize;
  }

  /** Undefined if the message is too long. */
  read(address: number): Message | undefined {
    const reader = new Reader(this.memory.range(address, this.#headerSize), { littleEndian: true });
    const fields = { tag: 0, flags: 0, id: 0, length: 0 };
    for (const [field, size] of this.header) fields[field] = reader[INTEGERS[size]]();
    const { length, ...rest } = fields;
    if (length > this.#maxLength) return undefined;
    return { ...rest, payload: this.memory.range(address + this.#headerSize, length).slice() };
  }

  /** A message as the client will see it. Throws an `EncodeError` if the buffer cannot hold it. */
  encode({ tag = 0, flags = 0, id = 0, payload = new Uint8Array() }: Partial<Message>): Uint8Array {
    const fields = { tag, flags, id, length: payload.length };
    const write = (writer: Writer): void => {
      writer.path.push("message");
      if (payload.length > this.#maxLength) {
        writer.expected(`at most ${this.#maxLength} bytes`, payload.length, "payload");
      }
      for (const [field] of DEFAULT_HEADER) {
        const isLost = fields[field] !== 0 && !this.header.some(([name]) => name === field);
        if (isLost) writer.fail("the header has no such field", field);
      }
      for (const [field, size] of this.header) writer[INTEGERS[size]](fields[field], field);
      writer.bytes(payload, "payload");
    };
    return Writer.encode(write, { littleEndian: true });
  }

  /** Puts what {@link encode} gave into the buffer, and returns its address. */
  deliver(bytes: Uint8Array): number {
    const address = DATA_BASE_ADDRESS + this.memory.stackBase + BUFFER_OFFSET;
    this.memory.range(address, bytes.length).set(bytes);
    return address;
  }
}
