import { Reader, Writer } from "@vm/binary";
import { readPlain, writePlain } from "./plain.js";

/** A run of whole values, and the position of its first byte on the tape. */
interface Page {
  start: number;
  bytes: Uint8Array;
}

const PAGE_SIZE = 2 ** 14;

/** Plain values in a row, as bytes. It grows at the end, and either end can be cut off. */
export class Tape {
  /** Where the next value is read. Positions count from the first value that was ever written. */
  position = 0;
  #pages: Page[] = [];
  /** The page that is being written, and where it starts. */
  #open = new Writer();
  #openStart = 0;
  /** The page that was read last. */
  #cached: { start: number; reader: Reader } | undefined;

  /** The position after the last value. */
  get end(): number {
    return this.#openStart + this.#open.length;
  }

  get hasNext(): boolean {
    return this.position < this.end;
  }

  /** Adds a value at the end, and moves past it. */
  append(value: unknown): void {
    writePlain(this.#open, value);
    this.position = this.end;
    if (this.#open.length >= PAGE_SIZE) this.#closePage();
  }

  next(): unknown {
    const { start, reader } = this.#readerAtPosition();
    reader.offset = this.position - start;
    const value = readPlain(reader);
    this.position = start + reader.offset;
    return value;
  }

  /** Forgets all from the position on. */
  dropRest(): void {
    if (!this.hasNext) return;
    const { start, bytes } = this.#pageAtPosition();
    this.#pages = this.#pages.filter((page) => page.start < start);
    this.#open = new Writer();
    this.#open.bytes(bytes.subarray(0, this.position - start));
    this.#openStart = start;
    this.#cached = undefined;
  }

  /** Frees the pages that lie wholly before a position. */
  dropBefore(position: number): void {
    this.#pages = this.#pages.filter(({ start, bytes }) => start + bytes.length > position);
  }

  #closePage(): void {
    this.#pages.push({ start: this.#openStart, bytes: this.#open.finish() });
    this.#openStart = this.end;
    this.#open = new Writer();
  }

  #readerAtPosition(): { start: number; reader: Reader } {
    const { position } = this;
    const cached = this.#cached;
    if (cached && position >= cached.start && position < cached.start + cached.reader.end) {
      return cached;
    }
    const { start, bytes } = this.#pageAtPosition();
    return (this.#cached = { start, reader: new Reader(bytes) });
  }

  #pageAtPosition(): Page {
    if (this.position >= this.#openStart) {
      return { start: this.#openStart, bytes: this.#open.peek() };
    }
    return this.#pages[this.#pages.findLastIndex(({ start }) => start <= this.position)];
  }
}
