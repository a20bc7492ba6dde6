import type { Host } from "@vm/machine";
import { encodeText } from "../../parts/format.js";

/** The end of a guest's output, as the page shows it. */
export interface Screen {
  text: string;
  /** How many bytes it has written in all, how many of them `text` has, and how many can be saved. */
  sizes: { total: number; shown: number; kept: number };
}

const KEPT = 4 * 2 ** 20;
const NEWLINE = 0x0a;
/** A browser lays text out slowly, so less is shown while it changes. */
const SHOWN = { moving: { bytes: 8000, lines: 40 }, resting: { bytes: 64_000, lines: 1000 } };

/** A guest's standard streams. Its output goes into a ring, so a loop that prints takes no more memory. */
export class Terminal {
  readonly #ring = new Uint8Array(KEPT);
  #total = 0;
  #input: Uint8Array[] = [];
  #hasInputEnded = false;

  readonly host: Host = {
    read: (maxLength) => {
      const first = this.#input.shift();
      if (!first) return this.#hasInputEnded ? new Uint8Array() : undefined;
      if (first.length > maxLength) this.#input.unshift(first.subarray(maxLength));
      return first.slice(0, maxLength);
    },
    write: (bytes) => {
      const last = bytes.length > KEPT ? bytes.subarray(-KEPT) : bytes;
      const start = (this.#total + bytes.length - last.length) % KEPT;
      const room = KEPT - start;
      this.#ring.set(last.length > room ? last.subarray(0, room) : last, start);
      if (last.length > room) this.#ring.set(last.subarray(room));
      this.#total += bytes.length;
    },
  };

  get hasInputEnded(): boolean {
    return this.#hasInputEnded;
  }

  /** Gives the guest a line, or with no text ends its input. */
  type(text?: string): void {
    if (text === undefined) this.#hasInputEnded = true;
    else this.#input.push(encodeText(`${text}\n`));
  }

  /** Up to `length` of the last bytes. */
  tail(length = KEPT): Uint8Array {
    const bytes = new Uint8Array(Math.min(length, this.#total));
    const start = (this.#total - bytes.length) % KEPT;
    const first = this.#ring.subarray(start, start + bytes.length);
    bytes.set(first);
    bytes.set(this.#ring.subarray(0, bytes.length - first.length), first.length);
    return bytes;
  }

  screen(isMoving: boolean): Screen {
    const most = isMoving ? SHOWN.moving : SHOWN.resting;
    const tail = this.tail(most.bytes);
    let start = tail.length;
    for (let lines = 0; start > 0; start--)
      if (tail[start - 1] === NEWLINE && ++lines > most.lines) break;
    return {
      text: new TextDecoder().decode(tail.subarray(start)),
      sizes: { total: this.#total, shown: tail.length - start, kept: Math.min(KEPT, this.#total) },
    };
  }
}
