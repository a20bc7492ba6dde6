// Lays text out in the way of OCaml's Format module, whose manual describes the kinds of box.

/** Text, places where its line may break, and boxes that decide which of those do. */
export type Doc = string | Word | Break | Box | Doc[];

/** A text that may still change until it is laid out. */
export interface Word {
  text: string;
}

/** A space, or a new line that is indented by so much more than its box. */
interface Break {
  offset: number;
}

interface Box {
  /**
   * `vertical` breaks everywhere, `whole` everywhere or nowhere, and `packed` where the line is
   * full. `plain` is like `packed`, but also breaks where that makes the indentation smaller.
   */
  style: "vertical" | "whole" | "packed" | "plain";
  indent: number;
  content: Doc;
}

/** A doc, flattened. */
interface Token {
  part: string | Break | Box | typeof END;
  /** The width of all that comes before it, on one endless line. */
  start: number;
  /** For a box, its width. For a break, the width from it to just after its box's next break. */
  width: number;
  /** The index of the token at which that width is known. */
  closer: number;
}

const END = Symbol("the end of a box");
const MARGIN = 78;
const DEEPEST_INDENT = 68;

export const SPACE: Doc = { offset: 0 };
export const INDENTING_SPACE: Doc = { offset: 2 };
export const OUTDENTING_SPACE: Doc = { offset: -2 };

export function box(indent: number, ...content: Doc[]): Doc {
  return { style: "plain", indent, content };
}

export function wholeBox(indent: number, ...content: Doc[]): Doc {
  return { style: "whole", indent, content };
}

export function packedBox(indent: number, ...content: Doc[]): Doc {
  return { style: "packed", indent, content };
}

export function separated(items: Doc[], ...separator: Doc[]): Doc {
  return items.map((item, index) => (index === 0 ? item : [separator, item]));
}

/** Puts each doc on lines of its own. `widthOf` measures a text. */
export function layOut(docs: Doc[], widthOf: (text: string) => number): string {
  const tokens = flatten(
    { style: "vertical", indent: 0, content: separated(docs, SPACE) },
    widthOf,
  );
  const lookAhead = createLookahead(tokens);
  const page = new Page();
  /** The open boxes, each with the column of its lines. One that fits on its line has no style. */
  const boxes: { style?: Box["style"]; column: number }[] = [];

  for (const [index, { part, width }] of tokens.entries()) {
    const { style, column = 0 } = boxes.at(-1) ?? {};
    const room = MARGIN - page.column;
    if (part === END) {
      boxes.pop();
    } else if (typeof part === "string") {
      page.write(part, width);
    } else if ("offset" in part) {
      const isFull = lookAhead(index, room) > room;
      const target = column + part.offset;
      const breaks =
        style === "plain"
          ? !page.isLineEmpty && (isFull || page.indent > target)
          : style === "packed"
            ? isFull
            : style !== undefined;
      if (breaks) page.startLine(target);
      else page.space();
    } else {
      const seenWidth = lookAhead(index, room);
      // No box opens far to the right, if a new line would bring it back.
      if (page.column > Math.max(DEEPEST_INDENT, column) && style) page.startLine(column);
      const isFlat = part.style !== "vertical" && seenWidth <= MARGIN - page.column;
      boxes.push({ style: isFlat ? undefined : part.style, column: page.column + part.indent });
    }
  }
  return page.text;
}

class Page {
  text = "";
  column = 0;
  indent = 0;
  isLineEmpty = true;

  write(text: string, width: number): void {
    this.text += text;
    this.column += width;
    this.isLineEmpty = false;
  }

  space(): void {
    this.text += " ";
    this.column++;
  }

  startLine(column: number): void {
    this.column = this.indent = Math.min(column, DEEPEST_INDENT);
    this.text += `\n${" ".repeat(Math.max(0, this.indent))}`;
    this.isLineEmpty = true;
  }
}

function flatten(root: Box, widthOf: (text: string) => number): Token[] {
  const tokens: Token[] = [];
  let position = 0;

  function add(part: Token["part"], width = 0): Token {
    const token: Token = { part, start: position, width, closer: tokens.length };
    tokens.push(token);
    position += width;
    return token;
  }

  function close(token: Token | undefined): void {
    if (!token) return;
    token.width = position - token.start;
    token.closer = tokens.length - 1;
  }

  /** Takes and returns the last break so far of the box that the doc is in. */
  function visit(doc: Doc, lastBreak?: Token): Token | undefined {
    if (Array.isArray(doc)) {
      for (const part of doc) lastBreak = visit(part, lastBreak);
    } else if (typeof doc === "string" || "text" in doc) {
      const text = typeof doc === "string" ? doc : doc.text;
      if (text !== "") add(text, widthOf(text));
    } else if ("offset" in doc) {
      const token = add(doc, 1);
      close(lastBreak);
      return token;
    } else {
      const opening = add(doc);
      const innerBreak = visit(doc.content);
      add(END);
      close(innerBreak);
      close(opening);
    }
    return lastBreak;
  }

  visit(root);
  return tokens;
}

/**
 * Format prints as it goes. It reads ahead, one text at a time, until it knows a token's width or
 * has read a line's worth. So what would fill its line exactly counts as too wide, unless it was
 * all read for the sake of an earlier token. Returns the width as Format sees it.
 */
function createLookahead(tokens: Token[]): (index: number, room: number) => number {
  /** The index of the last text that was read. */
  let read = -1;
  return (index, room) => {
    const { start, width, closer } = tokens[index];
    const hasReadEnough = (): boolean =>
      read >= index && tokens[read].start + tokens[read].width - start >= room;
    while (read <= closer && !hasReadEnough()) {
      do read++;
      while (read < tokens.length && typeof tokens[read].part !== "string");
    }
    return read > closer ? width : Infinity;
  };
}
