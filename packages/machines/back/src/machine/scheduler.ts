import { seededRandom } from "@vm/binary";
import type { Thread as ThreadView } from "@vm/machine";
import { Op } from "../opcodes.js";
import { ReadyQueue } from "./queue.js";
import type { Thread } from "./thread.js";

const TURN = 1000;
const LONGEST_SHUFFLED_TURN = 8;

/** Decides which thread runs, and for how long. With a seed, both follow from the machine's `steps`. */
export class Scheduler {
  /** The steps that the running thread may still take. */
  turnLeft = 0;
  /** The threads that can run. The first is running. */
  readonly #ready = new ReadyQueue();

  constructor(
    readonly threads: readonly Thread[],
    private readonly ops: Uint8Array,
    private readonly seed: number | undefined,
  ) {
    for (const thread of threads) this.wake(thread);
    this.#startTurn(0);
  }

  get current(): Thread | undefined {
    return this.#ready.first;
  }

  /** Whether no other thread can run, so that the end of a turn leads only to the next. */
  get isAlone(): boolean {
    return this.#ready.size === 1;
  }

  statusOf(thread: Thread): ThreadView["status"] {
    return thread.isReady ? "ready" : thread.pc < thread.end ? "waiting" : "finished";
  }

  /** How many messages a thread's next instruction takes. */
  wanted({ pc, stack }: Thread): number {
    const op: Op = this.ops[pc];
    if (op === Op.ReceiveMany && stack.depth > 0) return Number(stack.get(stack.depth - 1));
    return Number(op === Op.Receive);
  }

  /**
   * Counts the running thread's steps against its turn, which also ends if it cannot go on. A
   * thread that has been alone may have run through several turns.
   */
  spend(thread: Thread, count: number, steps: number): void {
    this.turnLeft -= count;
    if (this.turnLeft < 0) this.#passTurns(steps);
    if (!this.#canRun(thread)) this.#ready.delete(thread);
    else if (this.turnLeft > 0) return;
    else this.#ready.rotate();
    this.#startTurn(steps);
  }

  /** A message may have ended a thread's wait. */
  wake(thread: Thread): void {
    if (!thread.isReady && this.#canRun(thread)) this.#ready.add(thread);
  }

  /** An edit may have made a thread wait for messages, or ended its wait. */
  reschedule(thread: Thread, steps: number): void {
    const { current } = this;
    if (this.#canRun(thread)) this.#ready.add(thread);
    else this.#ready.delete(thread);
    if (this.current !== current) this.#startTurn(steps);
  }

  readyIds(): number[] {
    return this.#ready.list().map(({ id }) => id);
  }

  restore(readyIds: number[], turnLeft: number): void {
    for (const thread of this.#ready.list()) this.#ready.delete(thread);
    for (const id of readyIds) this.wake(this.threads[id]);
    this.turnLeft = turnLeft;
  }

  #canRun(thread: Thread): boolean {
    return thread.pc < thread.end && thread.mailbox.size >= this.wanted(thread);
  }

  /** Moves on to the turn in which the last step ran. */
  #passTurns(steps: number): void {
    for (let left = this.turnLeft; left < 0; this.turnLeft = left) {
      this.#startTurn(steps + left);
      left += this.turnLeft;
    }
  }

  #startTurn(steps: number): void {
    this.turnLeft = TURN;
    if (this.seed === undefined) return;
    const random = seededRandom(Math.imul(this.seed + 1, 0x85ebca6b) ^ steps);
    this.turnLeft = 1 + Math.floor(random() * LONGEST_SHUFFLED_TURN);
    const skips = Math.floor(random() * Math.min(this.#ready.size, LONGEST_SHUFFLED_TURN));
    for (let skipped = 0; skipped < skips; skipped++) this.#ready.rotate();
  }
}
