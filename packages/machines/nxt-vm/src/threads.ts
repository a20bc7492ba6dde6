import { cells, type Call, type RegisterCell, type Thread } from "@vm/machine";
import type { LinkedInstruction } from "@vm/nxt-rxe";
import type { Context } from "./code/context.js";
import type { ClumpState } from "./scheduler.js";

/** A clump's fire count, its priority and a CallerID each have a byte. */
const MAX_BYTE = 0xff;
const COUNTER_WIDTH = 32;

/**
 * The scheduler's queues as a debugger sees them. The firmware has no stack: a subroutine is a
 * clump that runs while its caller is in no queue. Here it is a frame of the caller's thread, whose
 * id is that of the outermost clump.
 */
export class Threads {
  readonly #isSubroutine: boolean[];

  constructor(
    private readonly context: Context,
    private readonly code: LinkedInstruction[],
  ) {
    const { clumps } = context.program;
    this.#isSubroutine = clumps.map((clump) => clump.code.some(({ op }) => op === "subret"));
  }

  /** The address of the next instruction, or the end of the code if no clump is left to run. */
  get pc(): number {
    const clump = this.#nextClump();
    return this.addressOf(clump === undefined ? this.code.length : this.#stateOf(clump).next);
  }

  get current(): number {
    const clump = this.#nextClump();
    if (clump === undefined) return this.list().at(0)?.id ?? 0;
    return this.#stackFrom(clump, this.#queued()).at(-1) ?? clump;
  }

  addressOf(index: number): number {
    return this.code.at(index)?.address ?? this.context.program.codeSize;
  }

  list(): Thread[] {
    const { ready, clumps } = this.context.scheduler.state;
    const stacks = this.#stacks();
    const framed = new Set([...stacks.values()].flat());
    return this.context.program.clumps.flatMap(({ name }, id): Thread[] => {
      const stack = stacks.get(id);
      if (stack) return [{ id, name, status: ready.includes(stack[0]) ? "ready" : "waiting" }];
      if (framed.has(id) || this.#isSubroutine[id]) return [];
      // A caller whose subroutine has ended without returning to it waits for ever.
      return [{ id, name, status: clumps[id].callee === undefined ? "finished" : "waiting" }];
    });
  }

  callsOf(thread: number): Call[] {
    if (this.#nextClump() === undefined && thread === this.current) return [{ pc: this.pc }];
    const stack = this.#stacks().get(thread) ?? [thread];
    // A caller has already moved past its call.
    const indexes = stack.map((clump, depth) => this.#stateOf(clump).next - Math.min(depth, 1));
    return indexes.map((index) => ({ pc: this.addressOf(index) }));
  }

  /** Those of the thread's innermost clump. Its counter can only move within its own code. */
  registersOf(thread: number): RegisterCell[] {
    const { program, indexes } = this.context;
    const stack = this.#stacks().get(thread);
    const clump = stack?.[0] ?? thread;
    if (clump >= program.clumps.length) return [];
    const state = this.#stateOf(clump);
    const [{ pc }] = this.callsOf(thread);
    const canReach = (address: number): boolean =>
      stack !== undefined && program.clumps[clump].code.some((each) => each.address === address);
    const jump = (address: number): void => void (state.next = indexes.get(address) ?? state.next);
    return [
      cells.counter("pc", pc, COUNTER_WIDTH, jump, canReach),
      cells.range("fireCount", state.fireCount, [0, MAX_BYTE], (to) => (state.fireCount = to)),
      cells.range("priority", state.quantum, [1, MAX_BYTE], (to) => (state.quantum = to)),
    ];
  }

  #nextClump(): number | undefined {
    const { ready, sleepers } = this.context.scheduler.state;
    return ready.at(0) ?? sleepers.at(0)?.clump;
  }

  #stateOf(clump: number): ClumpState {
    return this.context.scheduler.state.clumps[clump];
  }

  /** The clumps that are ready, asleep or waiting for a mutex. */
  #queued(): Set<number> {
    const { ready, sleepers, claims } = this.context.scheduler.state;
    const queued = new Set([...ready, ...sleepers.map(({ clump }) => clump)]);
    const owned = new Set<number>();
    for (const { mutex, clump } of claims) {
      if (owned.has(mutex)) queued.add(clump);
      owned.add(mutex);
    }
    return queued;
  }

  /** The clumps of each thread that is under way, innermost first, by the thread's id. */
  #stacks(): Map<number, number[]> {
    const queued = this.#queued();
    const stacks = Array.from(queued, (clump) => this.#stackFrom(clump, queued));
    return new Map(stacks.map((stack) => [stack[stack.length - 1], stack]));
  }

  /** It ends, since each caller waits for one clump, and the innermost waits for none. */
  #stackFrom(clump: number, queued: Set<number>): number[] {
    const caller = this.#callerOf(clump, queued);
    return caller === undefined ? [clump] : [clump, ...this.#stackFrom(caller, queued)];
  }

  /** Of several callers, a subroutine returns to the one that its CallerID names. */
  #callerOf(clump: number, queued: Set<number>): number | undefined {
    const { scheduler, memory } = this.context;
    const calls = scheduler.state.clumps.flatMap(({ callee, next }, caller) => {
      const isWaiting = callee === clump && !queued.has(caller) && next > 0;
      if (!isWaiting || !this.code[next - 1].op.startsWith("subcall")) return [];
      return [{ caller, named: memory.integers[this.code[next - 1].args[1]] & MAX_BYTE }];
    });
    return (calls.find(({ caller, named }) => caller === named) ?? calls.at(0))?.caller;
  }
}
