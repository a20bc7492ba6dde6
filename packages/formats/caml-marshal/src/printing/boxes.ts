import { encodeUtf8 } from "@vm/binary";
import type { TextBuffer } from "../text-buffer.js";

// The toplevel lays values out with OCaml's Format module, which is Oppen's algorithm: a token waits
// until it is known whether what follows it fits on the line, and never for longer than a line.

/** A box does not open nearer to the margin than this, but moves to the next line. */
const MIN_ROOM = 10;
/** Tokens that have been placed are dropped so many at a time. */
const BATCH_SIZE = 4096;

interface Token {
  kind: "text" | "space" | "open" | "close";
  text: string;
  /** For a box, by how much its later lines are indented. */
  indent: number;
  /** How many columns came before it. */
  start: number;
  /** The length of a box, or of a space with all up to and including the next. Undefined until it is known. */
  size: number | undefined;
}

interface Box {
  /** The room on each of its later lines. */
  width: number;
  fits: boolean;
}

/** OCaml counts each byte of a character as a column. */
function widthOf(text: string): number {
  return /[^\0-\x7f]/.test(text) ? (encodeUtf8(text) ?? text).length : text.length;
}

/** Fills lines with text, in nested boxes whose spaces become line breaks where they must. */
export class Boxes {
  #waiting: Token[] = [];
  #next = 0;
  /** The open boxes and their last spaces, whose sizes are not known yet. */
  readonly #unsized: Token[] = [];
  #total = 0;

  readonly #boxes: Box[] = [];
  #room: number;
  #indent = 0;
  #isLineEmpty = true;

  /** A line is shorter than `margin`, as far as it can be broken. */
  constructor(
    private readonly output: TextBuffer,
    private readonly margin: number,
  ) {
    this.#room = margin;
  }

  text(text: string): void {
    const token = this.#add("text", text);
    token.size = this.#total - token.start;
    this.#advance();
  }

  space(): void {
    const token = this.#add("space", " ");
    this.#settle("space");
    this.#unsized.push(token);
  }

  open(indent: number): void {
    this.#unsized.push(this.#add("open", "", indent));
  }

  close(): void {
    this.#add("close", "").size = 0;
    this.#settle("space");
    this.#settle("open");
    if (this.#unsized.length === 0) this.#advance();
  }

  #add(kind: Token["kind"], text: string, indent = 0): Token {
    const token: Token = { kind, text, indent, start: this.#total, size: undefined };
    this.#total += widthOf(text);
    this.#waiting.push(token);
    return token;
  }

  #settle(kind: "space" | "open"): void {
    const token = this.#unsized.at(-1);
    if (token?.kind !== kind) return;
    token.size = this.#total - token.start;
    this.#unsized.pop();
  }

  #advance(): void {
    for (; this.#next < this.#waiting.length; this.#next++) {
      const token = this.#waiting[this.#next];
      const mayFit = this.#total - token.start < this.#room;
      if (token.size === undefined && mayFit && this.margin !== Infinity) break;
      this.#place(token, token.size ?? Infinity);
    }
    if (this.#next < BATCH_SIZE) return;
    this.#waiting = this.#waiting.slice(this.#next);
    this.#next = 0;
  }

  #place({ kind, text, indent }: Token, size: number): void {
    const box = this.#boxes.at(-1);
    if (kind === "text") {
      this.#write(text);
      this.#isLineEmpty = false;
    } else if (kind === "close") {
      this.#boxes.pop();
    } else if (kind === "open") {
      if (this.#room < MIN_ROOM && box && !box.fits && box.width > this.#room) this.#breakLine(box);
      this.#boxes.push({ width: this.#room - indent, fits: size <= this.#room });
    } else if (box && !box.fits && !this.#isLineEmpty && this.#gainsByBreak(box, size)) {
      this.#breakLine(box);
    } else {
      this.#write(text);
    }
  }

  /** A line also ends where the next would be indented less. */
  #gainsByBreak(box: Box, size: number): boolean {
    return size > this.#room || this.#indent > this.margin - box.width;
  }

  #breakLine({ width }: Box): void {
    this.#indent = Math.min(this.margin - MIN_ROOM, this.margin - width);
    this.#write(`\n${" ".repeat(this.#indent)}`);
    this.#room = this.margin - this.#indent;
    this.#isLineEmpty = true;
  }

  #write(text: string): void {
    this.#room -= widthOf(text);
    this.output.add(text);
  }
}
