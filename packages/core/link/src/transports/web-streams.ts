import { closedError } from "../errors.js";
import { ignore, type CloseOptions, type Link, type WebDuplex } from "../link.js";
import { Linger, LINGER } from "./linger.js";

/**
 * After an error that is not fatal, such as a framing error or an overrun, a port of Web Serial has
 * a new stream in the failed one's place. After a fatal one it has null.
 */
export function fromWeb(port: WebDuplex): Link {
  let { readable, writable } = port;
  let [reader, writer] = [readable.getReader(), writable.getWriter()];
  const lingering = new Linger();
  let closing: Promise<void> | undefined;

  async function read(): Promise<Uint8Array | undefined> {
    while (!closing) {
      try {
        return (await reader.read()).value;
      } catch (error) {
        reader.releaseLock();
        if (!isRenewed(readable, port.readable)) throw closedError(error);
        readable = port.readable;
        reader = readable.getReader();
      }
    }
    return undefined;
  }

  async function write(bytes: Uint8Array): Promise<void> {
    if (closing) throw closedError();
    try {
      await writer.write(bytes);
      lingering.noteLife();
    } catch (error) {
      if (isRenewed(writable, port.writable)) {
        writer.releaseLock();
        writable = port.writable;
        writer = writable.getWriter();
      }
      throw closedError(error);
    }
  }

  /** A peer that cannot get rid of its replies would stop reading. */
  async function discardInput(): Promise<void> {
    while (!(await reader.read()).done) lingering.noteLife();
  }

  async function close({ linger = LINGER }: CloseOptions = {}): Promise<void> {
    discardInput().catch(ignore);
    if (!(await lingering.wait(writer.close(), linger))) writer.abort().catch(ignore);
    await reader.cancel().catch(ignore);
    // Web Serial closes a port only once both are unlocked.
    reader.releaseLock();
    writer.releaseLock();
  }

  return { read, write, close: (options) => (closing ??= close(options)) };
}

function isRenewed<Stream>(failed: Stream, now: Stream | null): boolean {
  return now !== null && now !== failed;
}
