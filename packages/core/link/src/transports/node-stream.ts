import { closedError } from "../errors.js";
import { ignore, type CloseOptions, type Link, type NodeDuplex } from "../link.js";
import { Linger, LINGER } from "./linger.js";

/** How long a closed socket is still read in the background, if its peer does not end it. */
const AFTERLIFE = 60_000;

/** A socket, a serial port or any other of Node's duplex streams. */
export function fromNode(stream: NodeDuplex): Link {
  const lingering = new Linger();
  /** What rejects each write that the stream has not yet handed on. */
  const writes = new Set<(error: unknown) => void>();
  const state = { isGone: stream.destroyed, hasWritten: false, hasEnded: false };
  let failure: Error | undefined;
  let closing: Promise<void> | undefined;
  let [wakeReader, wakeCloser] = [ignore, ignore];

  function finish(error?: unknown): void {
    if (error instanceof Error) failure ??= error;
    state.isGone = true;
    const reason = closedError(failure);
    for (const reject of writes) reject(reason);
    writes.clear();
    wake();
  }

  function wake(): void {
    while (closing && stream.read() !== null) lingering.noteLife();
    wakeReader();
    wakeCloser();
  }

  async function read(): Promise<Uint8Array | undefined> {
    while (!closing) {
      // What arrived before a failure is still the peer's word.
      const bytes = stream.read();
      if (bytes instanceof Uint8Array) return bytes;
      if (failure) throw closedError(failure);
      if (state.isGone || stream.readableEnded) break;
      await new Promise<void>((resolve) => (wakeReader = resolve));
    }
    return undefined;
  }

  function write(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve, reject) => {
      if (state.isGone || state.hasEnded || closing) throw closedError(failure);
      state.hasWritten = true;
      writes.add(reject);
      stream.write(bytes, (error) => {
        writes.delete(reject);
        if (error) reject(closedError(error));
        else resolve();
        lingering.noteLife();
        wakeCloser();
      });
    });
  }

  function end(): Promise<void> {
    if (!state.isGone && !state.hasEnded) stream.end?.();
    state.hasEnded = true;
    return Promise.resolve();
  }

  /** Resolves once the peer has all that was written, as far as the stream can show that. */
  async function deliver(): Promise<void> {
    const isSocket = stream.unref !== undefined;
    // A socket's system takes bytes long before the peer does. Only the peer's end says that it has.
    while (!state.isGone && (writes.size > 0 || (isSocket && !stream.readableEnded))) {
      await new Promise<void>((resolve) => (wakeCloser = resolve));
    }
    if (stream.drain && !state.isGone) await new Promise<void>((done) => stream.drain?.(done));
  }

  async function close({ linger = LINGER }: CloseOptions = {}): Promise<void> {
    await Promise.resolve();
    wake();
    if (state.hasWritten && !stream.drain) await end();
    const isDelivered = !state.hasWritten || (await lingering.wait(deliver(), linger));
    if (!isDelivered && writes.size === 0 && stream.unref) {
      // Destroyed while its peer talks, a socket would be reset and lose what it has not yet sent.
      stream.unref();
      const timer = setTimeout(() => stream.destroy(), AFTERLIFE).unref();
      stream.on("close", () => clearTimeout(timer));
      return;
    }
    finish();
    if (stream.close) await new Promise<void>((resolve) => stream.close?.(() => resolve()));
    stream.destroy();
  }

  stream.on("readable", wake);
  stream.on("end", wake);
  stream.on("close", finish);
  stream.on("error", finish);
  return {
    read,
    write,
    close: (options) => (closing ??= close(options)),
    ...(stream.end && !stream.drain && { end }),
  };
}
