import { Op, type Label } from "@vm/wasm";
import { Action } from "../machine/actions.js";
import type { Probe, Relation } from "../machine/facts.js";
import type { Operation } from "../machine/link.js";
import { Where } from "../machine/places.js";
import { isZero } from "./arithmetic.js";
import type { Body } from "./body.js";
import { keepsFact, targetsOf, weightOf } from "./effects.js";
import { add, apply, byte, equal, less, not, Slot, toDouble } from "./expressions.js";
import { unequal, word, type Variable } from "./expressions.js";
import { Instructions } from "./instructions.js";
import { At, FactAt, fieldAt, Kind, PairAt, RingAt, Status, tableAt } from "./layout.js";
import * as limits from "./limits.js";
import type { Linkage } from "./linkage.js";
import { Operands, type KnownFact } from "./operands.js";
import { countMiss } from "./values.js";

/** An `iter` or `reset.linear` around the code that is being emitted. */
interface Block {
  /** Where one pass ends. */
  next: Label;
  wasConsuming: boolean;
  isConsuming: boolean;
  /** What an `iter` is over, and the fact that it has. */
  iter?: { relation: Relation; fact: Variable };
}

/** Whose code a piece is. A function is told where it should return to, and how deep its call is. */
export type Owner =
  | { kind: "rule" }
  | { kind: "predicate"; relation: Relation }
  | { kind: "function"; returnsTo: Variable; depth: Variable };

function stored(relation: Relation): KnownFact {
  return { relation, isDraft: false, types: relation.types };
}

/**
 * Emits one piece of code. Its blocks become loops, and its jumps branches within one block. Code
 * that does not nest like that gives up where it would leave the structure.
 */
export class PieceEmitter {
  readonly #operands: Operands;
  readonly #instructions: Instructions;
  readonly #blocks: Block[] = [];
  /** Points to the part of a fact that a pattern is at. */
  readonly #part: Variable;
  /** The steps that the fuel has not been charged for yet, and the index of the last of them. */
  #unpaid = 0;
  #last = 0;
  /** Whether the code may end without a return, so that any instruction may be its last. */
  #mayRunOffEnd = true;

  constructor(
    private readonly body: Body,
    private readonly linkage: Linkage,
    private readonly owner: Owner,
  ) {
    this.#operands = new Operands(body, linkage);
    this.#instructions = new Instructions(body, this.#operands, linkage);
    this.#part = body.local();
  }

  emit(entry: number): void {
    const { body, owner, linkage } = this;
    const { operations } = linkage.image;
    if (owner.kind === "predicate") this.#operands.noteFact(0, stored(owner.relation));
    if (owner.kind === "function") {
      body.giveUpIf(less(limits.MAX_CALL_DEPTH, owner.depth));
      this.#checkFuel();
    }
    let end = entry;
    let size = 0;
    for (; operations[end].action !== Action.End; end++) size += weightOf(operations[end]);
    if (size > limits.MAX_PIECE_SIZE || linkage.room <= 0) return body.giveUp();
    this.#mayRunOffEnd =
      operations[end - 1].action !== Action.Return ||
      operations
        .slice(entry, end - 1)
        .some((operation) => [operation.target, ...targetsOf(operation)].includes(end));
    this.#sequence(entry, end + 1);
    linkage.room -= body.code.size;
  }

  /** Emits the instructions from one index up to another, which control must not reach. */
  #sequence(from: number, to: number): void {
    const { body, linkage } = this;
    const { operations } = linkage.image;
    const sequence: Operation[] = [];
    const targets = new Set<number>();
    for (let index = from; index < to;) {
      const operation = operations[index];
      sequence.push(operation);
      for (const target of targetsOf(operation)) if (target > index) targets.add(target);
      index = this.#isBlock(operation, to) ? operation.target : index + 1;
    }
    const labels = new Map<number, Label>();
    for (const { index } of sequence.toReversed())
      if (targets.has(index)) labels.set(index, body.code.open());

