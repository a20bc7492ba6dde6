import { bisect, isModel, type BytesLike } from "@vm/binary";
import type { SymbolIndex } from "./symbol-index.js";
import { decodeText } from "./text.js";

/** A stretch of a {@link Source}'s text. */
export interface Range {
  /** The index of its first character. */
  offset: number;
  /** How many characters it has. */
  length: number;
}

/** A place in a text, as an editor counts it. */
export interface Position {
  /** The line, from 1. */
  line: number;
  /** The column, from 1. A tab is one column. */
  column: number;
}

/** What every function that reads text takes. Pass a {@link Source} to give errors a file name. */
export type SourceInput = string | BytesLike | Source;

/** A text that someone typed, and the name that errors call it by. */
export class Source {
  /** The text, as `decodeText` gives it. */
  readonly text: string;
  /** Keeps the names that an assembler finds. Only a source that is being analysed has one. */
  symbols?: SymbolIndex;
  #lineStarts: number[] | undefined;

  constructor(
    input: string | BytesLike,
    /** The file's name. */
    readonly name = "<input>",
    /** The number of its first line, if it is a part of a file. */
    readonly firstLine = 1,
  ) {
    this.text = decodeText(input);
  }

  /** The input itself if it is a source already. */
  static from(input: SourceInput): Source {
    return typeof input !== "string" && isModel(input, "text") ? input : new Source(input);
  }

  /** The line and column of an index into the text. */
  position(offset: number): Position {
    const starts = this.#starts();
    const found = bisect(starts.length, (index) => starts[index] <= offset);
    const index = Math.max(0, found);
    return { line: index + this.firstLine, column: offset - starts[index] + 1 };
  }

  /** One line, counted from 1, without its ending. */
  line(line: number): string {
    const starts = this.#starts();
    const next = line - this.firstLine + 1;
    return this.text.slice(starts[next - 1], next < starts.length ? starts[next] - 1 : undefined);
  }

  #starts(): number[] {
    this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)];
    return this.#lineStarts;
  }
}
