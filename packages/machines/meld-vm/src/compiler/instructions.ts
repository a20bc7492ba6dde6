import { Op } from "@vm/wasm";
import { Action } from "../machine/actions.js";
import { builtInOf } from "../machine/externals.js";
import type { Operation } from "../machine/link.js";
import type { Place } from "../machine/places.js";
import type { Type } from "../model.js";
import { elementOf, membersOf } from "../types.js";
import { calculate, isZero, resultTypeOf } from "./arithmetic.js";
import type { Body } from "./body.js";
import { apply, add, both, multiply, not, Slot, toDouble, word } from "./expressions.js";
import type { Value, Variable } from "./expressions.js";
import { fieldsFilledAfter } from "./effects.js";
import { isPlain } from "./facts.js";
import { At, fieldAt, Kind, PairAt, tagOf } from "./layout.js";
import type { Linkage } from "./linkage.js";
import type { Operands } from "./operands.js";

const RESULT = /* @__PURE__ */ new Slot(At.Result);

/** Emits the instructions after which control goes on to the next one. */
export class Instructions {
  /** A local that no instruction needs once it is done. */
  readonly #scratch: Variable;
  /** A local for the latest draft of each register. */
  readonly #drafts: (Variable | undefined)[] = [];

  constructor(
    private readonly body: Body,
    private readonly operands: Operands,
    private readonly linkage: Linkage,
  ) {
    this.#scratch = body.local();
  }

  emit(operation: Operation): void {
    const { body, operands } = this;
    const { values, facts } = this.linkage;
    const { action, a, b } = operation;
    switch (action) {
      case Action.Nothing:
        return;
      case Action.Move:
        return operands.move(a, b);
      case Action.Float:
        return void this.#setNumber(b, operands.number(a), "float");
      case Action.Not:
        return void this.#setNumber(b, toDouble(isZero(operands.number(a))), "int");

      case Action.Alloc:
        return this.#alloc(operation);
      case Action.Send:
        return this.#send(operation);
      case Action.Axioms:
        return this.#axioms(operation);
      case Action.Remove: {
        const removed = operands.fact(a.index);
        if (!removed || !isPlain(removed.relation)) return body.giveUp();
        return body.call(facts.remove, operands.pointerIn(a.index));
      }

      case Action.Head:
      case Action.Tail: {
        const list = operands.cell(a);
        body.giveUpIf(list.isNot(Kind.List));
        const type = operands.typeOf(a);
        if (action === Action.Tail) return this.#setDatum(b, list.follow(PairAt.Tail), type);
        return this.#setDatum(b, list.follow(PairAt.Head), type && elementOf(type));
      }
      case Action.TestNil: {
        const list = operands.cell(a);
        body.giveUpIf(both(list.isNot(Kind.List), list.isNot(Kind.Nil)));
        return void this.#setNumber(b, toDouble(list.is(Kind.Nil)), "int");
      }
      case Action.Cons:
        return this.#cons(operation);
      case Action.MakeStruct:
        return this.#makeStruct(operation);
      case Action.StructValue:
        return this.#structValue(operation);
      case Action.Call:
        return this.#call(operation);

      case Action.Push:
        return body.set(values.grow(body, 1, this.#scratch).number, toDouble(0));
      case Action.Pop:
        return void values.shrink(body, 1);
      case Action.PushRegisters:
        body.call(values.pushRegisters);
        return operands.forgetDrafts();
      case Action.PopRegisters:
        body.call(values.popRegisters);
        return operands.forget();
      default:
        return action >= Action.IntAdd ? this.#calculate(operation) : body.giveUp();
    }
  }

  #setNumber(place: Place, value: Value, type: Type): Slot {
    const target = this.operands.target(place, type);
    this.body.set(target.number, value);
    return target;
  }

  #setDatum(place: Place, source: Slot, type?: Type): void {
    this.body.copy(this.operands.target(place, type), source);
  }

