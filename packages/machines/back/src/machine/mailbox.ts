import type { Cell } from "./cells.js";

/** How many messages that have been taken a mailbox may still hold room for. */
const SPARE_ROOM = 64;

/** The messages that wait for one thread, oldest first. */
export class Mailbox {
  #cells: Cell[];
  #first = 0;
  #end: number;

  constructor(messages: Cell[] = []) {
    this.#cells = messages;
    this.#end = messages.length;
  }

  get size(): number {
    return this.#end - this.#first;
  }

  add(message: Cell): void {
    this.#cells[this.#end++] = message;
  }

  /** There must be one. */
  take(): Cell {
    const message = this.#cells[this.#first++];
    if (this.#first >= SPARE_ROOM && this.#first >= this.size) {
      this.#cells = this.list();
      this.#end -= this.#first;
      this.#first = 0;
    } else if (this.#first === this.#end) {
      this.#first = this.#end = 0;
    }
    return message;
  }

  list(): Cell[] {
    return this.#cells.slice(this.#first, this.#end);
  }
}
