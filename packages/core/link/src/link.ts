/** A two-way stream of bytes. Each side waits for the other, so neither queues without end. */
export interface Link {
  /** The next bytes, or undefined once no more will come. Call it once at a time. */
  read(): Promise<Uint8Array | undefined>;
  /** Resolves when the link can take more. Writes keep their order, and reject once it is closed. */
  write(bytes: Uint8Array): Promise<void>;
  /** Ends both directions, once the peer has taken what was written or has stopped taking it. */
  close(options?: CloseOptions): Promise<void>;
  /** Ends only the writing, so that replies can still be read. A serial line has no such thing. */
  end?(): Promise<void>;
}

/** How a {@link Link} closes. */
export interface CloseOptions {
  /**
   * How long to wait for a peer that shows no sign of life, in milliseconds. One that does gets ten
   * times that. Give 0 if its replies have shown that it has everything. Default: 1000.
   */
  linger?: number;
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
  /** A serial port calls `done` once its bytes have left the hardware. */
  drain?(done: () => void): unknown;
  /** Ends the writing, after what has been written. */
  end?(): unknown;
  /** Keeps a socket from holding the process open. */
  unref?(): unknown;
}

/** What a client or a simulator can speak over. */
export type Transport = Link | WebDuplex | NodeDuplex;

export function ignore(): void {
  // There is nothing to do.
}
