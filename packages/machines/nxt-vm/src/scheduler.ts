import { stored, type StateCodec } from "@vm/machine";
import type { LinkedClump } from "@vm/nxt-rxe";
import { refuse } from "./data/scalars.js";

export interface ClumpState {
  /** The index of its next instruction. */
  next: number;
  fireCount: number;
  quantum: number;
  /** The subroutine that it waits for. */
  callee: number | undefined;
}

export interface SchedulerState {
  /** Milliseconds since the start. */
  time: number;
  /** The instructions run in this millisecond. */
  inTick: number;
  /** How many instructions have run in this turn. */
  inTurn: number;
  clumps: ClumpState[];
  ready: number[];
  /** In the order in which they fell asleep. */
  sleepers: { clump: number; until: number }[];
  /** Each mutex's owner comes before those that wait for it. */
  claims: { mutex: number; clump: number }[];
}

const QUANTUM = 20;

/** The firmware's queues. A method acts for the running clump, which is the first that is ready. */
export class Scheduler {
  state: SchedulerState;
  /** Set by whatever ends the running clump's turn. */
  hasYielded = false;
  readonly #clumps: LinkedClump[];

  /** `starts` has each clump's first index, and `speed` is the instructions in a millisecond. */
  constructor(
    clumps: LinkedClump[],
    readonly starts: number[],
    readonly speed: number,
  ) {
    this.#clumps = clumps;
    this.state = {
      time: 0,
      inTick: 0,
      inTurn: 0,
      clumps: clumps.map(({ fireCount }, at) => {
        return { next: starts[at], fireCount, quantum: QUANTUM, callee: undefined };
      }),
      ready: [...clumps.keys()].filter((at) => clumps[at].fireCount === 0),
      sleepers: [],
      claims: [],
    };
  }

  get current(): number {
    return this.state.ready[0];
  }

  get running(): ClumpState {
    return this.state.clumps[this.current];
  }

  codec(instructionCount: number): StateCodec<SchedulerState> {
    const { length } = this.#clumps;
    const [clump, count] = [stored.integer(0, length - 1), stored.integer()];
    const each = stored.record<ClumpState>({
      next: stored.integer(0, instructionCount),
      fireCount: stored.integer(0, 0xff),
      quantum: stored.integer(1, 0xff),
      callee: stored.optional(clump),
    });
    return stored.record<SchedulerState>({
      time: count,
      inTick: count,
      inTurn: count,
      clumps: stored.list(each, length, length),
      ready: stored.list(clump),
      sleepers: stored.list(stored.record({ clump, until: count })),
      claims: stored.list(stored.record({ mutex: count, clump })),
    });
  }

  /** How many instructions the running clump may run in one go, if nobody wakes before `time`. */
  turnUntil(time: number): number {
    const { state, speed } = this;
    // A clump that is alone would get every turn, so it takes them all.
    if (state.ready.length === 1) return (time - state.time) * speed - state.inTick;
    return Math.min(this.running.quantum - state.inTurn, speed - state.inTick);
  }

  /** Counts instructions, and ends the turn and the millisecond if those are used up. */
  spend(count: number, quantum: number): void {
    const { state, hasYielded, speed } = this;
    const total = state.inTick + count;
    if (total < speed) {
      state.inTick = total;
      state.inTurn = hasYielded ? 0 : (state.inTurn + count) % quantum;
      if (!hasYielded && state.inTurn === 0) this.#rotate();
      return;
    }
    if (!hasYielded) this.#rotate();
    this.advanceTo(state.time + Math.floor(total / speed));
    state.inTick = total % speed;
    state.inTurn = state.inTick % quantum;
  }

  /** Counts what a lone thread has run up to its last call or return, and what it has run since. */
  spendAlone(before: number, since: number): void {
    const { quantum } = this.running;
    this.hasYielded = false;
    if (before > 0) {
      this.spend(before, quantum);
      this.state.inTurn = 0;
    }
    if (since > 0) this.spend(since, quantum);
  }

  /** Goes to a later millisecond, and wakes those whose time has come. */
  advanceTo(time: number): void {
    const { state } = this;
    state.time = time;
    state.inTick = state.inTurn = 0;
    if (state.sleepers.length === 0) return;
    for (const { clump, until } of state.sleepers) if (until <= time) this.#enqueue(clump);
    state.sleepers = state.sleepers.filter(({ until }) => until > time);
  }