  #calculate({ action, a, b, c }: Operation): void {
    const result = calculate(action, this.operands.number(a), this.operands.number(b));
    if (result === undefined) return this.body.giveUp();
    const type = resultTypeOf(action);
    const target = this.#setNumber(c, result, type);
    // No cell can hold NaN.
    if (type === "float") this.body.giveUpIf(target.isNoNumber);
  }

  #alloc(operation: Operation): void {
    const { body } = this;
    const { facts, pool, image } = this.linkage;
    const { a, relation } = operation;
    const filled = fieldsFilledAfter(image.operations, operation);
    const local = (this.#drafts[a.index] ??= body.local());
    body.set(local, facts.create.call(relation.id, relation.types.length));
    relation.blank.forEach((value, field) => {
      if (!filled.has(field)) body.copy(new Slot(fieldAt(field), local), pool.literal(value));
    });
    this.operands.setFact(a.index, { relation, local, isDraft: true, types: [] });
  }

  #send({ a, b }: Operation): void {
    const { body, operands } = this;
    const fact = operands.fact(a.index);
    if (!fact || !isPlain(fact.relation)) return body.giveUp();
    const node = a.index === b.index ? 0 : this.#findNode(operands.cell(b));
    this.linkage.facts.send(body, operands.pointerIn(a.index), fact, node);
    operands.forgetDrafts();
  }

  #findNode(id: Slot): Value {
    const { body } = this;
    const node = this.#scratch;
    body.set(node, apply(Op.I32TruncF64S, id.number));
    body.giveUpIf(apply(Op.F64Ne, toDouble(node), id.number));
    body.giveUpIf(apply(Op.I32GeU, node, word(At.NodeLimit)));
    body.set(node, word(0, add(word(At.Nodes), multiply(node, 4))));
    body.giveUpIf(not(node));
    return node;
  }

  #axioms({ axioms }: Operation): void {
    const { body } = this;
    const { facts, pool } = this.linkage;
    for (const { relation, fields } of axioms) {
      if (!isPlain(relation)) return body.giveUp();
      body.set(this.#scratch, facts.create.call(relation.id, fields.length));
      fields.forEach((value, field) =>
        body.copy(new Slot(fieldAt(field), this.#scratch), pool.add(value, relation.types[field])),
      );
      facts.send(body, this.#scratch, { relation, isDraft: true, types: relation.types }, 0);
    }
  }

  #cons({ a, b, c, instruction }: Operation): void {
    const { body, operands } = this;
    const { values, pool, image } = this.linkage;
    const type = image.program.types.at(instruction.type ?? 0);
    const element = type && elementOf(type);
    if (!element) return body.giveUp();
    const [head, tail] = [operands.cell(a), operands.cell(b)];
    values.check(body, head, element, operands.typeOf(a));
    values.check(body, tail, type, operands.typeOf(b));
    body.call(values.pair, pool.tagOf(type), head.address, tail.address);
    body.call(values.made, 1);
    this.#setDatum(c, RESULT, type);
  }

  #makeStruct({ a, instruction }: Operation): void {
    const { body } = this;
    const { values, pool, image } = this.linkage;
    const type = image.program.types[instruction.type ?? 0];
    const members = membersOf(type) ?? [];
    const first = values.shrink(body, members.length);
    body.copy(RESULT, pool.literal(null));
    for (let index = members.length - 1; index >= 0; index--) {
      values.check(body, first.plus(index), members[index]);
      body.call(values.pair, tagOf(Kind.List), first.plus(index).address, RESULT.address);
    }
    body.call(values.pair, pool.tagOf(type), RESULT.address, pool.literal(null).address);
    body.call(values.made, members.length + 1);
    this.#setDatum(a, RESULT, type);
  }

  #structValue({ a, b, number }: Operation): void {
    const { body } = this;
    const struct = this.operands.cell(a);
    const rest = new Slot(0, this.#scratch);
    body.giveUpIf(struct.isNot(Kind.Struct));
    body.set(this.#scratch, struct.follow(PairAt.Head).address);
    for (let member = 0; member <= number; member++) {
      if (member > 0) body.set(this.#scratch, rest.follow(PairAt.Tail).address);
      body.giveUpIf(rest.isNot(Kind.List));
    }
    this.#setDatum(b, rest.follow(PairAt.Head));
  }

  #call(operation: Operation): void {
    const { body, operands } = this;
    const { values, callLibrary } = this.linkage;
    const { a, places, number } = operation;
    const callee = builtInOf(operation);
    if (callee?.parameters.length !== places.length) return body.giveUp();
    const { parameters } = callee;
    places.forEach((place, index) => {
      const argument = new Slot(At.Arguments).plus(index);
      body.copy(argument, operands.cell(place));
      values.check(body, argument, parameters[index], operands.typeOf(place));
    });
    body.call(values.made, callLibrary.call(number));
    this.#setDatum(a, RESULT);
  }
}
