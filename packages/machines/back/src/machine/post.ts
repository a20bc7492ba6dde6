import { GuestError } from "@vm/machine";
import type { Cell } from "./cells.js";
import type { Scheduler } from "./scheduler.js";
import type { Thread } from "./thread.js";

/** Carries messages between threads, and wakes those that wait for them. */
export class Post {
  /** The messages that wait in all mailboxes. */
  waiting = 0;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly limit: number,
  ) {}

  /** Returns false, and changes nothing, where {@link send} would fault. */
  trySend(id: number, message: Cell): boolean {
    const { threads } = this.scheduler;
    if (!(id >= 0 && id < threads.length)) return false;
    const receiver = threads[id | 0];
    if (receiver.pc >= receiver.end) return true;
    if (this.waiting >= this.limit) return false;
    this.waiting++;
    receiver.mailbox.add(message);
    this.scheduler.wake(receiver);
    return true;
  }

  /** A message to a thread that has finished is dropped. */
  send(id: bigint, message: Cell): void {
    if (this.trySend(Number(id), message)) return;
    const last = this.scheduler.threads.length - 1;
    throw id < 0 || id > last
      ? new GuestError("no-such-thread", `there is no thread ${id}; the last is ${last}`)
      : new GuestError(
          "too-many-messages",
          `more than ${this.limit} messages are waiting to be received`,
        );
  }

  /** The thread must have a message. */
  receive(thread: Thread): Cell {
    this.waiting--;
    return thread.mailbox.take();
  }
}
