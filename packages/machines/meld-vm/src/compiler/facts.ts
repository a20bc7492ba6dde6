import type { Limits } from "../limits.js";
import type { Relation } from "../machine/facts.js";
import type { Body, Routine, Routines } from "./body.js";
import { add, byte, equal, less, multiply, Slot, subtract, unequal, word } from "./expressions.js";
import type { Value, Variable } from "./expressions.js";
import { At, CELL_SIZE, FactAt, fieldAt, RingAt, Status } from "./layout.js";
import { MAX_COUNT } from "./limits.js";
import type { Pool } from "./pool.js";
import { addSize, type Values } from "./values.js";

/** Whether compiled code can derive and remove a predicate's facts. The others involve retraction. */
export function isPlain({ aggregate, isReused }: Relation): boolean {
  return !aggregate && !isReused;
}

/** How compiled code makes, sends and removes facts. All of it can be undone until the code ends. */
export class Facts {
  /** Returns a draft with the fields of a fact, which stands in for that. */
  readonly view: Routine;
  readonly remove: Routine;
  readonly #makers = new Map<Relation, Routine>();
  readonly #senders = new Map<Relation, Routine>();

  constructor(
    private readonly routines: Routines,
    private readonly values: Values,
    private readonly pool: Pool,
    private readonly limits: Limits,
  ) {
    this.view = routines.define(1, (...args) => this.#view(...args));
    this.remove = routines.define(1, (...args) => this.#remove(...args));
  }

  /** The routine that returns a blank draft. */
  makerOf(relation: Relation): Routine {
    const maker =
      this.#makers.get(relation) ?? this.routines.define(0, (body) => this.#make(body, relation));
    this.#makers.set(relation, maker);
    return maker;
  }

  /** The routine that sends a fact to the node at an address, or with 0 derives it here. */
  senderOf(relation: Relation): Routine {
    const sender =
      this.#senders.get(relation) ??
      this.routines.define(2, (body, fact, node) => this.#send(body, relation, fact, node));
    this.#senders.set(relation, sender);
    return sender;
  }

  #make(body: Body, { id, blank }: Relation): void {
    const fact = this.#create(body, id, blank.length);
    blank.forEach((value, field) =>
      body.copy(new Slot(fieldAt(field), fact), this.pool.add(value)),
    );
    body.return(fact);
  }

  #view(body: Body, ...[original]: Variable[]): void {
    const width = body.local(byte(FactAt.Width, original));
    const fact = this.#create(body, byte(FactAt.Relation, original), width);
    body.while(width, () => {
      body.increase(width, -1);
      const [to, from] = [fact, original].map((base) => add(base, multiply(width, CELL_SIZE)));
      body.copy(new Slot(FactAt.Fields, to), new Slot(FactAt.Fields, from));
    });
    body.set(byte(FactAt.Status, fact), Status.View);
    body.set(word(FactAt.Link, fact), original);
    body.return(fact);
  }

  #send(body: Body, relation: Relation, fact: Variable, node: Variable): void {
    const { id, types, isAction, isLinear } = relation;
    const status = byte(FactAt.Status, fact);
    body.if(unequal(status, Status.Draft), () => body.set(fact, this.view.call(fact)));
    const cells = body.local(types.length);
    types.forEach((type, field) => {
      const slot = new Slot(fieldAt(field), fact);
      this.values.check(body, slot, type);
      if (typeof type === "object" || type === "string") addSize(body, cells, slot);
    });
    body.set(word(FactAt.Cells, fact), cells);
    body.increase(word(At.FactCount), 1);
    body.increase(word(At.CellCount), cells);
    body.giveUpIf(less(Math.min(this.limits.maxFacts, MAX_COUNT), word(At.FactCount)));
    body.giveUpIf(less(Math.min(this.limits.maxCells, MAX_COUNT), word(At.CellCount)));
    if (isAction) {
      // An action that the host does not listen for does nothing, and is gone like a removed fact.
      body.giveUpIf(byte(At.IsHeard + id));
      body.set(word(RingAt.Next, fact), fact);
      body.set(word(RingAt.Previous, fact), fact);
      return retire(body, fact);
    }
    body.set(status, isLinear ? Status.ToStore : Status.ToDerive);
    body.set(word(FactAt.Link, fact), node);
    append(body, At.Outbox, fact);
  }

  /** The fact keeps its own links, so that an `iter` can go on from it, and it can be put back. */
  #remove(body: Body, ...[fact]: Variable[]): void {
    const status = byte(FactAt.Status, fact);
    body.if(unequal(status, Status.Stored), () => {
      body.giveUpIf(equal(status, Status.Draft));
      body.if(equal(status, Status.View), () => body.set(fact, word(FactAt.Link, fact)));
      body.if(unequal(status, Status.Stored), () => body.return());
    });
    unlink(body, fact);
    retire(body, fact);
  }

  /** A draft whose fields are not set. */
  #create(body: Body, relation: Value, width: Value): Variable {
    const firstFree = word(At.Free, multiply(relation, 4));
    const fact = body.local(firstFree);
    body.if(
      fact,
      () => body.set(firstFree, word(FactAt.Link, fact)),
      () => this.values.allocate(body, fact, add(FactAt.Fields, multiply(width, CELL_SIZE))),
    );
    body.set(byte(FactAt.Status, fact), Status.Draft);
    body.set(byte(FactAt.Relation, fact), relation);
    body.set(byte(FactAt.Width, fact), width);
    body.set(word(FactAt.Count, fact), 1);
    body.set(word(FactAt.Handle, fact), 0);
    return fact;
  }
}

/** Releases a fact, which is freed when the code ends. */
function retire(body: Body, fact: Variable): void {
  release(body, fact);
  body.set(word(FactAt.Link, fact), word(At.Removed));
  body.set(word(At.Removed), fact);
}

/** Stops counting a fact against the limits. */
export function release(body: Body, fact: Variable): void {
  body.set(byte(FactAt.Status, fact), Status.Gone);
  body.increase(word(At.FactCount), -1);
  body.set(word(At.CellCount), subtract(word(At.CellCount), word(FactAt.Cells, fact)));
}

/** Its fields stay as they are until more code runs, so a register may still hold it. */
export function free(body: Body, fact: Variable): void {
  const firstFree = word(At.Free, multiply(byte(FactAt.Relation, fact), 4));
  body.set(word(FactAt.Link, fact), firstFree);
  body.set(firstFree, fact);
}

export function append(body: Body, ring: Value, fact: Variable): void {
  const last = word(RingAt.Previous, ring);
  body.set(word(RingAt.Previous, fact), last);
  body.set(word(RingAt.Next, fact), ring);
  body.set(word(RingAt.Next, last), fact);
  body.set(last, fact);
}

export function unlink(body: Body, fact: Variable): void {
  const [next, previous] = [word(RingAt.Next, fact), word(RingAt.Previous, fact)];
  body.set(word(RingAt.Next, previous), next);
  body.set(word(RingAt.Previous, next), previous);
}

export function hasFacts(ring: Value): Value {
  return unequal(word(RingAt.Next, ring), ring);
}

/** Takes every fact out of a ring, first to last. */
export function drain(body: Body, ring: Value, take: (fact: Variable) => void): void {
  const fact = body.local();
  const next = body.local(word(RingAt.Next, ring));
  body.while(unequal(next, ring), () => {
    body.set(fact, next);
    body.set(next, word(RingAt.Next, fact));
    take(fact);
  });
  body.set(word(RingAt.Next, ring), ring);
  body.set(word(RingAt.Previous, ring), ring);
}
