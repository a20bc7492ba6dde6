import { Source } from "@vm/asm";
import { decodeUtf8, toHex } from "@vm/binary";
import { HostPort, type Host } from "@vm/machine";
import type { EciHost, Message } from "../machine/host.js";
import type { MessageLimits } from "../machine/messages.js";
import { isFilled, parseMessage } from "./parse.js";

/** What a {@link lineHost} gives its client. */
export interface LineHostOptions {
  /** The client's messages. Default: one from each line of the input that is not blank. */
  messages?: readonly Partial<Message>[];
  /** The result of a synchronous call, by its tag. Default: 0 for all. */
  answers?: ReadonlyMap<number, number>;
  /** What a line of the input may hold, from `messageLimitsOf`. Default: the machine checks it. */
  limits?: MessageLimits;
}

/** Says that a line of a {@link lineHost}'s input cannot be read as text. The line is dropped. */
export class InputLineError extends Error {
  override readonly name = "InputLineError";

  constructor(
    /** What is wrong with the line. */
    readonly code: "zero-byte" | "too-long",
    message: string,
  ) {
    super(message);
  }
}

const LINE_FEED = 0x0a;
const MAX_LINE = 2 ** 20;
/** A control character other than a tab or the end of a line. */
const UNPRINTABLE = /[^\P{Cc}\t\n\r]/u;

/**
 * An ECI Host over plain input and output. It reads messages as `parseMessages` does, and writes a
 * line of JSON for each message from the client and each synchronous call.
 */
export function lineHost(host: Host, { messages, answers, limits }: LineHostOptions = {}): EciHost {
  const input = new MessageInput(host, limits);
  const print = (line: object): void =>
    host.write?.(new TextEncoder().encode(`${JSON.stringify(line)}\n`));
  return {
    trace: host.trace?.bind(host),
    getMessage: (index) => (messages ? messages.at(index) : input.next(index)),
    putMessage({ payload, ...header }) {
      const text = decodeUtf8(payload);
      const isText = text !== undefined && !UNPRINTABLE.test(text);
      print({ type: "message", ...header, ...(isText ? { text } : { hex: toHex(payload) }) });
      return true;
    },
    syncCall({ tag, args }) {
      const result = answers?.get(tag) ?? 0;
      print({ type: "call", tag, args, result });
      return result;
    },
  };
}

/** Reads byte by byte, so that nothing is taken beyond a message's line. */
class MessageInput {
  readonly #port: HostPort;
  /** The line so far. It is kept while the host has no more yet, and when the host throws. */
  #line: number[] = [];
  /** Whether the line has been refused for its length, so that its rest is no message either. */
  #isRefused = false;

  constructor(
    host: Host,
    private readonly limits?: MessageLimits,
  ) {
    this.#port = new HostPort(host);
  }

  /** `index` is how many messages came before, for errors. Undefined if there is none now. */
  next(index: number): Partial<Message> | undefined {
    for (let bytes = this.#port.read(1); bytes; bytes = this.#port.read(1)) {
      const hasEnded = bytes.length === 0;
      if (!hasEnded && bytes[0] !== LINE_FEED) {
        this.#append(bytes[0]);
        continue;
      }
      const source = this.#takeLine(index);
      if (isFilled(source)) return parseMessage(source, this.limits);
      if (hasEnded) break;
    }
    return undefined;
  }

  #append(byte: number): void {
    if (this.#isRefused || this.#line.push(byte) <= MAX_LINE) return;
    this.#line = [];
    this.#isRefused = true;
    throw new InputLineError("too-long", "a line on standard input is longer than 1 MiB");
  }

  #takeLine(index: number): Source {
    const bytes = Uint8Array.from(this.#line);
    this.#line = [];
    this.#isRefused = false;
    const source = new Source(bytes, "standard input, message", index + 1);
    if (!source.text.includes("\0")) return source;
    throw new InputLineError("zero-byte", "a message on standard input has a zero byte");
  }
}
