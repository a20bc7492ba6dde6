import { REGISTER_COUNT } from "../limits.js";
import type { Relation } from "../machine/facts.js";
import { Where, type Place } from "../machine/places.js";
import type { Body } from "./body.js";
import { add, byte, less, Slot, unequal, word, type Variable } from "./expressions.js";
import { At, CELL_SIZE, FactAt, fieldAt, Kind, registerAt, Status, tagOf } from "./layout.js";
import type { Linkage } from "./linkage.js";

/** What a register is known to hold, which spares a check. */
export enum Known {
  Nothing,
  /** Anything but a fact. */
  Datum,
  Number,
  /** A fact of the predicate that is expected there. */
  Fact,
  Draft,
}

const REGISTERS = /* @__PURE__ */ Array.from(
  { length: REGISTER_COUNT },
  (_, index) => new Slot(registerAt(index)),
);

/** Finds the cells that instructions name, and emits the checks that the interpreter makes of them. */
export class Operands {
  readonly #known = new Array<Known>(REGISTER_COUNT).fill(Known.Nothing);
  /** The predicate of the fact that each register was last given in the text. It is only a guess. */
  readonly #expected: (Relation | undefined)[] = [];

  constructor(
    private readonly body: Body,
    private readonly linkage: Linkage,
  ) {}

  /** Is told that control may come from elsewhere. */
  forget(): void {
    this.#known.fill(Known.Nothing);
  }

  /** Is told that a draft has been sent, which any register may hold. */
  forgetDrafts(): void {
    this.#known.forEach((known, index) => (this.#known[index] = Math.min(known, Known.Fact)));
  }

  expect(register: number, relation: Relation | undefined, known: Known): void {
    this.#expected[register] = relation;
    this.#known[register] = known;
  }

  setFact(register: number, relation: Relation, fact: Variable, known: Known): void {
    this.body.set(REGISTERS[register].pointer, fact);
    this.body.set(REGISTERS[register].tag, tagOf(Kind.Fact, relation.id));
    this.expect(register, relation, known);
  }

  /** The predicate of the fact in a register. Without a guess at that, the code gives up. */
  relationIn(register: number): Relation | undefined {
    const relation = this.#expected[register];
    if (!relation) {
      this.body.giveUp();
    } else if (this.#known[register] < Known.Fact) {
      this.body.giveUpIf(unequal(REGISTERS[register].tag, tagOf(Kind.Fact, relation.id)));
      this.#known[register] = Known.Fact;
    }
    return relation;
  }

  factIn(register: number): Variable {
    return REGISTERS[register].pointer;
  }

  cell({ where, index, field, literal }: Place): Slot {
    const { body, linkage } = this;
    switch (where) {
      case Where.Register:
        return REGISTERS[index];
      case Where.Field:
        if (field >= (this.relationIn(index)?.types.length ?? 0)) body.giveUp();
        return REGISTERS[index].follow(fieldAt(field));
      case Where.Literal:
        if (Number.isNaN(literal)) return this.#giveUp();
        return literal === null ? new Slot(At.Nil) : linkage.pool.add(literal);
      case Where.Constant:
        return linkage.pool.constant(index);
      case Where.Host:
        return new Slot(At.Host);
      case Where.Stack: {
        const address = add(word(At.StackTop), -CELL_SIZE * (index + 1));
        body.giveUpIf(less(address, At.Stack));
        return new Slot(0, address);
      }
      default:
        return this.#giveUp();
    }
  }

  datum(place: Place): Slot {
    const slot = this.cell(place);
    const known = this.knownOf(place);
    if (known !== Known.Datum && known !== Known.Number) this.body.giveUpIf(slot.is(Kind.Fact));
    return slot;
  }

  number(place: Place): Variable {
    const slot = this.cell(place);
    if (this.knownOf(place) !== Known.Number) {
      this.body.giveUpIf(slot.isNoNumber);
      if (place.where === Where.Register) this.#known[place.index] = Known.Number;
    }
    return slot.number;
  }

  knownOf({ where, index, literal }: Place): Known {
    if (where === Where.Register) return this.#known[index];
    if (where === Where.Stack) return Known.Nothing;
    const isNumber =
      where === Where.Host || (where === Where.Literal && typeof literal === "number");
    return isNumber ? Known.Number : Known.Datum;
  }

  /** The cell to write to, which will hold what is `known`. Only the interpreter writes constants. */
  target(place: Place, known: Known): Slot {
    const { where, index } = place;
    if (where !== Where.Register && where !== Where.Field && where !== Where.Stack)
      return this.#giveUp();
    const slot = this.cell(place);
    if (where === Where.Register) this.#known[index] = known;
    if (where === Where.Field && this.#known[index] !== Known.Draft) {
      const { body, linkage } = this;
      const fact = this.factIn(index);
      body.if(less(Status.View, byte(FactAt.Status, fact)), () =>
        body.set(fact, linkage.facts.view.call(fact)),
      );
      this.#known[index] = Known.Draft;
    }
    return slot;
  }

  move(from: Place, to: Place): void {
    const source = to.where === Where.Field ? this.datum(from) : this.cell(from);
    const known = this.knownOf(from);
    this.body.copy(this.target(to, known), source);
    if (to.where === Where.Register && known >= Known.Fact)
      this.#expected[to.index] = this.#expected[from.index];
    else if (to.where === Where.Register && from.where === Where.Register)
      this.#expected[to.index] ??= this.#expected[from.index];
  }

  /** Any cell will do for code that is never reached. */
  #giveUp(): Slot {
    this.body.giveUp();
    return new Slot(At.Result);
  }
}
