import type { Limits } from "../limits.js";
import type { Relation } from "../machine/facts.js";
import type { Body, Routine, Routines } from "./body.js";
import { add, byte, equal, less, multiply, Slot, subtract, unequal, word } from "./expressions.js";
import type { Value, Variable } from "./expressions.js";
import { At, CELL_SIZE, FactAt, fieldAt, PairAt, RingAt, Status } from "./layout.js";
import { MAX_COUNT } from "./limits.js";
import type { KnownFact } from "./operands.js";
import type { Values } from "./values.js";

/** Whether compiled code can derive and remove a predicate's facts. The others involve retraction. */
export function isPlain({ aggregate, isReused }: Relation): boolean {
  return !aggregate && !isReused;
}

/** How compiled code makes, sends and removes facts. All of it can be undone until the code ends. */
export class Facts {
  /** Returns a draft whose fields are not set, given its predicate and their number. */
  readonly create: Routine;
  /** Returns a draft with the fields of a fact, which stands in for that. */
  readonly view: Routine;
  readonly remove: Routine;
  readonly #admit: Routine;

  constructor(
    routines: Routines,
    private readonly values: Values,
    private readonly limits: Limits,
  ) {
    this.create = routines.define(2, (...args) => this.#create(...args));
    this.view = routines.define(1, (...args) => this.#view(...args));
    this.remove = routines.define(1, (...args) => this.#remove(...args));
    this.#admit = routines.define(4, (...args) => this.#send(...args));
  }

  /** Sends a fact to the node at an address, or with 0 derives it here. Its fields are checked first. */
  send(body: Body, fact: Variable, { relation, types: known }: KnownFact, node: Value): void {
    const { id, types, isAction, isLinear } = relation;
    let cells: Value = types.length;
    types.forEach((type, field) => {
      const slot = new Slot(fieldAt(field), fact);
      this.values.check(body, slot, type, known?.[field]);
      if (typeof type === "object" || type === "string")
        cells = add(cells, word(PairAt.Size, slot.pointer));
    });
    if (isAction) body.giveUpIf(byte(At.IsHeard + id));
    const onItsWay = isLinear ? Status.ToStore : Status.ToDerive;
    body.call(this.#admit, fact, node, cells, isAction ? Status.Gone : onItsWay);
  }

  #create(body: Body, ...[relation, width]: Variable[]): void {
    const firstFree = word(At.Free, body.local(multiply(relation, 4)));
    const fact = body.local(firstFree);
    body.if(
      fact,
      () => body.set(firstFree, word(FactAt.Link, fact)),
      () => {
        this.values.allocate(body, fact, add(FactAt.Fields, multiply(width, CELL_SIZE)));
        body.set(byte(FactAt.Relation, fact), relation);
        body.set(byte(FactAt.Width, fact), width);
      },
    );
    body.set(byte(FactAt.Status, fact), Status.Draft);
    body.set(word(FactAt.Count, fact), 1);
    body.set(word(FactAt.Handle, fact), 0);
    body.return(fact);
  }

  #view(body: Body, ...[original]: Variable[]): void {
    const width = body.local(byte(FactAt.Width, original));
    const fact = body.local(this.create.call(byte(FactAt.Relation, original), width));
    body.while(width, () => {
      body.increase(width, -1);
      const [to, from] = [fact, original].map((base) => add(base, multiply(width, CELL_SIZE)));
      body.copy(new Slot(FactAt.Fields, to), new Slot(FactAt.Fields, from));
    });
    body.set(byte(FactAt.Status, fact), Status.View);
    body.set(word(FactAt.Link, fact), original);
    body.return(fact);
  }

  #send(body: Body, ...[fact, node, cells, newStatus]: Variable[]): void {
    const status = byte(FactAt.Status, fact);
    body.if(unequal(status, Status.Draft), () => body.set(fact, this.view.call(fact)));
    body.set(word(FactAt.Cells, fact), cells);
    body.increase(word(At.FactCount), 1);
    body.increase(word(At.CellCount), cells);
    body.giveUpIf(less(Math.min(this.limits.maxFacts, MAX_COUNT), word(At.FactCount)));
    body.giveUpIf(less(Math.min(this.limits.maxCells, MAX_COUNT), word(At.CellCount)));
    // An action that the host does not listen for does nothing, and is gone like a removed fact.
    body.if(equal(newStatus, Status.Gone), () => {
      body.set(word(RingAt.Next, fact), fact);
      body.set(word(RingAt.Previous, fact), fact);
      retire(body, fact);
      body.return();
    });
    body.set(status, newStatus);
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
