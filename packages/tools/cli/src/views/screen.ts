import { oneLine } from "../errors.js";
import type { OutputStream } from "../io/streams.js";

const ERASE_BELOW = "\x1b[J";
const NO_WRAP = "\x1b[?7l";
const WRAP = "\x1b[?7h";

/** Lines that are drawn again in place on a terminal, and one after another anywhere else. */
export class Screen {
  #shown = "";
  #height = 0;

  constructor(private readonly stream: OutputStream) {}

  draw(lines: string[]): void {
    const text = lines.map((line) => `${oneLine(line)}\n`).join("");
    if (text === this.#shown) return;
    // A line that wrapped would put the next drawing in the wrong place.
    const home = this.#height > 0 ? `\x1b[${this.#height}F${ERASE_BELOW}` : "";
    this.stream.write(this.stream.isTerminal ? `${home}${NO_WRAP}${text}${WRAP}` : text);
    this.#shown = text;
    this.#height = lines.length;
  }
}
