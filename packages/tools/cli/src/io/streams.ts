import { fstatSync, read, readSync, write, writeSync, type BigIntStats } from "node:fs";
import { isatty } from "node:tty";
import { ClosedPipe, toFailure } from "../errors.js";

// A guest runs without returning to the event loop, so the standard streams are used directly:
// Node's own would queue its output without limit, and could not wait for its input.

export const STDIN = 0;
const READ_SIZE = 65536;
const RETRY_MILLISECONDS = 1;
/** The errors of a closed pipe and of a closed socket. */
const READER_HAS_GONE = ["EPIPE", "ECONNRESET"];

/** Standard output or standard error. */
export class OutputStream {
  /** Whether the reader has gone. What is written from then on is dropped, so that files still get written. */
  isClosed = false;

  constructor(
    protected readonly descriptor: number,
    protected readonly name: string,
  ) {}

  get isTerminal(): boolean {
    return isatty(this.descriptor);
  }

  /** A terminal's height. One that does not know it has no limit. */
  get rows(): number {
    return (this.descriptor === 1 ? process.stdout : process.stderr).rows || Infinity;
  }

  get hasColour(): boolean {
    return this.isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  }

  goesTo(file: BigIntStats): boolean {
    const { dev, ino } = fstatSync(this.descriptor, { bigint: true });
    return ino !== 0n && ino === file.ino && dev === file.dev;
  }

  write(data: string | Uint8Array): void {
    if (this.isClosed) return;
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    try {
      for (let done = 0; done < bytes.length;) {
        done += whenReady(() => writeSync(this.descriptor, bytes, done));
      }
    } catch (error) {
      if (!hasReaderGone(error)) throw toFailure(error, this.name);
      this.isClosed = true;
    }
  }

  /** Writes a part of an output that may never end, and throws {@link ClosedPipe} if nobody reads it. */
  feed(data: string | Uint8Array): void {
    this.write(data);
    if (this.isClosed) throw new ClosedPipe();
  }

  line(text: string): void {
    this.write(`${text}\n`);
  }

  /** Writes many short texts in few system calls. */
  writeAll(pieces: Iterable<string>): void {
    let pending = "";
    for (const piece of pieces) {
      pending += piece;
      if (pending.length < READ_SIZE) continue;
      this.write(pending);
      if (this.isClosed) return;
      pending = "";
    }
    this.write(pending);
  }
}

export const stdout = new OutputStream(1, "standard output");
export const stderr = new OutputStream(2, "standard error");

/** Waits for up to `maxLength` bytes. No bytes means that the file has ended. */
export function readSome(descriptor: number, maxLength = READ_SIZE): Uint8Array {
  const buffer = new Uint8Array(Math.min(maxLength, READ_SIZE));
  try {
    return buffer.slice(
      0,
      whenReady(() => readSync(descriptor, buffer)),
    );
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (codeOf(error) === "EOF") return new Uint8Array();
    throw error;
  }
}

/** As {@link readSome}, but the event loop goes on meanwhile. */
export function readSomeLater(descriptor: number): Promise<Uint8Array> {
  const buffer = new Uint8Array(READ_SIZE);
  return new Promise((resolve, reject) => {
    const attempt = (): void =>
      read(descriptor, buffer, 0, READ_SIZE, null, (error, length) => {
        if (!error || error.code === "EOF") resolve(buffer.subarray(0, error ? 0 : length));
        else if (error.code === "EAGAIN") setTimeout(attempt, RETRY_MILLISECONDS);
        else reject(error);
      });
    attempt();
  });
}

/** Writes all the bytes from another thread, so that the event loop goes on while the reader waits. */
export function writeLater(descriptor: number, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    const attempt = (done: number): void =>
      write(descriptor, bytes, done, (error, length) => {
        if (error?.code === "EAGAIN") setTimeout(attempt, RETRY_MILLISECONDS, done);
        else if (error) reject(error);
        else if (done + length < bytes.length) attempt(done + length);
        else resolve();
      });
    attempt(0);
  });
}

export function hasReaderGone(error: unknown): boolean {
  return READER_HAS_GONE.includes(codeOf(error) ?? "");
}

/** Repeats a system call for as long as a stream that does not block says "not now". */
function whenReady(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}
