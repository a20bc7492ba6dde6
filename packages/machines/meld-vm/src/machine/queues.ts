import type { Fact } from "./facts.js";

const SLACK = 1024;

/** First in, first out, in constant time. */
export class Queue<Item> {
  #items: (Item | undefined)[] = [];
  #head = 0;
  #tail = 0;

  push(item: Item): void {
    this.#items[this.#tail++] = item;
  }

  shift(): Item | undefined {
    if (this.#head === this.#tail) return undefined;
    const item = this.#items[this.#head];
    this.#items[this.#head++] = undefined;
    if (this.#head === this.#tail) {
      this.#head = this.#tail = 0;
    } else if (this.#head > SLACK && 2 * this.#head > this.#tail) {
      this.#items = this.toArray();
      this.#tail -= this.#head;
      this.#head = 0;
    }
    return item;
  }

  clear(): void {
    this.#items = [];
    this.#head = this.#tail = 0;
  }

  toArray(): Item[] {
    return this.#items.slice(this.#head, this.#tail) as Item[];
  }
}

/** A fact that waits for its time. */
export interface Delayed {
  due: number;
  node: number;
  fact: Fact;
}

type Entry = Delayed & { order: number };

function compare(left: Entry, right: Entry): number {
  return left.due - right.due || left.order - right.order;
}

/** A binary heap: the earliest first, and those of one time in the order of their sending. */
export class Timetable {
  readonly #heap: Entry[] = [];
  #sent = 0;

  get size(): number {
    return this.#heap.length;
  }

  /** The time of the first; infinite if there is none. */
  get nextDue(): number {
    return this.#heap.length > 0 ? this.#heap[0].due : Infinity;
  }

  push({ due, node, fact }: Delayed): void {
    const heap = this.#heap;
    const entry = { due, node, fact, order: this.#sent++ };
    let at = heap.length;
    for (; at > 0 && compare(entry, heap[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = entry;
  }

  /** Takes the fact that is due first. The queue must not be empty. */
  shift(): Delayed {
    const heap = this.#heap;
    const first = heap[0];
    const last = heap[heap.length - 1];
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) < 0) child++;
      if (compare(last, heap[child]) <= 0) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    heap.pop();
    return first;
  }

  toArray(): Delayed[] {
    return this.#heap.toSorted(compare);
  }
}
