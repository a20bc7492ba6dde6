import { closedError } from "./errors.js";
import { ignore, type Link } from "./link.js";

/** A write waits while more than this is unread. */
const CAPACITY = 65536;

/** One direction of a link in memory. */
export class Pipe {
  readonly #chunks: Uint8Array[] = [];
  #size = 0;
  #isClosed = false;
  #wakeReader = ignore;
  #waiting: { resolve(): void; reject(error: Error): void }[] = [];

  async read(): Promise<Uint8Array | undefined> {
    while (this.#chunks.length === 0 && !this.#isClosed) {
      await new Promise<void>((resolve) => (this.#wakeReader = resolve));
    }
    const chunk = this.#chunks.shift();
    this.#size -= chunk?.length ?? 0;
    if (this.#size <= CAPACITY) for (const write of this.#waiting.splice(0)) write.resolve();
    return chunk;
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (this.#isClosed) throw closedError();
    if (bytes.length > 0) this.#chunks.push(new Uint8Array(bytes));
    this.#size += bytes.length;
    this.#wakeReader();
    if (this.#size <= CAPACITY) return;
    await new Promise<void>((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** What has been written can still be read, unless it is discarded. */
  close(discard = false): void {
    this.#isClosed = true;
    if (discard) this.#chunks.length = 0;
    this.#wakeReader();
    for (const write of this.#waiting.splice(0)) write.reject(closedError());
  }
}

/** Two links, each of which reads what the other writes. */
export function memoryPair(): [Link, Link] {
  const join = (incoming: Pipe, outgoing: Pipe): Link => ({
    read: () => incoming.read(),
    write: (bytes) => outgoing.write(bytes),
    close() {
      incoming.close(true);
      outgoing.close();
      return Promise.resolve();
    },
    end() {
      outgoing.close();
      return Promise.resolve();
    },
  });
  const [there, back] = [new Pipe(), new Pipe()];
  return [join(back, there), join(there, back)];
}
