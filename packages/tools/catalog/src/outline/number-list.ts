const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;

/** A list of 32-bit integers. It grows by pages, since an array of millions leaves its old copies behind. */
export class NumberList {
  length = 0;
  readonly #pages: Int32Array[] = [];

  /** Gives the new length. */
  push(...values: number[]): number {
    for (const value of values) {
      if (this.length % PAGE_SIZE === 0) this.#pages.push(new Int32Array(PAGE_SIZE));
      this.set(this.length++, value);
    }
    return this.length;
  }

  get(index: number): number {
    return this.#pages[index >> PAGE_BITS][index % PAGE_SIZE];
  }

  set(index: number, value: number): void {
    this.#pages[index >> PAGE_BITS][index % PAGE_SIZE] = value;
  }
}
