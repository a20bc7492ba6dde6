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
  #ready: ReadyQueue;

  constructor(
    readonly threads: readonly Thread[],
    private readonly ops: Uint8Array,
    private readonly seed: number | undefined,
  ) {
    this.#ready = this.#queueOf(threads);
    this.#startTurn(0);
  }

  get current(): Thread | undefined {
    return this.#ready.first;
  }

  statusOf(thread: Thread): ThreadView["status"] {
    return this.#ready.has(thread) ? "ready" : thread.pc < thread.end ? "waiting" : "finished";
  }

  /** How many messages a thread's next instruction takes. */
  wanted({ pc, stack }: Thread): number {
    const op: Op = this.ops[pc];
    if (op === Op.ReceiveMany && stack.depth > 0) return Number(stack.get(stack.depth - 1));
    return Number(op === Op.Receive);
  }

  /** Counts the running thread's steps against its turn, which also ends if it cannot go on. */
  spend(thread: Thread, count: number, steps: number): void {
    this.turnLeft -= count;
    const canRun = this.#canRun(thread);
    if (canRun && this.turnLeft > 0) return;
    this.#ready.delete(thread);
    if (canRun) this.#ready.add(thread);
    this.#startTurn(steps);
  }

  /** A message may have ended a thread's wait. */
  wake(thread: Thread): void {
    if (this.#canRun(thread)) this.#ready.add(thread);
  }

  /** An edit may have made a thread wait for messages, or ended its wait. */
  reschedule(thread: Thread, steps: number): void {
    const { current } = this;
    if (this.#canRun(thread)) this.#ready.add(thread);
    else this.#ready.delete(thread);
    if (this.current !== current) this.#startTurn(steps);
  }

  readyIds(): number[] {
    return this.#ready.ids();
  }

  restore(readyIds: number[], turnLeft: number): void {
    this.#ready = this.#queueOf(readyIds.map((id) => this.threads[id]));
    this.turnLeft = turnLeft;
  }

  #canRun(thread: Thread): boolean {
    return thread.pc < thread.end && thread.messageCount >= this.wanted(thread);
  }

  #queueOf(threads: readonly Thread[]): ReadyQueue {
    const ready = threads.filter((thread) => this.#canRun(thread));
    return new ReadyQueue(this.threads, ready);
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
