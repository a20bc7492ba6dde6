import { Action } from "./actions.js";
import { EMPTY, matches, type Fact } from "./facts.js";
import { exceed } from "./faults.js";
import type { Operation } from "./link.js";
import { Frame, type State } from "./state.js";
import type { Datum } from "./values.js";

// The blocks of `iter` and `reset.linear`. Each function sets the next operation; those that
// return false have found no open block, which ends the code.

export function openIter(state: State, operation: Operation, wanted: readonly Datum[]): void {
  const { relation, key, isRandom, sortBy } = operation;
  const table = state.here().tables[relation.id];
  let { facts, start } = table?.candidates(key, wanted) ?? EMPTY;
  if (table && (isRandom || sortBy >= 0)) {
    facts = table.all(key, wanted);
    start = 0;
    if (isRandom) shuffle(state, facts);
    else facts.sort((left, right) => compare(left.fields[sortBy], right.fields[sortBy]));
  }
  nextFact(state, open(state, new Frame(operation, state.isConsuming, facts, start, wanted)));
}

export function openReset(state: State, operation: Operation): void {
  open(state, new Frame(operation, state.isConsuming, EMPTY.facts, 0, []));
  state.isConsuming = false;
}

/** Ends one pass of the innermost block. */
export function resume(state: State): boolean {
  const { frames } = state;
  if (frames.length === 0) return false;
  nextFact(state, frames[frames.length - 1]);
  return true;
}

/** Leaves the `iter`s up to a `reset.linear`: all, or those that run for a fact now consumed. */
export function unwind(state: State, isAll: boolean): boolean {
  const { frames } = state;
  while (frames.length > 0) {
    const { operation, wasConsuming } = frames[frames.length - 1];
    if (operation.action !== Action.Iter || !(isAll || wasConsuming)) break;
    close(state);
  }
  return resume(state);
}

export function closeFrames(state: State): void {
  while (state.frames.length > 0) close(state);
}

function open(state: State, frame: Frame): Frame {
  if (state.frames.push(frame) > state.limits.maxStack) exceed(state.limits, "maxStack");
  return frame;
}

function close(state: State): void {
  const frame = state.frames.pop();
  if (!frame) return;
  if (frame.held) frame.held.isHeld = false;
  state.isConsuming = frame.wasConsuming;
}

function nextFact(state: State, frame: Frame): void {
  const { operation, candidates, wanted } = frame;
  while (frame.position < candidates.length) {
    const fact = candidates[frame.position++];
    if (!fact.table || fact.isHeld || !matches(fact, operation.key, wanted)) continue;
    if (fact.relation.isLinear) {
      if (frame.held) frame.held.isHeld = false;
      frame.held = fact;
      fact.isHeld = true;
    }
    state.isConsuming = frame.wasConsuming || (operation.consumes && state.isInRule);
    state.registers[operation.a.index] = fact;
    state.next = operation.number;
    return;
  }
  close(state);
  state.next = operation.target;
}

function shuffle(state: State, facts: Fact[]): void {
  for (let end = facts.length - 1; end > 0; end--) {
    const other = Math.floor(state.random() * (end + 1));
    [facts[end], facts[other]] = [facts[other], facts[end]];
  }
}

/** Lists and structs have no order. */
function compare(left: Datum, right: Datum): number {
  if (typeof left === "object" || typeof right === "object") return 0;
  return left < right ? -1 : Number(left > right);
}
