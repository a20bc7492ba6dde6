import { formatType } from "../types.js";
import { forgetGroup } from "./aggregates.js";
import { toRecord } from "./convert.js";
import { describeCell, Fact, Table, type Relation } from "./facts.js";
import { exceed, trap } from "./faults.js";
import { INIT } from "./link.js";
import { Shelf, type Node, type State } from "./state.js";
import { conforms, type Datum } from "./values.js";

// How facts come into being and go, up to the point where the scheduler takes them.

const LAST_NODE_ID = 0xffffffff;

/** What sending a fact sets on its way: nothing, if it is linear or an action and code is retracting. */
export function seal(state: State, fact: Fact): Fact | undefined {
  const { relation, fields } = fact;
  if (state.sign < 0 && (relation.isLinear || relation.isAction)) return undefined;
  const sent = fact.isDraft && !fact.original ? fact : new Fact(relation, fields.slice());
  for (let index = 0; index < fields.length; index++) {
    if (!conforms(fields[index], relation.types[index]))
      refuseField(relation, index, fields[index]);
  }
  sent.isDraft = false;
  sent.count = state.sign;
  return state.admit(sent);
}

function refuseField({ name, types }: Relation, index: number, datum: Datum): never {
  trap(
    "type",
    `field ${index} of ${name} is ${describeCell(datum)}, which is not of type ${formatType(types[index])}`,
  );
}

/** Derives a fact at the running node. */
export function deriveHere(state: State, fact: Fact): void {
  const { relation } = fact;
  const node = state.here();
  if (relation.isAction) act(state, node, fact);
  else if (relation.isLinear && !relation.isReused) state.derived.push(fact);
  else enqueue(state, fact);
}

export function sendTo(state: State, node: Node, fact: Fact): void {
  if (fact.relation.isAction) return act(state, node, fact);
  if (node.inbox) node.inbox.push(fact);
  else node.inbox = [fact];
  if (node.isActive) return;
  node.isActive = true;
  state.queue.push(node);
}

/** Puts a persistent or reused fact in line at the running node. */
export function enqueue(state: State, fact: Fact): void {
  state.pending.push(fact);
  if (fact.count < 0) (state.retractions[retractionSlot(fact)] ??= new Table()).add(fact);
}

export function retractionSlot({ relation, isResult }: Fact): number {
  return 2 * relation.id + Number(isResult);
}

/** Takes a stored fact out of the database. Only what follows from a reused fact is retracted. */
export function consume(state: State, fact: Fact): void {
  const { relation } = fact;
  state.discard(fact);
  if (relation.isReused && state.sign > 0) enqueue(state, state.admit(fact.copy(-1)));
  if (relation.aggregate) forgetGroup(state, fact);
}

export function store(state: State, node: Node, fact: Fact): void {
  const { relation } = fact;
  state.openTable(node, Shelf.Stored, relation).add(fact);
  if (state.isFresh[relation.id]) return;
  state.isFresh[relation.id] = 1;
  state.fresh.push(relation.id);
}

/** Makes a node, and sends it `_init`. */
export function createNode(state: State, id = state.nextNodeId): Node {
  if (state.nodes.size >= state.limits.maxNodes) exceed(state.limits, "maxNodes");
  if (id > LAST_NODE_ID) trap("node-limit", "no node id is left");
  const init = state.image.relations.at(INIT);
  const fact = init?.types.length === 0 ? state.admit(new Fact(init, init.blank)) : undefined;
  const node = state.addNode(id);
  if (fact) sendTo(state, node, fact);
  return node;
}

function act(state: State, node: Node, fact: Fact): void {
  const { outside } = state;
  state.release(fact);
  if (outside.hears(fact.relation)) outside.act(toRecord(node.id, fact), state.time);
  state.mustYield = outside.port.shouldYield;
}
