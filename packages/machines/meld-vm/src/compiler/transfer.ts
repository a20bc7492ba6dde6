import { Table, type Fact } from "../machine/facts.js";
import { start } from "../machine/scheduler.js";
import type { Node, State } from "../machine/state.js";
import type { AxiomRunner } from "./axioms.js";
import { isPlain } from "./facts.js";
import { Unfit, type Heap } from "./heap.js";
import { At, CELL_SIZE, FactAt, NodeAt, registerAt, RingAt, Status, tableAt } from "./layout.js";
import { COUNTERS_SIZE } from "./layout.js";
import * as limits from "./limits.js";
import type { Pool } from "./pool.js";

/** Nodes are found in an array by their ids, which may therefore leave only so many gaps. */
const IDS_PER_NODE = 64;

/** Moves a state into the memory of compiled code and back, between two pieces of code. */
export class Transfer {
  readonly #nodes = new Map<number, Node>();

  constructor(
    private readonly state: State,
    private readonly heap: Heap,
  ) {}

  /** Changes nothing in the state. Throws {@link Unfit} if that has what compiled code cannot hold. */
  load(pool: Pool, fuel: number): void {
    const { state, heap } = this;
    const { image, outside } = state;
    const isSparse = state.nextNodeId > IDS_PER_NODE * state.nodes.size;
    const hasOtherWork = state.doubting.size > 0 || state.delayed.nextDue <= state.time;
    if (isSparse || hasOtherWork || state.hasSetUnnamedRegister) throw new Unfit();

    heap.limit = limits.MAX_HEAP_SIZE;
    heap.grow(pool.end);
    new Uint8Array(heap.memory.buffer).fill(0, 0, At.Stack);
    heap.set(At.HeapTop, pool.end);
    heap.set(At.Fuel, fuel);
    heap.set(At.Patience, limits.MISSES_PER_STEP * fuel + limits.FREE_MISSES);
    heap.writeCounts(state);
    for (const relation of image.relations)
      heap.view.setUint8(At.IsHeard + relation.id, Number(outside.hears(relation)));
    this.#loadCells(pool);
    this.#loadSchedule();
    this.#loadNodes();

    const top = heap.get(At.HeapTop);
    const room = Math.max(limits.MIN_HEAP_ROOM, limits.HEAP_GROWTH * top);
    heap.limit = Math.min(limits.MAX_HEAP_SIZE, top + room);
  }

  /**
   * Undoes a piece of code that has given up, and leaves the state at its start. Otherwise no code is
   * running. Returns the fuel that is left.
   */
  store(fuel: number, axioms: AxiomRunner): number {
    const { state, heap } = this;
    const hasGivenUp = heap.get(At.IsRunning) !== 0;
    if (hasGivenUp) this.#undo();
    heap.readCounts(state);
    this.#storeNodes();
    this.#storeSchedule();

    const subject = heap.get(At.Subject);
    if (hasGivenUp) {
      start(state, heap.get(At.Entry), subject === 0 ? undefined : heap.readFact(subject));
    } else if (heap.get(At.Fuel) < fuel) {
      const registers = axioms.registersOf(heap.get(At.Entry));
      for (let index = 0; index < state.image.registerCount; index++)
        state.registers[index] = registers ? registers[index] : heap.readCell(registerAt(index));
      state.isInRule = subject === 0;
      state.isConsuming = false;
    }
    return heap.get(At.Fuel);
  }

