import { encodeUtf8 } from "@vm/binary";

/**
 * Where a box that does not fit on its line breaks: `vertical` and `whole` at every space, and
 * `packed` where the line is full. `plain` is like `packed`, but also breaks where that makes the
 * indentation smaller. A `vertical` box never fits.
 */
export type BoxStyle = "vertical" | "whole" | "packed" | "plain";

/** A box does not open nearer to the margin than this, but moves to the next line. */
const MIN_ROOM = 10;
/** Tokens that have been placed are dropped so many at a time. */
const BATCH_SIZE = 4096;

interface Token {
  kind: "text" | "space" | "open" | "close";
  text: string;
  /** For a box, by how much its later lines are indented. For a space, by how much more than that. */
  indent: number;
  style: BoxStyle;
  /** How many columns came before it. */
  start: number;
  /** The length of a box, or of a space with all up to and including the next. Undefined until it is known. */
  size: number | undefined;
}

interface Box {
  /** The room on each of its later lines. */
  width: number;
  /** Undefined if it fits on its line. */
  style: BoxStyle | undefined;
}

/** OCaml counts each byte of a character as a column. */
function byteWidth(text: string): number {
  return /[^\0-\x7f]/.test(text) ? (encodeUtf8(text) ?? text).length : text.length;
}

/**
 * Lays text out as OCaml's Format module does, in nested boxes whose spaces become line breaks. It
 * is Oppen's algorithm: a token waits until it is known whether what follows it fits on the line,
 * and never for longer than a line.
 */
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
    private readonly output: (text: string) => void,
    private readonly margin: number,
    private readonly widthOf: (text: string) => number = byteWidth,
  ) {
    this.#room = margin;
  }

  /** Adds text that is never broken. */
  text(text: string): void {
    const token = this.#add("text", text);
    token.size = this.#total - token.start;
    this.#advance();
  }

  /** Adds a space, or a new line that is indented by `indent` more than its box. */
  space(indent = 0): void {
    const token = this.#add("space", " ", indent);
    this.#settle("space");
    this.#unsized.push(token);
  }

  /** Opens a box whose later lines start `indent` columns to the right of it. */
  open(indent: number, style: BoxStyle = "plain"): void {
    this.#unsized.push(this.#add("open", "", indent, style));
  }

  /** Closes a box. After the outermost one, all the text has been put out. */
  close(): void {
    this.#add("close", "").size = 0;
    this.#settle("space");
    this.#settle("open");
    if (this.#unsized.length === 0) this.#advance();
  }

  #add(kind: Token["kind"], text: string, indent = 0, style: BoxStyle = "plain"): Token {
    const token: Token = { kind, text, indent, style, start: this.#total, size: undefined };
    this.#total += this.widthOf(text);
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

  #place({ kind, text, indent, style }: Token, size: number): void {
    const box = this.#boxes.at(-1);
    if (kind === "text") {
      this.#write(text);
      this.#isLineEmpty = false;
    } else if (kind === "close") {
      this.#boxes.pop();
    } else if (kind === "open") {
      if (this.#room < MIN_ROOM && box?.style && box.width > this.#room) this.#breakLine(box.width);
      const fits = style !== "vertical" && size <= this.#room;
      this.#boxes.push({ width: this.#room - indent, style: fits ? undefined : style });
    } else if (box?.style && this.#breaks(box.style, box.width - indent, size)) {
      this.#breakLine(box.width - indent);
    } else {
      this.#write(text);
    }
  }

  /** Whether a space starts a new line, which would have the room `width`. */
  #breaks(style: BoxStyle, width: number, size: number): boolean {
    const isFull = size > this.#room;
    if (style !== "plain") return isFull || style !== "packed";
    return !this.#isLineEmpty && (isFull || this.#indent > this.margin - width);
  }

  #breakLine(width: number): void {
    this.#indent = Math.min(this.margin - MIN_ROOM, this.margin - width);
    this.#write(`\n${" ".repeat(Math.max(0, this.#indent))}`);
    this.#room = this.margin - this.#indent;
    this.#isLineEmpty = true;
  }

  #write(text: string): void {
    this.#room -= this.widthOf(text);
    this.output(text);
  }
}
