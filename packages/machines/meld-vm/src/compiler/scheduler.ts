import { Op } from "@vm/wasm";
import type { Image } from "../machine/link.js";
import type { Body, Routine, Routines } from "./body.js";
import type { Owner } from "./emit.js";
import { add, apply, both, byte, either, equal, less, multiply, not, Slot } from "./expressions.js";
import { toDouble, unequal, word, type Value, type Variable } from "./expressions.js";
import { append, drain, free, hasFacts, release, unlink } from "./facts.js";
import { At, CELL_SIZE, FactAt, Kind, NodeAt, registerAt, RingAt } from "./layout.js";
import { COUNTERS_SIZE, Status, tableAt, tagOf } from "./layout.js";
import { MAX_COUNT } from "./limits.js";
import { countMiss, type Values } from "./values.js";

const WORD_BITS = 32;

/** The interpreter's scheduler, for a machine in which nothing is being retracted. */
export class Scheduler {
  readonly #begin: Routine;
  readonly #commit: Routine;
  readonly #find: Routine;
  readonly #runPending: Routine;
  readonly #runRule: Routine;
  readonly #takeTurn: Routine;

  /** Exports `run`, which returns at quiescence. `codeAt` gives the piece of code with an entry. */
  constructor(
    routines: Routines,
    private readonly image: Image,
    private readonly values: Values,
    private readonly codeAt: (entry: number, owner: Owner) => Routine,
  ) {
    this.#begin = routines.define(2, (body, entry, fact) => this.#writeBegin(body, entry, fact));
    this.#commit = routines.define(0, writeCommit);
    this.#find = routines.define(1, (body, fact) => this.#writeFind(body, fact));
    this.#runPending = routines.define(0, (body) => this.#writeRunPending(body));
    this.#runRule = routines.define(0, (body) => this.#writeRunRule(body));
    this.#takeTurn = routines.define(0, (body) => this.#writeTakeTurn(body));
    routines.define(0, (body) => this.#writeRun(body), "run");
  }

  #writeRun(body: Body): void {
    const node = word(At.Node);
    body.while(either(node, word(At.QueueFirst)), () => {
      body.if(not(node), () => {
        body.set(node, word(At.QueueFirst));
        body.set(word(At.QueueFirst), word(NodeAt.NextInQueue, node));
      });
      body.call(this.#takeTurn);
    });
  }

  /** Does all that the running node has to do. */
  #writeTakeTurn(body: Body): void {
    const node = body.local(word(At.Node));
    const inbox = body.local(add(node, NodeAt.Inbox));
    body.set(word(NodeAt.HasRun, node), 1);
    body.copy(new Slot(At.Host), new Slot(NodeAt.Id, node));
    body.code.loop((again) => {
      body.if(hasFacts(At.Pending), () => {
        body.call(this.#runPending);
        body.jump(again);
      });
      body.jumpIf(this.#runRule.call(), again);
      body.if(hasFacts(inbox), () => {
        drain(body, inbox, (fact) => take(body, fact));
        body.jump(again);
      });
    });
    body.set(word(NodeAt.IsActive, node), 0);
    body.set(word(At.Node), 0);
  }

  /** Derives the first persistent fact in line. The search comes first, since it may give up. */
  #writeRunPending(body: Body): void {
    const fact = body.local(word(RingAt.Next, At.Pending));
    const known = body.local(this.#find.call(fact));
    body.giveUpIf(both(unequal(known, 0), less(MAX_COUNT, word(FactAt.Count, known))));
    unlink(body, fact);
    body.if(known, () => {
      body.increase(word(FactAt.Count, known), word(FactAt.Count, fact));
      release(body, fact);
      free(body, fact);
      body.return();
    });
    store(body, fact);
    body.switch(byte(FactAt.Relation, fact), this.image.relations, (relation) => {
      const { entry, isLinear } = relation;
      if (entry >= 0 && !isLinear) this.#run(body, entry, { kind: "predicate", relation }, fact);
    });
  }

  /** Returns the stored fact that is the same as one, or 0. */
  #writeFind(body: Body, fact: Variable): void {
    const table = body.local(tableOf(fact));
    const known = body.local(word(RingAt.Next, table));
    const end = body.local(add(FactAt.Fields, multiply(byte(FactAt.Width, fact), CELL_SIZE)));
    const offset = body.local();
    body.while(unequal(known, table), () => {
      body.code.block((differs) => {
        body.set(offset, FactAt.Fields);
        body.while(unequal(offset, end), () => {
          body.jumpIf(
            not(this.values.areSame.call(add(fact, offset), add(known, offset))),
            differs,
          );
          body.increase(offset, CELL_SIZE);
        });
        body.return(known);
      });
      countMiss(body);
      body.set(known, word(RingAt.Next, known));
    });
  }

  /** Runs the first rule that is due and has facts of all its predicates, and says whether one was. */
  #writeRunRule(body: Body): void {
    const { relations, rules } = this.image;
    const freshCount = word(At.FreshCount);
    const number = body.local();
    body.while(freshCount, () => {
      body.increase(freshCount, -1);
      body.set(number, byte(At.Fresh, freshCount));
      body.set(byte(At.IsFresh, number), 0);
      body.switch(number, relations, (relation) => schedule(body, relation.rules));
    });

    const node = body.local(word(At.Node));
    for (let first = 0; first < rules.length; first += WORD_BITS) {
      const agenda = word(At.Agenda + first / 8);
      body.while(agenda, (again) => {
        body.set(number, apply(Op.I32Ctz, agenda));
        body.set(agenda, both(agenda, add(agenda, -1)));
        body.switch(number, rules.slice(first, first + WORD_BITS), (rule) => {
          for (const id of new Set(rule.body))
            body.jumpIf(not(hasFacts(add(node, tableAt(id)))), again);
          this.#run(body, rule.entry, { kind: "rule" }, 0);
          body.return(1);
        });
      });
    }
  }