    for (const operation of sequence) {
      if (labels.delete(operation.index)) {
        this.#pay();
        body.code.end();
        this.#operands.forget();
      }
      const { action, address } = operation;
      if (action === Action.End) this.#finish();
      else if (body.code.size > linkage.room || linkage.breakpoints.has(address)) body.giveUp();
      else this.#emit(operation, labels, to);
    }
    this.#unpaid = 0;
    body.giveUp();
  }

  #isBlock({ action, index, number, target }: Operation, end: number): boolean {
    const opens = action === Action.ResetLinear || (action === Action.Iter && number === index + 1);
    return opens && target > index && target <= end;
  }

  #emit(operation: Operation, labels: Map<number, Label>, end: number): void {
    const { body } = this;
    const { action, a, b, index, target } = operation;
    this.#unpaid++;
    this.#last = index;
    if (action === Action.Move && b.where === Where.Counter) return this.#return(operation);
    if (action === Action.Move && a.where === Where.Counter)
      return this.#operands.move({ ...a, where: Where.Literal, literal: index + 2 }, b);
    if (action === Action.Nothing || action > Action.ResetLinear)
      return this.#instructions.emit(operation);

    if (action < Action.Jump) return this.#leave(action);
    this.#pay();
    switch (action) {
      case Action.If:
        return body.jumpIf(isZero(this.#operands.number(a)), labels.get(target));
      case Action.Jump:
        return operation.instruction.op === "callf"
          ? this.#call(operation)
          : body.jump(labels.get(target));
      case Action.Select:
        return this.#select(operation, labels);
      default:
        return this.#isBlock(operation, end) ? this.#block(operation) : body.giveUp();
    }
  }

  #pay(isFinal = false): void {
    if (this.#unpaid === 0) return;
    this.body.increase(word(At.Fuel), -this.#unpaid);
    if (isFinal || this.#mayRunOffEnd) this.body.set(word(At.Last), this.#last);
    this.#unpaid = 0;
  }

  #checkFuel(): void {
    this.body.giveUpIf(less(word(At.Fuel), 0));
  }

  #finish(): void {
    this.#pay(true);
    this.#checkFuel();
    if (this.owner.kind === "function") this.body.giveUp();
    else this.body.return();
  }

  /** `next` and the three returns. Which blocks they leave follows from the text. */
  #leave(action: Action): void {
    const isLeft = ({ iter, wasConsuming }: Block): boolean =>
      action === Action.Return ||
      (iter !== undefined &&
        (action === Action.ReturnLinear || (action === Action.ReturnDerived && wasConsuming)));
    const block = this.#blocks.findLast((open) => !isLeft(open));
    if (!block) return this.#finish();
    this.#pay();
    this.body.jump(block.next);
  }

  #call({ index, target }: Operation): void {
    const { owner } = this;
    const depth = owner.kind === "function" ? add(owner.depth, 1) : 0;
    this.body.call(this.linkage.functionAt(target), index + 1, depth);
    this.#operands.forget();
  }

  #return({ a }: Operation): void {
    const { body, owner } = this;
    this.#pay();
    if (owner.kind !== "function") return body.giveUp();
    body.giveUpIf(apply(Op.F64Ne, this.#operands.cell(a).number, toDouble(owner.returnsTo)));
    body.return();
  }

  #select(operation: Operation, labels: Map<number, Label>): void {
    const [otherwise, ...cases] = targetsOf(operation).map((target) => labels.get(target));
    const id = apply(Op.I32TruncF64U, new Slot(At.Host).number);
    this.body.jumpBy(id, cases.slice(0, this.linkage.image.firstNewNodeId), otherwise);
  }

  #block(operation: Operation): void {
    const { body, owner, linkage } = this;
    const { action, isRandom, sortBy, key } = operation;
    const maxDepth = Math.min(linkage.limits.maxStack, limits.MAX_BLOCK_DEPTH);
    const isOrdered = isRandom || sortBy >= 0;
    if (owner.kind === "function" || this.#blocks.length >= maxDepth) return body.giveUp();
    if (isOrdered || key.length > limits.MAX_PROBES) return body.giveUp();

    const wasConsuming = this.#blocks.at(-1)?.isConsuming ?? false;
    body.code.block((exit) => {
      if (action === Action.Iter) this.#iter(operation, wasConsuming, exit);
      else this.#pass(operation, { next: exit, wasConsuming, isConsuming: false });
    });
    this.#operands.forget();
  }

  #iter(operation: Operation, wasConsuming: boolean, exit: Label): void {
    const { body } = this;
    const { a, relation, key, places, consumes } = operation;
    const wanted = places.map((place) => {
      const slot = this.#operands.datum(place);
      if (place.where === Where.Literal) return slot;
      const kept = this.linkage.pool.add(0);
      body.copy(kept, slot);
      return kept;
    });
    const table = body.local(add(word(At.Node), tableAt(relation.id)));
    const fact = body.local(table);
    body.code.loop((next) => {
      body.set(fact, word(RingAt.Next, fact));
      body.jumpIf(equal(fact, table), exit);
      body.code.block((miss) => {
        body.jumpIf(unequal(byte(FactAt.Status, fact), Status.Stored), miss);
        for (const { iter } of this.#blocks) {
          if (relation.isLinear && iter?.relation === relation)
            body.jumpIf(equal(fact, iter.fact), next);
        }
        key.forEach((probe, at) => this.#match(fact, probe, wanted[at], miss));
        this.#checkFuel();
        this.#operands.forget();
        const known = { ...stored(relation), local: fact };
        this.#operands.setFact(a.index, known);
        const { pinned } = this.#operands;
        if (keepsFact(this.linkage.image.operations, operation)) pinned[a.index] = known;
        const isConsuming = wasConsuming || (consumes && this.owner.kind === "rule");
        this.#pass(operation, { next, wasConsuming, isConsuming, iter: { relation, fact } });
        pinned[a.index] = undefined;
      });
      countMiss(body);
      body.jump(next);
    });
  }

  #pass({ index, target }: Operation, block: Block): void {
    this.#blocks.push(block);
    this.#sequence(index + 1, target);
    this.#blocks.pop();
  }

  #match(fact: Variable, { field, path, isNonNil }: Probe, wanted: Slot, miss: Label): void {
    const { body } = this;
    let part = new Slot(fieldAt(field), fact);
    for (const step of path) {
      body.jumpIf(part.is(Kind.Nil), miss);
      body.set(this.#part, part.pointer);
      part = new Slot(step === "head" ? PairAt.Head : PairAt.Tail, this.#part);
    }
    if (isNonNil) return body.jumpIf(part.is(Kind.Nil), miss);
    body.if(apply(Op.F64Ne, part.number, wanted.number), () => {
      body.jumpIf(not(wanted.isNoNumber), miss);
      body.jumpIf(not(this.linkage.values.areSame.call(part.address, wanted.address)), miss);
    });
  }
}
