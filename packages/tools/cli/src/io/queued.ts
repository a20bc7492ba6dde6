import { toFailure } from "../errors.js";
import { hasReaderGone, OutputStream, writeLater } from "./streams.js";

/** While this many bytes wait for their reader, further lines are only counted. */
const MOST_QUEUED = 16 * 2 ** 20;

/** A {@link QueuedOutput.describeGap} for an output of JSON lines. */
export function describeGapAsJson(count: number): string {
  return JSON.stringify({ type: "dropped", count });
}

/**
 * Standard output or standard error, for a command that serves others. Writing never waits for the
 * reader, who could otherwise stop the service, and keep it from hearing of a signal.
 */
export class QueuedOutput extends OutputStream {
  /** The line that stands in the place of those that were dropped. */
  describeGap = (count: number): string => `${count} lines were dropped, as nobody read them`;
  #queue: Uint8Array[] = [];
  #size = 0;
  #dropped = 0;
  #writing: Promise<void> | undefined;

  constructor(
    descriptor: number,
    name: string,
    private readonly onFailure: (error: unknown) => void,
  ) {
    super(descriptor, name);
  }

  override write(data: string | Uint8Array): void {
    if (this.isClosed) return;
    const bytes = Buffer.from(data);
    this.#queue.push(bytes);
    this.#size += bytes.length;
    this.#writing ??= this.#flush();
  }

  override line(text: string): void {
    if (this.#dropped > 0 || this.#size > MOST_QUEUED) this.#dropped++;
    else super.line(text);
  }

  /** Resolves once the reader has taken everything, or has gone. */
  async drained(): Promise<void> {
    await this.#writing;
  }

  async #flush(): Promise<void> {
    try {
      while (this.#queue.length > 0) {
        const bytes = Buffer.concat(this.#queue.splice(0));
        await writeLater(this.descriptor, bytes);
        this.#size -= bytes.length;
        if (this.#dropped > 0) super.line(this.describeGap(this.#dropped));
        this.#dropped = 0;
      }
    } catch (error) {
      this.isClosed = true;
      this.#queue = [];
      if (!hasReaderGone(error)) this.onFailure(toFailure(error, this.name));
    }
    this.#writing = undefined;
  }
}
