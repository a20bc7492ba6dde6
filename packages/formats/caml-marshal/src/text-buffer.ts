/** So many parts are joined at a time. */
const PIECE_SIZE = 4096;

/** Collects a text of many short parts. Joined in batches, they take a fraction of the memory. */
export class TextBuffer {
  length = 0;
  #joined = "";
  readonly #parts: string[] = [];

  add(part: string): void {
    this.length += part.length;
    if (this.#parts.push(part) === PIECE_SIZE) this.#joined += this.#parts.splice(0).join("");
  }

  toString(): string {
    return this.#joined + this.#parts.join("");
  }
}
