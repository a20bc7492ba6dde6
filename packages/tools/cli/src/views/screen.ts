import type { Line, Stretch } from "@vm/catalog";
import { oneLine } from "../errors.js";
import type { OutputStream } from "../io/streams.js";

const ERASE_BELOW = "\x1b[J";
const NO_WRAP = "\x1b[?7l";
const WRAP = "\x1b[?7h";
const COLOURS = { red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36, grey: 90 };
const INVERSE = 7;

/** Lines that are drawn again in place on a terminal, and one after another anywhere else. */
export class Screen {
  #shown = "";
  #height = 0;

  constructor(private readonly stream: OutputStream) {}

  draw(all: Line[]): void {
    const { hasColour, isTerminal } = this.stream;
    // What has scrolled off the top cannot be drawn over.
    const lines = isTerminal ? all.slice(0, this.stream.rows - 1) : all;
    const text = lines.map((line) => `${formatLine(line, hasColour)}\n`).join("");
    if (text === this.#shown) return;
    // A line that wrapped would put the next drawing in the wrong place.
    const home = this.#height > 0 ? `\x1b[${this.#height}F${ERASE_BELOW}` : "";
    this.stream.write(isTerminal ? `${home}${NO_WRAP}${text}${WRAP}` : text);
    this.#shown = text;
    this.#height = lines.length;
  }
}

function formatLine(line: Line, hasColour: boolean): string {
  if (typeof line === "string") return oneLine(line);
  return line.map((stretch) => (hasColour ? paint(stretch) : oneLine(stretch.text))).join("");
}

function paint({ text, colour, isInverse }: Stretch): string {
  const codes = [colour && COLOURS[colour], isInverse && INVERSE].filter(Boolean);
  return codes.length > 0 ? `\x1b[${codes.join(";")}m${oneLine(text)}\x1b[0m` : oneLine(text);
}
