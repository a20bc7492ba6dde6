import { REGISTER_COUNT } from "../limits.js";
import type { Relation } from "../machine/facts.js";
import { Where, type Place } from "../machine/places.js";
import { conforms } from "../machine/values.js";
import type { Type } from "../model.js";
import type { Body } from "./body.js";
import { add, byte, less, Slot, unequal, word, type Variable } from "./expressions.js";
import { At, CELL_SIZE, FactAt, fieldAt, Kind, registerAt, Status, tagOf } from "./layout.js";
import type { Linkage } from "./linkage.js";

/** A cell that holds no fact, and its type if that is certain. */
export interface KnownDatum {
  type: Type | undefined;
}

export interface KnownFact {
  relation: Relation;
  isDraft: boolean;
  /** A local with its address, which is quicker to read than the register. */
  local?: Variable;
  /** The certain types of its fields. A draft has them only while no other cell can hold it. */
  types?: (Type | undefined)[];
}

/** What is certain of a cell, which spares checks. */
type Known = KnownDatum | KnownFact | undefined;

const REGISTERS = /* @__PURE__ */ Array.from(
  { length: REGISTER_COUNT },
  (_, index) => new Slot(registerAt(index)),
);

/** Finds the cells that instructions name, and emits the checks that the interpreter makes of them. */
export class Operands {
  /** The registers that hold one stored fact wherever control may come from. */
  readonly pinned: (KnownFact | undefined)[] = [];
  #known: Known[] = [];
  /** The predicate of the fact that each register was last given in the text. It is only a guess. */
  readonly #expected: (Relation | undefined)[] = [];

  constructor(
    private readonly body: Body,
    private readonly linkage: Linkage,
  ) {}

  /** Is told that control may come from elsewhere. */
  forget(): void {
    this.#known = this.pinned.slice();
  }

  /** Is told that any draft may have been sent, or be in another cell too. */
  forgetDrafts(): void {
    this.#known = this.#known.map((known) =>
      known && "relation" in known && known.isDraft
        ? { relation: known.relation, isDraft: false }
        : known,
    );
  }

  noteFact(register: number, known: KnownFact): void {
    this.#expected[register] = known.relation;
    this.#known[register] = known;
  }

  setFact(register: number, known: KnownFact & { local: Variable }): void {
    this.body.set(REGISTERS[register].pointer, known.local);
    this.body.set(REGISTERS[register].tag, tagOf(Kind.Fact, known.relation.id));
    this.noteFact(register, known);
  }

  /** The fact in a register. Without a guess at its predicate, the code gives up. */
  fact(register: number): KnownFact | undefined {
    const known = this.#known[register];
    if (known && "relation" in known) return known;
    const relation = this.#expected[register];
    if (!relation) {
      this.body.giveUp();
      return undefined;
    }
    this.body.giveUpIf(unequal(REGISTERS[register].tag, tagOf(Kind.Fact, relation.id)));
    return (this.#known[register] = { relation, isDraft: false });
  }

  pointerIn(register: number): Variable {
    const known = this.#known.at(register);
    return (known && "relation" in known ? known.local : undefined) ?? REGISTERS[register].pointer;
  }

  cell({ where, index, field, literal }: Place): Slot {
    const { body, linkage } = this;
    switch (where) {
      case Where.Register:
        return REGISTERS[index];
      case Where.Field:
        if (field >= (this.fact(index)?.relation.types.length ?? 0)) body.giveUp();
        return new Slot(fieldAt(field), this.pointerIn(index));
      case Where.Literal:
        return Number.isNaN(literal) ? this.#giveUp() : linkage.pool.literal(literal);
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
    if (!this.#datumAt(place)) this.body.giveUpIf(slot.is(Kind.Fact));
    return slot;
  }

  number(place: Place): Variable {
    const slot = this.cell(place);
    this.linkage.values.check(this.body, slot, "float", this.typeOf(place));
    return slot.number;
  }

  typeOf(place: Place): Type | undefined {
    return this.#datumAt(place)?.type;
  }

  /** The cell to write a value of a type to. Only the interpreter writes constants. */
  target(place: Place, type: Type | undefined): Slot {
    const { where, index, field } = place;
    if (where !== Where.Register && where !== Where.Field && where !== Where.Stack)
      return this.#giveUp();
    if (where === Where.Register) this.#known[index] = { type };
    const types = where === Where.Field ? this.#draft(index)?.types : undefined;
    if (types) types[field] = type;
    return this.cell(place);
  }

  move(from: Place, to: Place): void {
    const source = to.where === Where.Field ? this.datum(from) : this.cell(from);
    const known = this.#datumAt(from);
    this.body.copy(this.target(to, known?.type), source);
    if (known || to.where === Where.Field) return;
    this.forgetDrafts();
    if (to.where !== Where.Register) return;
    this.#known[to.index] = undefined;
    if (from.where === Where.Register) this.#expected[to.index] ??= this.#expected[from.index];
  }

  /** Makes the fact in a register one that may be written. */
  #draft(register: number): KnownFact | undefined {
    const { body, linkage } = this;
    const known = this.fact(register);
    if (!known || known.isDraft) return known;
    const fact = REGISTERS[register].pointer;
    body.if(less(Status.View, byte(FactAt.Status, fact)), () =>
      body.set(fact, linkage.facts.view.call(fact)),
    );
    return (this.#known[register] = { relation: known.relation, isDraft: true });
  }

  /** Undefined if the place may hold a fact. */
  #datumAt({ where, index, field, literal }: Place): KnownDatum | undefined {
    const known = this.#known.at(index);
    switch (where) {
      case Where.Register:
        return known && "type" in known ? known : undefined;
      case Where.Field:
        return { type: known && "relation" in known ? known.types?.[field] : undefined };
      case Where.Literal:
        return {
          type: (["int", "float", "string"] as const).find((type) => conforms(literal, type)),
        };
      case Where.Stack:
        return undefined;
      default:
        return { type: where === Where.Host ? "node" : undefined };
    }
  }

  /** Any cell will do for code that is never reached. */
  #giveUp(): Slot {
    this.body.giveUp();
    return new Slot(At.Result);
  }
}
