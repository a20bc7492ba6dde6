import { bisect } from "@vm/binary";
import { NumberList } from "./number-list.js";
import { contains, type Extent } from "./part.js";

/** A stretch of a row of a listing. */
export interface Piece {
  /** Its characters. */
  text: string;
  /** The index in the listing of the first. */
  start: number;
  /** Its number among the pieces that show bytes, and those bytes. */
  link?: Extent & { id: number };
}

/** A longer line goes on in the next row. */
const ROW_LENGTH = 400;

/** A file as text, in which each piece knows the bytes that it shows. */
export class Listing {
  /** Where each row starts, and then where one more would. */
  readonly #rowStarts = new NumberList();

  constructor(
    /** All of it. */
    readonly text: string,
    /** Four numbers for each link, in the order of the text: its start, end, offset and length. */
    private readonly links: NumberList,
  ) {
    this.#rowStarts.push(0);
    for (let start = 0, lineEnd = 0; start < text.length;) {
      if (lineEnd <= start) lineEnd = text.indexOf("\n", start) + 1 || text.length;
      const cut =
        start + ROW_LENGTH + Number((text.codePointAt(start + ROW_LENGTH - 1) ?? 0) > 0xffff);
      start = lineEnd > cut + 1 ? cut : lineEnd;
      this.#rowStarts.push(start);
    }
  }

  /** How many rows it has. */
  get rowCount(): number {
    return this.#rowStarts.length - 1;
  }

  /** The row that holds a character. */
  rowAt(index: number): number {
    return bisect(this.rowCount, (row) => this.#rowStarts.get(row) <= index);
  }

  /** The pieces of a row, without its line feed. */
  row(row: number): Piece[] {
    const { text, links } = this;
    const next = this.#rowStarts.get(row + 1);
    const end = text[next - 1] === "\n" ? next - 1 : next;
    const pieces: Piece[] = [];
    let start = this.#rowStarts.get(row);
    const add = (stop: number, link?: Piece["link"]): void => {
      if (stop > start) pieces.push({ text: text.slice(start, stop), start, link });
      start = Math.max(start, stop);
    };
    for (
      let id = this.#firstEndingAfter(start);
      id < this.linkCount && links.get(4 * id) < end;
      id++
    ) {
      add(links.get(4 * id));
      add(Math.min(end, links.get(4 * id + 1)), { ...this.extentOf(id), id });
    }
    add(end);
    return pieces;
  }

  /** How many links it has. */
  get linkCount(): number {
    return this.links.length / 4;
  }

  /** The link at a character, or else the next one in its row or the row after. */
  linkAt(index: number): number | undefined {
    const id = this.#firstEndingAfter(index);
    return id < this.linkCount && this.rowOf(id) <= this.rowAt(index) + 1 ? id : undefined;
  }

  /** The bytes that a link shows. */
  extentOf(id: number): Extent {
    return { offset: this.links.get(4 * id + 2), length: this.links.get(4 * id + 3) };
  }

  /** The row in which a link starts. */
  rowOf(id: number): number {
    return this.rowAt(this.links.get(4 * id));
  }

  /** The text of a link. */
  textOf(id: number): string {
    return this.text.slice(this.links.get(4 * id), this.links.get(4 * id + 1));
  }

  /** The first link that lies inside some bytes, or else the smallest that holds them. */
  linkTo(extents: readonly Extent[]): number | undefined {
    let [around, size]: [number | undefined, number] = [undefined, Infinity];
    for (let id = 0; id < this.linkCount && extents.length > 0; id++) {
      const own = this.extentOf(id);
      if (own.length > 0 && extents.some((extent) => contains(extent, own))) return id;
      if (own.length < size && contains(own, extents[0])) [around, size] = [id, own.length];
    }
    return around;
  }

  #firstEndingAfter(index: number): number {
    return bisect(this.linkCount, (id) => this.links.get(4 * id + 1) <= index) + 1;
  }
}
