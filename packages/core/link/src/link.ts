import { closedError } from "./errors.js";

/** A two-way stream of bytes. Each side waits for the other, so neither queues without end. */
export interface Link {
  /** The next bytes, or undefined once no more will come. Call it once at a time. */
  read(): Promise<Uint8Array | undefined>;
  /** Resolves when the link can take more. Writes keep their order, and reject once it is closed. */
  write(bytes: Uint8Array): Promise<void>;
  /** Ends both directions. What has been written is still delivered, if the peer takes it. */
  close(): Promise<void>;
}

/** A pair of Web Streams, such as an open port of Web Serial. */
export interface WebDuplex {
  /** What the peer sends. */
  readable: ReadableStream<Uint8Array>;
  /** What it is sent. */
  writable: WritableStream<Uint8Array>;
}

/** What is used of a Node duplex stream, such as a socket or a `serialport` port. */
export interface NodeDuplex {
  /** Whether the stream has been destroyed. */
  readonly destroyed: boolean;
  /** Whether the other side has ended, and all of its data has been read. */
  readonly readableEnded: boolean;
  /** Takes the data that has come, or null if there is none. */
  read(): unknown;
  /** Sends bytes, and calls `done` once they are handed on. */
  write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
  /** Listens for one of the stream's events. */
  on(event: string, listener: (error?: unknown) => void): unknown;
  /** Closes the stream at once. */
  destroy(): unknown;
  /** A serial port has to be closed as well as destroyed. */
  close?(done: () => void): unknown;
}

/** What a client or a simulator can speak over. */
export type Transport = Link | WebDuplex | NodeDuplex;

/** Any transport as a {@link Link}, which from then on owns it. */
export function toLink(transport: Transport): Link {
  if ("destroy" in transport) return fromNode(transport);
  return "readable" in transport ? fromWeb(transport) : transport;
}

function fromWeb({ readable, writable }: WebDuplex): Link {
  const reader = readable.getReader();
  const writer = writable.getWriter();
  let closing: Promise<void> | undefined;
  let unfinished = 0;

  async function close(): Promise<void> {
    // A peer that has stopped reading would hold an orderly close up for ever.
    if (unfinished > 0) writer.abort().catch(ignore);
    await Promise.allSettled([reader.cancel(), unfinished === 0 && writer.close()]);
    // Web Serial closes a port only once both are unlocked.
    reader.releaseLock();
    writer.releaseLock();
  }

  return {
    read: async () => (closing ? undefined : (await reader.read()).value),
    async write(bytes) {
      unfinished++;
      try {
        await writer.write(bytes);
      } catch (error) {
        throw closedError(error);
      } finally {
        unfinished--;
      }
    },
    close: () => (closing ??= close()),
  };
}

function fromNode(stream: NodeDuplex): Link {
  let failure: Error | undefined;
  let isClosed = stream.destroyed;
  let wake = ignore;
  const writes = new Set<(error?: unknown) => void>();

  function finish(error?: unknown): void {
    if (error instanceof Error) failure ??= error;
    isClosed = true;
    for (const reject of writes) reject(closedError(failure));
    wake();
  }

  stream.on("readable", () => wake());
  stream.on("end", () => wake());
  stream.on("close", finish);
  stream.on("error", finish);
  return {
    async read() {
      for (;;) {
        const bytes = isClosed ? null : stream.read();
        if (bytes instanceof Uint8Array) return bytes;
        if (failure) throw closedError(failure);
        if (isClosed || stream.readableEnded) return undefined;
        await new Promise<void>((resolve) => (wake = resolve));
      }
    },
    write: (bytes) =>
      new Promise((resolve, reject) => {
        if (isClosed) throw closedError(failure);
        writes.add(reject);
        stream.write(bytes, (error) => {
          writes.delete(reject);
          if (error) reject(closedError(error));
          else resolve();
        });
      }),
    async close() {
      finish();
      await new Promise<void>((resolve) =>
        stream.close ? stream.close(() => resolve()) : resolve(),
      );
      stream.destroy();
    },
  };
}

export function ignore(): void {
  // There is nothing to do.
}
