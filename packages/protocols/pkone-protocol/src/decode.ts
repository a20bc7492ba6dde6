import { decodeLatin1 } from "@vm/binary";
import { FrameDecoder, type Decoder, type Framing, type Scan, type Side } from "@vm/link";
import { FieldReader } from "./field-reader.js";
import { GROUP_SIZE } from "./fields.js";
import { LAYOUTS, type Layout } from "./layouts.js";
import type { Command, Message, Reply } from "./messages.js";

const OPCODE_SIZE = 3;
/** A whole group of RGBW colours. */
const LONGEST_MESSAGE = OPCODE_SIZE + 10 + 12 * GROUP_SIZE + 1;
const [P, E, SPACE, TAB, LINE_FEED, RETURN] = [0x50, 0x45, 0x20, 0x09, 0x0a, 0x0d];
const LETTERS = 26;
const A = 0x41;

/** Reads what the host sends. */
export function createDecoder(from: "host"): Decoder<Command>;
/** Reads what the controller sends, in either dialect. */
export function createDecoder(from: "device"): Decoder<Reply>;
/** Reads what one side sends. */
export function createDecoder(from: Side): Decoder<Message>;
export function createDecoder(from: Side): Decoder<Message> {
  return new FrameDecoder(new MessageFraming(from));
}

/** A message is "P", two more letters, a payload and "E". No payload holds an "E" or an opcode. */
class MessageFraming implements Framing<Message> {
  readonly maxLength = LONGEST_MESSAGE;
  /** Each message's layout, indexed by the last two letters of its opcode. */
  readonly #layouts = new Array<Layout | undefined>(LETTERS * LETTERS).fill(undefined);
  readonly #reader = new FieldReader();
  /** How much of an unfinished message has been searched, so that no byte is searched twice. */
  #searched = 1;

  constructor(from: Side) {
    for (const layout of LAYOUTS[from]) {
      this.#layouts[(layout.opcode.charCodeAt(1) - A) * LETTERS + layout.opcode.charCodeAt(2) - A] =
        layout;
    }
  }

  scan(bytes: Uint8Array, start: number, end: number, isLast: boolean): Scan<Message> {
    const first = bytes[start];
    if (first !== P && [E, SPACE, TAB, LINE_FEED, RETURN].includes(first))
      return { kind: "padding", length: 1 };
    const from = start + this.#searched;
    this.#searched = 1;
    for (let at = from; at < end; at++) {
      const byte = bytes[at];
      if (byte === E) return this.#read(bytes, start, at);
      if (byte !== P || !this.#layoutAt(bytes, at, end)) continue;
      const isCut = this.#layoutAt(bytes, start, at) !== undefined;
      return isCut
        ? bad(at - start, "truncated", 'the message has no "E"')
        : bad(at - start, "noise", "the bytes are in no message");
    }
    // The last two bytes may be the start of an opcode.
    const searched = Math.max(1, end - start - 2);
    if (end - start === LONGEST_MESSAGE)
      return bad(searched, "too-long", `no message has more than ${LONGEST_MESSAGE} bytes`);
    if (!isLast) this.#searched = searched;
    return { kind: "more" };
  }

  #layoutAt(bytes: Uint8Array, at: number, end: number): Layout | undefined {
    if (bytes[at] !== P || at + OPCODE_SIZE > end) return undefined;
    const second = bytes[at + 1] - A;
    const third = bytes[at + 2] - A;
    return second >>> 0 < LETTERS && third >>> 0 < LETTERS
      ? this.#layouts[second * LETTERS + third]
      : undefined;
  }

  #read(bytes: Uint8Array, start: number, end: number): Scan<Message> {
    const length = end + 1 - start;
    const payload = start + OPCODE_SIZE;
    const layout = this.#layoutAt(bytes, start, end);
    if (!layout)
      return bad(
        length,
        "opcode",
        `${JSON.stringify(decodeLatin1(bytes, start, Math.min(end, payload)))} is no opcode`,
      );
    const reader = this.#reader;
    reader.begin(bytes, payload, end);
    const message = layout.fields(reader);
    const { offset, problem } = reader;
    if (offset === end && !problem) return { kind: "message", length, message };
    const size = `its payload has ${end - payload} characters, but needs ${offset - payload}`;
    const reasons = offset === end ? [problem] : [size, problem];
    return bad(length, "arguments", `${layout.opcode}: ${reasons.filter(Boolean).join("; ")}`);
  }
}

function bad(length: number, code: string, reason: string): Scan<Message> {
  return { kind: "bad", length, code, reason };
}