  sleep(milliseconds: number): void {
    const clump = this.#leave();
    if (milliseconds === 0) this.#enqueue(clump);
    else this.state.sleepers.push({ clump, until: this.state.time + milliseconds });
  }

  call(callee: number): void {
    this.#check(callee);
    this.state.clumps[this.#leave()].callee = callee;
    this.#enqueue(callee);
  }

  return(caller: number): void {
    this.state.clumps[this.#check(caller)].callee = undefined;
    this.reset(this.#leave());
    this.#enqueue(caller);
  }

  /** Ends the clump, and counts down a range of its dependents. */
  finish(first: number, last: number): void {
    const { dependents } = this.#clumps[this.current];
    if (first >= 0 && last >= dependents.length) refuse(`the clump has no dependent ${last}`);
    this.finishInto(...(first < 0 ? [] : dependents.slice(first, Math.max(first, last + 1))));
  }

  finishInto(...dependents: number[]): void {
    for (const clump of dependents) this.#check(clump);
    const finished = this.#leave();
    for (const clump of dependents) {
      const state = this.state.clumps[clump];
      state.fireCount = (state.fireCount - 1) & 0xff;
      if (state.fireCount === 0) this.#enqueue(clump);
    }
    this.reset(finished);
  }

  /** How many clumps own a mutex or wait for it. */
  claimsOn(mutex: number): number {
    let count = 0;
    for (const claim of this.state.claims) if (claim.mutex === mutex) count++;
    return count;
  }

  acquire(mutex: number): void {
    const { claims } = this.state;
    const isTaken = claims.some((claim) => claim.mutex === mutex);
    if (claims.length > 0xffff) refuse("too many clumps wait for mutexes");
    claims.push({ mutex, clump: isTaken ? this.#leave() : this.current });
  }

  release(mutex: number): void {
    const { claims } = this.state;
    const owner = claims.findIndex((claim) => claim.mutex === mutex);
    // Mostly it is the last, and `splice` is slow.
    if (owner === claims.length - 1) claims.pop();
    else if (owner >= 0) claims.splice(owner, 1);
    const next = claims.find((claim) => claim.mutex === mutex);
    if (next) this.#enqueue(next.clump);
  }

  start(clump: number): void {
    const { ready, sleepers, claims } = this.state;
    const isWaiting = [...sleepers, ...claims].some((each) => each.clump === clump);
    if (isWaiting || ready.includes(this.#check(clump))) return;
    this.#enqueue(clump);
    this.hasYielded = true;
  }

  /** Stops a clump and the subroutine that it is in, and frees their mutexes. */
  stop(clump: number): void {
    const { state } = this;
    const { callee } = state.clumps[this.#check(clump)];
    if (clump === this.current) this.hasYielded = true;
    state.clumps[clump].callee = undefined;
    for (const claim of state.claims.filter((each) => each.clump === clump).reverse()) {
      const owner = state.claims.find(({ mutex }) => mutex === claim.mutex);
      if (owner === claim) this.release(claim.mutex);
      else state.claims.splice(state.claims.indexOf(claim), 1);
    }
    state.ready = state.ready.filter((each) => each !== clump);
    state.sleepers = state.sleepers.filter((each) => each.clump !== clump);
    this.reset(clump);
    if (callee !== undefined) this.stop(callee);
  }

  setQuantum(clump: number, quantum: number): void {
    this.state.clumps[this.#check(clump)].quantum = Math.max(1, quantum);
  }

  /** Makes a clump ready to be started again. */
  reset(clump: number): void {
    const state = this.state.clumps[clump];
    state.next = this.starts[clump];
    state.fireCount = this.#clumps[clump].fireCount;
  }

  abort(): void {
    Object.assign(this.state, { ready: [], sleepers: [] });
    this.hasYielded = true;
  }

  /** Sends the running clump to the back. */
  #rotate(): void {
    const { ready } = this.state;
    const first = ready[0];
    // The queue is short, and this is faster than `shift` and `push`.
    for (let at = 1; at < ready.length; at++) ready[at - 1] = ready[at];
    if (ready.length > 1) ready[ready.length - 1] = first;
  }

  #leave(): number {
    this.hasYielded = true;
    return this.state.ready.shift() ?? 0;
  }

  #enqueue(clump: number): void {
    if (!this.state.ready.includes(clump)) this.state.ready.push(clump);
  }

  #check(clump: number): number {
    return clump < this.#clumps.length ? clump : refuse(`there is no clump ${clump}`);
  }
}
