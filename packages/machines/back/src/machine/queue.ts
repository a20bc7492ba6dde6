import type { Thread } from "./thread.js";

/**
 * The threads that can run, in the order of their turns. It is a ring of links, in which every
 * change takes the same time. A `Set` would pass over each deleted entry to find its first.
 */
export class ReadyQueue {
  size = 0;
  first: Thread | undefined = undefined;

  /** Puts a thread last, unless it is in the queue already. */
  add(thread: Thread): void {
    if (thread.isReady) return;
    const next = (this.first ??= thread);
    const previous = next === thread ? thread : next.previous;
    link(previous, thread);
    link(thread, next);
    thread.isReady = true;
    this.size++;
  }

  delete(thread: Thread): void {
    if (!thread.isReady) return;
    thread.isReady = false;
    link(thread.previous, thread.next);
    if (--this.size === 0) this.first = undefined;
    else if (this.first === thread) this.first = thread.next;
  }

  /** Moves the first thread to the end. */
  rotate(): void {
    this.first = this.first?.next;
  }

  list(): Thread[] {
    const threads: Thread[] = [];
    for (let next = this.first; next && threads.length < this.size; next = next.next) {
      threads.push(next);
    }
    return threads;
  }
}

function link(before: Thread, after: Thread): void {
  before.next = after;
  after.previous = before;
}
