import { Stack } from "./cells.js";
import { Mailbox } from "./mailbox.js";

/** A running thread. */
export class Thread {
  pc: number;
  readonly stack: Stack;
  mailbox = new Mailbox();
  loopStart = 0;
  /** The rounds that its loop has left. */
  rounds = 0;
  /** Whether it is in the queue of those that can run, and then its neighbours there. */
  isReady = false;
  next: Thread = this;
  previous: Thread = this;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly start: number,
    readonly end: number,
    stackLimit: number,
  ) {
    this.pc = start;
    this.stack = new Stack(stackLimit);
  }
}
