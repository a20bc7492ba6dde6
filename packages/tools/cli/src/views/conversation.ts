import { countOf } from "@vm/asm";
import { formatMessage } from "@vm/catalog";
import type { Side } from "@vm/link";
import { Transcript, type Codec, type Entry, type Remark } from "@vm/link/recording";
import { oneLine } from "../errors.js";
import type { OutputStream } from "../io/streams.js";

/** Bytes that have been no message for this long are mentioned, as at a wrong baud rate. */
const HELD_TOO_LONG = 1000;

/** Prints both sides of a conversation, one line for each message and for each end. */
export class ConversationView {
  readonly #transcript: Transcript;
  readonly #reminders = new Map<string, NodeJS.Timeout>();

  constructor(
    codec: Codec,
    private readonly stream: OutputStream,
    private readonly isJson = false,
  ) {
    this.#transcript = new Transcript(codec);
  }

  show(entry: Entry): void {
    for (const remark of this.#transcript.push(entry)) this.#showRemark(remark);
    if (entry.type === "data" || entry.type === "stop") return;
    if (this.isJson) return this.stream.line(formatMessage(entry));
    if (entry.type === "close") return;
    if (entry.type === "open") return this.#line(entry, "host", "has connected");
    this.#line(
      entry,
      entry.from,
      entry.reason ? `has gone: ${oneLine(entry.reason)}` : "has ended",
    );
  }

  /** Calls back if an entry's side is still in the middle of the same message a while later. */
  remind(entry: Entry, say: (text: string) => void): void {
    if (entry.type !== "data") return;
    const { connection, from, bytes } = entry;
    const key = `${from} ${connection}`;
    // The first bytes that are held start the wait, so that a steady stream of noise is mentioned too.
    if (this.#transcript.pending(connection, from) > bytes.length) return;
    clearTimeout(this.#reminders.get(key));
    const timer = setTimeout(() => {
      this.#reminders.delete(key);
      const count = this.#transcript.pending(connection, from);
      if (count === 0) return;
      say(`the ${from} of #${connection} has sent ${countOf(count, "byte")} and no whole message`);
    }, HELD_TOO_LONG);
    this.#reminders.set(key, timer.unref());
  }

  #showRemark(remark: Remark): void {
    const { time, connection, from, message } = remark;
    if (!this.isJson) return this.#line(remark, from, formatMessage(message));
    const line = { time, type: "message", connection, from, message };
    this.stream.line(formatMessage(line));
  }

  #line({ time, connection }: Pick<Remark, "time" | "connection">, from: Side, text: string): void {
    this.stream.line(`${formatSeconds(time).padStart(8)} #${connection} ${from.padEnd(6)} ${text}`);
  }
}

export function formatSeconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}
