import { Op } from "@vm/wasm";
import { Action } from "../machine/actions.js";
import { builtInOf } from "../machine/externals.js";
import type { Operation } from "../machine/link.js";
import type { Place } from "../machine/places.js";
import { elementOf, membersOf } from "../types.js";
import { calculate, isZero, mayBeNaN } from "./arithmetic.js";
import type { Body } from "./body.js";
import { apply, add, both, multiply, not, Slot, toDouble, word } from "./expressions.js";
import type { Value, Variable } from "./expressions.js";
import { isPlain } from "./facts.js";
import { At, fieldAt, Kind, PairAt, tagOf } from "./layout.js";
import type { Linkage } from "./linkage.js";
import { Known, type Operands } from "./operands.js";

const NIL = /* @__PURE__ */ new Slot(At.Nil);
const RESULT = /* @__PURE__ */ new Slot(At.Result);

/** Emits the instructions after which control goes on to the next one. */
export class Instructions {
  /** A local that no instruction needs once it is done. */
  readonly #scratch: Variable;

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
    const { action, a, b, relation } = operation;
    switch (action) {
      case Action.Nothing:
        return;
      case Action.Move:
        return operands.move(a, b);
      case Action.Float:
        return void this.#setNumber(b, operands.number(a));
      case Action.Not:
        return void this.#setNumber(b, toDouble(isZero(operands.number(a))));

      case Action.Alloc:
        body.set(this.#scratch, facts.makerOf(relation).call());
        return operands.setFact(a.index, relation, this.#scratch, Known.Draft);
      case Action.Send:
        return this.#send(operation);
      case Action.Axioms:
        return this.#axioms(operation);
      case Action.Remove: {
        const removed = operands.relationIn(a.index);
        if (!removed || !isPlain(removed)) return body.giveUp();
        return body.call(facts.remove, operands.factIn(a.index));
      }

      case Action.Head:
      case Action.Tail: {
        const list = operands.cell(a);
        body.giveUpIf(list.isNot(Kind.List));
        return this.#setDatum(b, list.follow(action === Action.Head ? PairAt.Head : PairAt.Tail));
      }
      case Action.TestNil: {
        const list = operands.cell(a);
        body.giveUpIf(both(list.isNot(Kind.List), list.isNot(Kind.Nil)));
        return void this.#setNumber(b, toDouble(list.is(Kind.Nil)));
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
        return body.call(values.pushRegisters);
      case Action.PopRegisters:
        body.call(values.popRegisters);
        return operands.forget();
      default:
        return action >= Action.IntAdd ? this.#calculate(operation) : body.giveUp();
    }
  }

  #setNumber(place: Place, value: Value): Slot {
    const target = this.operands.target(place, Known.Number);
    this.body.set(target.number, value);
    return target;
  }

  #setDatum(place: Place, source: Slot): void {
    this.body.copy(this.operands.target(place, Known.Datum), source);
  }

  #calculate({ action, a, b, c }: Operation): void {
    const result = calculate(action, this.operands.number(a), this.operands.number(b));
    if (result === undefined) return this.body.giveUp();
    const target = this.#setNumber(c, result);
    if (mayBeNaN(action)) this.body.giveUpIf(target.isNoNumber);
  }

  #send({ a, b }: Operation): void {
    const { body, operands } = this;
    const relation = operands.relationIn(a.index);
    if (!relation || !isPlain(relation)) return body.giveUp();
    const node = a.index === b.index ? 0 : this.#findNode(operands.cell(b));
    body.call(this.linkage.facts.senderOf(relation), operands.factIn(a.index), node);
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
      body.set(this.#scratch, facts.makerOf(relation).call());
      fields.forEach((value, field) =>
        body.copy(new Slot(fieldAt(field), this.#scratch), pool.add(value, relation.types[field])),
      );
      body.call(facts.senderOf(relation), this.#scratch, 0);
    }
  }

  #cons({ a, b, c, instruction }: Operation): void {
    const { body, operands } = this;
    const { values, image } = this.linkage;
    const type = image.program.types.at(instruction.type ?? 0);
    const element = type && elementOf(type);
    if (!element) return body.giveUp();
    body.call(values.consOf(type, element), operands.cell(a).address, operands.cell(b).address);
    this.#setDatum(c, RESULT);
  }

  #makeStruct({ a, instruction }: Operation): void {
    const { body } = this;
    const { values, pool, image } = this.linkage;
    const type = image.program.types[instruction.type ?? 0];
    const members = membersOf(type) ?? [];
    const first = values.shrink(body, members.length);
    body.copy(RESULT, NIL);
    for (let index = members.length - 1; index >= 0; index--) {
      values.check(body, first.plus(index), members[index]);
      body.call(values.pair, tagOf(Kind.List), first.plus(index).address, RESULT.address);
    }
    body.call(values.pair, pool.tagOf(type), RESULT.address, NIL.address);
    body.call(values.made, members.length + 1);
    this.#setDatum(a, RESULT);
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
    const parameters = builtInOf(operation)?.parameters;
    if (parameters?.length !== places.length) return body.giveUp();
    places.forEach((place, index) => {
      const argument = new Slot(At.Arguments).plus(index);
      body.copy(argument, operands.cell(place));
      values.check(body, argument, parameters[index]);
    });
    body.call(values.made, callLibrary.call(number));
    this.#setDatum(a, RESULT);
  }
}
