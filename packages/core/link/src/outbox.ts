import { Writer } from "@vm/binary";
import type { Link } from "./link.js";

/** Bytes on their way into a link. All that comes during one write goes out as the next. */
export class Outbox {
  /** How many bytes the link has not yet taken. */
  size = 0;
  /** Resolves when it has taken them all, or has failed. */
  sent = Promise.resolve();
  /** Whether a write has failed. Nothing is sent after that. */
  hasFailed = false;
  readonly #queue: Uint8Array[] = [];

  constructor(
    private readonly link: Link,
    private readonly onFailure: () => void,
  ) {}

  add(bytes: Uint8Array): void {
    if (this.hasFailed || bytes.length === 0) return;
    const isIdle = this.size === 0;
    this.size += bytes.length;
    this.#queue.push(bytes);
    if (isIdle) this.sent = this.#send();
  }

  async #send(): Promise<void> {
    try {
      while (this.size > 0) {
        const bytes = join(this.#queue.splice(0));
        await this.link.write(bytes);
        this.size -= bytes.length;
      }
    } catch {
      this.hasFailed = true;
      this.size = this.#queue.length = 0;
      this.onFailure();
    }
  }
}

function join(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  return Writer.encode((writer) => chunks.forEach((chunk) => writer.bytes(chunk)));
}
