import { stderr } from "../io/streams.js";

/** Work that ends sooner shows no bar. */
const FIRST_DRAW_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;
const WIDTH = 30;
const ERASE_LINE = "\r\x1b[K";

/** A bar on standard error, if that is a terminal. */
export class Progress {
  #isShown = false;
  #nextDraw = stderr.isTerminal ? performance.now() + FIRST_DRAW_MILLISECONDS : Infinity;

  /** Draws the bar if it is due, with a note after it. */
  show(done: number, total: number, note: string): void {
    const now = performance.now();
    if (now < this.#nextDraw) return;
    const bar = "#".repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, "-");
    stderr.write(`${ERASE_LINE}[${bar}] ${done}/${total} ${note}`);
    this.#isShown = true;
    this.#nextDraw = now + REDRAW_MILLISECONDS;
  }

  /** Frees the line for a message. */
  erase(): void {
    if (this.#isShown) stderr.write(ERASE_LINE);
    this.#isShown = false;
  }
}
