import { Action } from "../machine/actions.js";
import { builtInOf, isSelfContained } from "../machine/externals.js";
import type { Cell, Fact } from "../machine/facts.js";
import { interpret, type Progress } from "../machine/interpret.js";
import { closeFrames } from "../machine/iterate.js";
import { INIT, type Operation } from "../machine/link.js";
import { Where } from "../machine/places.js";
import { endCode, start } from "../machine/scheduler.js";
import { Node, Shelf, State } from "../machine/state.js";
import { destinationOf } from "./effects.js";
import { isPlain } from "./facts.js";
import { Unfit, type Heap } from "./heap.js";
import { At, FactAt, NodeAt, RingAt, Status, tableAt } from "./layout.js";

/**
 * Runs the rules on `_init` for compiled code. They hold the program's axioms, so they are long, and
 * each node runs its part only once, which is not worth compiling. They seldom look at the database,
 * so the interpreter can run them on a state that has nothing but the node and its `_init`.
 */
export class AxiomRunner {
  readonly #scratch: State;
  /** Whether the rule with each entry needs no more than that. */
  readonly #fits = new Map<number, boolean>();

  constructor(
    private readonly state: State,
    private readonly heap: Heap,
    private readonly breakpoints: ReadonlySet<number>,
  ) {
    this.#scratch = new State(state.image, state.outside, state.limits);
    state.constants.forEach((value, index) => (this.#scratch.constants[index] = value));
  }

  /** What the rule with an entry has left in the registers, if it was run here. */
  registersOf(entry: number): readonly Cell[] | undefined {
    return this.#fits.has(entry) ? this.#scratch.registers : undefined;
  }

  /** Leaves memory as a compiled rule would, or throws. */
  run(entry: number): void {
    const { heap } = this;
    const scratch = this.#scratch;
    const { relations } = scratch.image;
    const fits = this.#fits.get(entry) ?? this.#survey(entry);
    this.#fits.set(entry, fits);
    if (!fits) throw new Unfit();

    const address = heap.get(At.Node);
    const node = new Node(heap.read(address + NodeAt.Id) as number, relations.length);
    const inits = heap.ring(address + tableAt(INIT));
    for (const init of inits)
      scratch.openTable(node, Shelf.Stored, relations[INIT]).add(heap.readFact(init));
    scratch.node = node;
    heap.readCounts(scratch);
    this.#interpret(entry);
    heap.writeCounts(scratch);

    for (const init of inits) if (!heap.readFact(init).table) this.#remove(init);
    for (const fact of scratch.derived.splice(0)) this.#send(fact, Status.ToStore);
    for (let fact = scratch.pending.shift(); fact; fact = scratch.pending.shift())
      this.#send(fact, Status.ToDerive);
    endCode(scratch);
  }

  /** The state knows no node, so a fact that is sent to one is a fault. */
  #interpret(entry: number): void {
    const { heap } = this;
    const scratch = this.#scratch;
    const progress: Progress = { steps: 0, last: undefined };
    start(scratch, entry, undefined);
    try {
      if (!interpret(scratch, heap.get(At.Fuel), progress, true)) throw new Unfit();
    } finally {
      closeFrames(scratch);
    }
    if (scratch.hasSetUnnamedRegister) throw new Unfit();
    heap.set(At.Fuel, heap.get(At.Fuel) - progress.steps);
    heap.set(At.Last, progress.last?.index ?? entry);
  }

  #remove(fact: number): void {
    const { heap } = this;
    heap.join(heap.get(fact + RingAt.Previous), heap.get(fact + RingAt.Next));
    heap.view.setUint8(fact + FactAt.Status, Status.Gone);
    heap.set(fact + FactAt.Link, heap.get(At.Removed));
    heap.set(At.Removed, fact);
  }

  #send(fact: Fact, status: Status): void {
    const { heap } = this;
    if (!isPlain(fact.relation)) throw new Unfit();
    const address = heap.addFact(fact, status);
    heap.set(address + FactAt.Link, 0);
    heap.join(heap.get(At.Outbox + RingAt.Previous), address);
    heap.join(address, At.Outbox);
  }

  #survey(entry: number): boolean {
    const { operations } = this.state.image;
    for (let index = entry; operations[index].action !== Action.End; index++) {
      const operation = operations[index];
      if (this.breakpoints.has(operation.address) || !this.#staysWithin(operation)) return false;
    }
    return true;
  }

  readonly #isHeard = ({ relation }: Fact): boolean => this.state.outside.hears(relation);

  #staysWithin(operation: Operation): boolean {
    const { action, instruction, relation, axioms } = operation;
    const { outside } = this.state;
    switch (action) {
      case Action.Iter:
        return relation.id === INIT && isPlain(relation) && !relation.isAction;
      case Action.Alloc:
        return !outside.hears(relation);
      case Action.Axioms:
        return !axioms.some(this.#isHeard);
      case Action.Call:
        return isSelfContained(builtInOf(operation), outside);
      case Action.Jump:
        return instruction.op !== "callf";
      case Action.SendDelay:
      case Action.Delete:
      case Action.NewNode:
        return false;
      default: {
        const where = destinationOf(operation)?.where;
        return where !== Where.Constant && where !== Where.Counter;
      }
    }
  }
}
