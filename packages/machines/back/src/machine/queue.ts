import type { Thread } from "./thread.js";

const ABSENT = -1;

/**
 * The threads that can run, in the order of their turns. It is a ring of links, in which every
 * change takes the same time. A `Set` would pass over each deleted entry to find its first.
 */
export class ReadyQueue {
  size = 0;
  readonly #threads: readonly Thread[];
  /** The neighbours of each thread, by its id. One more place stands before the first and after the last. */
  readonly #next: Int32Array;
  readonly #previous: Int32Array;

  constructor(threads: readonly Thread[], ready: Thread[]) {
    const end = threads.length;
    this.#threads = threads;
    this.#next = new Int32Array(end + 1).fill(ABSENT).fill(end, end);
    this.#previous = this.#next.slice();
    for (const thread of ready) this.add(thread);
  }

  get first(): Thread | undefined {
    return this.size > 0 ? this.#threads[this.#next[this.#threads.length]] : undefined;
  }

  has({ id }: Thread): boolean {
    return this.#next[id] !== ABSENT;
  }

  /** Puts a thread last, unless it is in the queue already. */
  add(thread: Thread): void {
    if (this.has(thread)) return;
    const end = this.#threads.length;
    this.#link(this.#previous[end], thread.id);
    this.#link(thread.id, end);
    this.size++;
  }

  delete(thread: Thread): void {
    if (!this.has(thread)) return;
    this.#link(this.#previous[thread.id], this.#next[thread.id]);
    this.#next[thread.id] = ABSENT;
    this.size--;
  }

  /** Moves the first thread to the end. */
  rotate(): void {
    const { first } = this;
    if (!first) return;
    this.delete(first);
    this.add(first);
  }

  ids(): number[] {
    const end = this.#threads.length;
    const ids: number[] = [];
    for (let id = this.#next[end]; id !== end; id = this.#next[id]) ids.push(id);
    return ids;
  }

  #link(before: number, after: number): void {
    this.#next[before] = after;
    this.#previous[after] = before;
  }
}
