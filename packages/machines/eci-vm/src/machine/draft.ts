import type { Area } from "./memory.js";

const PAGE_SIZE = 256;

/** Writes to a client's memory that have not been made yet. */
export class Draft {
  /** The writes, oldest first. */
  readonly writes: Area[] = [];
  /** The indexes of the writes that touch each page, so that a read need not look at all of them. */
  #pages: Map<number, number[]> | undefined;
  #indexedCount = 0;

  /** Makes the writes in a copy of some memory, as far as they fall within it. */
  applyTo(copy: Area): void {
    const pages = this.#indexPages();
    const indexes = new Set(pagesOf(copy).flatMap((page) => pages.get(page) ?? []));
    for (const index of [...indexes].sort((a, b) => a - b)) {
      const { address, bytes } = this.writes[index];
      const start = Math.max(address, copy.address);
      const end = Math.min(address + bytes.length, copy.address + copy.bytes.length);
      if (start >= end) continue;
      copy.bytes.set(bytes.subarray(start - address, end - address), start - copy.address);
    }
  }

  /** Most hosts never read after they have written, so this waits until one does. */
  #indexPages(): Map<number, number[]> {
    const pages = (this.#pages ??= new Map<number, number[]>());
    for (; this.#indexedCount < this.writes.length; this.#indexedCount++) {
      for (const page of pagesOf(this.writes[this.#indexedCount])) {
        const indexes = pages.get(page) ?? [];
        indexes.push(this.#indexedCount);
        pages.set(page, indexes);
      }
    }
    return pages;
  }
}

function pagesOf({ address, bytes }: Area): number[] {
  const pages: number[] = [];
  const end = address + bytes.length;
  for (let page = Math.floor(address / PAGE_SIZE); page * PAGE_SIZE < end; page++) pages.push(page);
  return pages;
}