  #loadCells({ values, types }: Pool): void {
    const { heap, state } = this;
    const { program } = state.image;
    let at: number = At.Pool - CELL_SIZE;
    state.constants.forEach((value, index) =>
      heap.write((at += CELL_SIZE), value, program.types[program.constants[index]]),
    );
    values.forEach((value, index) => heap.write((at += CELL_SIZE), value, types[index]));
  }

  #loadSchedule(): void {
    const { state, heap } = this;
    this.#loadRing(At.Outbox, [], false);
    const pending = state.pending.toArray();
    if (pending.some(({ relation }) => relation.isLinear)) throw new Unfit();
    this.#loadRing(At.Pending, pending, false);
    heap.set(At.FreshCount, state.fresh.length);
    state.fresh.forEach((id, index) => {
      heap.view.setUint8(At.Fresh + index, id);
      heap.view.setUint8(At.IsFresh + id, 1);
    });
    for (const rule of state.agenda) {
      const at = At.Agenda + (rule >> 3);
      heap.view.setUint8(at, heap.view.getUint8(at) | (1 << (rule & 7)));
    }
  }

  #loadNodes(): void {
    const { state, heap } = this;
    const { relations } = state.image;
    const byId = heap.allocate(4 * state.nextNodeId);
    new Int32Array(heap.memory.buffer, byId, state.nextNodeId).fill(0);
    heap.set(At.Nodes, byId);
    heap.set(At.NodeLimit, state.nextNodeId);
    for (const node of state.nodes.values()) {
      const address = heap.allocate(tableAt(relations.length));
      this.#nodes.set(address, node);
      heap.set(byId + 4 * node.id, address);
      heap.writeNumber(address + NodeAt.Id, node.id);
      heap.set(address + NodeAt.IsActive, Number(node.isActive));
      heap.set(address + NodeAt.HasRun, 0);
      this.#loadRing(address + NodeAt.Inbox, node.inbox, false);
      for (let id = 0; id < relations.length; id++)
        this.#loadRing(address + tableAt(id), node.tables[id]?.facts, true);
    }

    const addressOf = (node: Node | undefined): number => (node ? heap.get(byId + 4 * node.id) : 0);
    heap.set(At.Node, addressOf(state.node));
    let link: number = At.QueueFirst;
    const queue = state.queue.toArray();
    // A snapshot may list a node twice, which would make the queue a circle.
    if (new Set([state.node, ...queue]).size <= queue.length) throw new Unfit();
    for (const node of queue) {
      heap.set(link, addressOf(node));
      heap.set(At.QueueLast, addressOf(node));
      link = addressOf(node) + NodeAt.NextInQueue;
    }
    heap.set(link, 0);
  }

  #loadRing(ring: number, facts: readonly Fact[] | undefined, isTable: boolean): void {
    let last = ring;
    if (facts) {
      for (const fact of facts) {
        if (isTable && !fact.table) continue;
        if (!isTable && !isPlain(fact.relation)) throw new Unfit();
        const onItsWay = fact.relation.isLinear ? Status.ToStore : Status.ToDerive;
        const address = this.heap.addFact(fact, isTable ? Status.Stored : onItsWay);
        this.heap.join(last, address);
        last = address;
      }
    }
    this.heap.join(last, ring);
  }

  /** What it has sent is dropped, and what it has removed goes back, last first. */
  #undo(): void {
    const { heap } = this;
    for (let at = 0; at < COUNTERS_SIZE; at += 4)
      heap.set(At.Fuel + at, heap.get(At.SavedCounters + at));
    for (let fact = heap.get(At.Removed); fact !== 0; fact = heap.get(fact + FactAt.Link)) {
      heap.view.setUint8(fact + FactAt.Status, Status.Stored);
      this.heap.join(fact, heap.get(fact + RingAt.Next));
      this.heap.join(heap.get(fact + RingAt.Previous), fact);
    }
  }

  #storeNodes(): void {
    const { state, heap } = this;
    for (const [address, node] of this.#nodes) {
      const inbox: Fact[] = [];
      this.#readRing(address + NodeAt.Inbox, (fact) => inbox.push(fact));
      node.inbox = inbox.length > 0 ? inbox : undefined;
      node.isActive = heap.get(address + NodeAt.IsActive) !== 0;
      if (heap.get(address + NodeAt.HasRun) === 0) continue;
      const store = (fact: Fact): void => (node.tables[fact.relation.id] ??= new Table()).add(fact);
      for (let id = 0; id < state.image.relations.length; id++) {
        node.tables[id] = undefined;
        this.#readRing(address + tableAt(id), store);
      }
    }
  }

  #storeSchedule(): void {
    const { state, heap } = this;
    const { queue, pending, fresh, agenda } = state;
    state.node = this.#nodes.get(heap.get(At.Node));
    queue.clear();
    for (let at = heap.get(At.QueueFirst); at !== 0; at = heap.get(at + NodeAt.NextInQueue))
      queue.push(this.#nodes.get(at) as Node);
    pending.clear();
    this.#readRing(At.Pending, (fact) => pending.push(fact));

    fresh.length = agenda.length = 0;
    state.isFresh.fill(0);
    for (let index = 0; index < heap.get(At.FreshCount); index++) {
      fresh.push(heap.view.getUint8(At.Fresh + index));
      state.isFresh[fresh[index]] = 1;
    }
    for (let rule = state.image.rules.length - 1; rule >= 0; rule--)
      if (heap.view.getUint8(At.Agenda + (rule >> 3)) & (1 << (rule & 7))) agenda.push(rule);
  }

  #readRing(ring: number, take: (fact: Fact) => void): void {
    const { heap } = this;
    for (let at = heap.get(ring + RingAt.Next); at !== ring; at = heap.get(at + RingAt.Next))
      take(heap.readFact(at));
  }
}
