import { contribute } from "./aggregates.js";
import { enqueue, retractionSlot, sendTo, store } from "./derive.js";
import type { Fact } from "./facts.js";
import { closeFrames } from "./iterate.js";
import { IDLE, Shelf, type Node, type State } from "./state.js";

/** Ends the code that is running, if any is, and starts the next. False if there is none for now. */
export function advance(state: State): boolean {
  if (state.next !== IDLE) endCode(state);
  for (;;) {
    const { node } = state;
    if (node) {
      if (startPending(state, node) || startRule(state, node)) return true;
      if (takeInbox(state, node)) continue;
      node.isActive = false;
    }
    deliverDue(state);
    state.node = state.queue.shift();
    if (!state.node && !reviveDoubted(state) && !passTime(state)) return false;
  }
}

export function endCode(state: State): void {
  const { derived, leaving, stack, calls } = state;
  closeFrames(state);
  if (stack.length > 0) stack.length = 0;
  if (calls.length > 0) calls.length = 0;
  for (const fact of derived) store(state, state.here(), fact);
  while (derived.length > 0) derived.pop();
  if (leaving?.table) state.discard(leaving);
  state.leaving = undefined;
  state.sign = 1;
  state.next = IDLE;
}

/** Starts a rule, or the code of a predicate for one of its facts. */
export function start(state: State, entry: number, fact: Fact | undefined): true {
  const { registers } = state;
  for (let index = 1; index < state.image.registerCount; index++) registers[index] = 0;
  registers[0] = fact ?? 0;
  state.next = entry;
  state.isInRule = !fact;
  state.isConsuming = fact?.relation.isLinear ?? false;
  return true;
}

function takeInbox(state: State, node: Node): boolean {
  const { inbox } = node;
  if (!inbox) return false;
  node.inbox = undefined;
  for (const fact of inbox) {
    if (fact.relation.isLinear && !fact.relation.isReused) store(state, node, fact);
    else enqueue(state, fact);
  }
  return true;
}

/** Works through the persistent facts in line, until one has code to run. */
function startPending(state: State, node: Node): boolean {
  for (let fact = state.pending.shift(); fact; fact = state.pending.shift()) {
    const { relation, count } = fact;
    if (isCancelled(state, node, fact)) continue;
    if (relation.aggregate && !fact.isResult) {
      for (const change of contribute(state, fact, relation.aggregate)) enqueue(state, change);
      continue;
    }
    const changed = count > 0 ? assert(state, node, fact) : retract(state, node, fact);
    if (!changed) continue;
    if (relation.entry >= 0) {
      state.sign = Math.sign(count);
      state.leaving = count < 0 ? changed : undefined;
      return start(state, relation.entry, changed);
    }
    if (count < 0 && changed.table) state.discard(changed);
  }
  return false;
}

/** A derivation and an equal retraction that waits behind it undo each other. */
function isCancelled(state: State, node: Node, fact: Fact): boolean {
  if (fact.count < 0) {
    if (!fact.table) return true;
    fact.table.remove(fact);
    return false;
  }
  const opposite = state.retractions[retractionSlot(fact)]?.find(fact.relation.whole, fact.fields);
  if (!opposite) return false;
  // The new derivation may rest on the stored fact itself, so the loss of the old one must be felt.
  if (fact.relation.isCyclic && findOn(state, node, Shelf.Stored, fact)) return false;
  state.discard(opposite);
  state.release(fact);
  return true;
}

/** Returns the fact if it is new. */
function assert(state: State, node: Node, fact: Fact): Fact | undefined {
  const known = fact.relation.isLinear
    ? undefined
    : (findOn(state, node, Shelf.Stored, fact) ?? findDoubted(state, node, fact));
  if (!known) {
    store(state, node, fact);
    return fact;
  }
  known.count += fact.count;
  state.release(fact);
  return undefined;
}

/** Returns the fact whose consequences must now be retracted, if there is one. */
function retract(state: State, node: Node, fact: Fact): Fact | undefined {
  const { relation } = fact;
  state.release(fact);
  if (relation.isLinear) return fact;
  const stored = findOn(state, node, Shelf.Stored, fact);
  if (!stored) {
    const doubted = findDoubted(state, node, fact);
    if (doubted && doubted.count > 0) doubted.count--;
    return undefined;
  }
  const left = stored.count - 1;
  if (!relation.isCyclic) {
    if (left === 0) return stored;
    stored.count = left;
    return undefined;
  }
  // Its other derivations may all lead back to itself, and withdrawing it retracts just those. It
  // is remembered even with none left, or a retraction could chase a derivation round for ever.
  state.openTable(node, Shelf.Doubted, relation).add(state.admit(stored.copy(left)));
  state.doubting.add(node);
  return stored;
}

function findOn(
  state: State,
  node: Node,
  shelf: Shelf,
  { relation, fields }: Fact,
): Fact | undefined {
  return state.tableAt(node, shelf, relation)?.find(relation.whole, fields);
}

function findDoubted(state: State, node: Node, fact: Fact): Fact | undefined {
  return state.doubting.size > 0 ? findOn(state, node, Shelf.Doubted, fact) : undefined;
}

/** Once every retraction has spread, a doubted fact that still has derivations is true after all. */
function reviveDoubted(state: State): boolean {
  if (state.doubting.size === 0) return false;
  for (const node of state.doubting) {
    for (const relation of state.image.relations) {
      for (const fact of state.tableAt(node, Shelf.Doubted, relation)?.all() ?? []) {
        state.discard(fact);
        if (fact.count > 0) sendTo(state, node, state.admit(fact.copy(fact.count)));
      }
    }
  }
  state.doubting.clear();
  return true;
}

/** Starts the first rule that has had a fresh fact, and has facts of all its predicates. */
function startRule(state: State, node: Node): boolean {
  const { agenda, fresh, image } = state;
  for (let id = fresh.pop(); id !== undefined; id = fresh.pop()) {
    state.isFresh[id] = 0;
    for (const rule of image.relations[id].rules) schedule(agenda, rule);
  }
  for (let rule = agenda.pop(); rule !== undefined; rule = agenda.pop()) {
    const { body, entry } = image.rules[rule];
    if (hasAll(node, body)) return start(state, entry, undefined);
  }
  return false;
}

function schedule(agenda: number[], rule: number): void {
  let at = agenda.length;
  while (at > 0 && agenda[at - 1] < rule) at--;
  if (at > 0 && agenda[at - 1] === rule) return;
  for (let index = agenda.length; index > at; index--) agenda[index] = agenda[index - 1];
  agenda[at] = rule;
}

function hasAll(node: Node, predicates: number[]): boolean {
  for (const id of predicates) if (!node.tables[id]?.size) return false;
  return true;
}

function deliverDue(state: State): void {
  while (state.delayed.nextDue <= state.time) {
    const { node, fact } = state.delayed.shift();
    sendTo(state, state.nodeAt(node), fact);
  }
}

/** Moves the clock to the next delayed fact. False if there is none before the time limit. */
function passTime(state: State): boolean {
  const { delayed, timeLimit } = state;
  if (delayed.size === 0) return false;
  state.time = Math.max(state.time, Math.min(delayed.nextDue, timeLimit));
  return delayed.nextDue <= state.time;
}