  #run(body: Body, entry: number, owner: Owner, fact: Value): void {
    body.call(this.#begin, entry, fact);
    body.call(this.codeAt(entry, owner));
    body.call(this.#commit);
  }

  /** Keeps what is needed to start the piece of code again in the interpreter, and sets the registers. */
  #writeBegin(body: Body, entry: Variable, fact: Variable): void {
    for (let at = 0; at < COUNTERS_SIZE; at += CELL_SIZE)
      body.copy(new Slot(At.SavedCounters + at), new Slot(At.Fuel + at));
    body.set(word(At.Entry), entry);
    body.set(word(At.Subject), fact);
    body.set(word(At.IsRunning), 1);
    body.set(word(At.StackTop), At.Stack);
    for (let index = 0; index < this.image.registerCount; index++)
      body.set(new Slot(registerAt(index)).number, toDouble(0));
    const tag = add(tagOf(Kind.Fact), byte(FactAt.Relation, fact));
    body.if(fact, () => body.point(new Slot(registerAt(0)), tag, fact));
  }
}

/** Makes final what a piece of code has removed and sent. */
function writeCommit(body: Body): void {
  body.set(word(At.IsRunning), 0);
  const removed = body.local();
  body.while(word(At.Removed), () => {
    body.set(removed, word(At.Removed));
    body.set(word(At.Removed), word(FactAt.Link, removed));
    free(body, removed);
  });
  const node = body.local();
  drain(body, At.Outbox, (fact) => {
    body.set(node, word(FactAt.Link, fact));
    body.if(
      node,
      () => deliver(body, node, fact),
      () => take(body, fact),
    );
  });
}

function deliver(body: Body, node: Variable, fact: Variable): void {
  append(body, add(node, NodeAt.Inbox), fact);
  body.if(not(word(NodeAt.IsActive, node)), () => {
    body.set(word(NodeAt.IsActive, node), 1);
    body.set(word(NodeAt.NextInQueue, node), 0);
    body.if(
      word(At.QueueFirst),
      () => body.set(word(NodeAt.NextInQueue, word(At.QueueLast)), node),
      () => body.set(word(At.QueueFirst), node),
    );
    body.set(word(At.QueueLast), node);
  });
}

/** The running node stores a linear fact at once, and puts a persistent one in line. */
function take(body: Body, fact: Variable): void {
  body.if(
    equal(byte(FactAt.Status, fact), Status.ToStore),
    () => store(body, fact),
    () => append(body, At.Pending, fact),
  );
}

function store(body: Body, fact: Variable): void {
  const relation = body.local(byte(FactAt.Relation, fact));
  append(body, body.local(tableOf(fact)), fact);
  body.set(byte(FactAt.Status, fact), Status.Stored);
  body.if(not(byte(At.IsFresh, relation)), () => {
    body.set(byte(At.IsFresh, relation), 1);
    body.set(byte(At.Fresh, word(At.FreshCount)), relation);
    body.increase(word(At.FreshCount), 1);
  });
}

function tableOf(fact: Variable): Value {
  return add(add(word(At.Node), NodeAt.Tables), multiply(byte(FactAt.Relation, fact), RingAt.End));
}

function schedule(body: Body, rules: number[]): void {
  const masks = new Map<number, number>();
  for (const rule of rules) {
    const at = At.Agenda + 4 * Math.floor(rule / WORD_BITS);
    masks.set(at, (masks.get(at) ?? 0) | (1 << (rule % WORD_BITS)));
  }
  for (const [at, mask] of masks) body.set(word(at), either(word(at), mask));
}
