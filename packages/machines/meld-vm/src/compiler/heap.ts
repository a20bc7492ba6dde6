import { LinearMemory } from "@vm/wasm";
import { Fact, type Relation } from "../machine/facts.js";
import type { State } from "../machine/state.js";
import { conforms, Cons, sizeOf, Struct, type Datum } from "../machine/values.js";
import type { Type } from "../model.js";
import { elementOf, membersOf } from "../types.js";
import {
  At,
  FactAt,
  fieldAt,
  Kind,
  KIND_AT,
  PairAt,
  RingAt,
  Status,
  TAG_AT,
  tagOf,
} from "./layout.js";
import { MAX_COUNT, MAX_VALUE_SIZE, MIN_MEMORY_SIZE } from "./limits.js";
import type { Pool } from "./pool.js";

/** Is thrown for something that compiled code has no way to hold. */
export class Unfit extends Error {}

/**
 * Copies values and facts to the memory of compiled code, and back. What comes back is the object
 * that went in, and what was shared stays shared, as a snapshot would show.
 */
export class Heap {
  readonly memory = new LinearMemory(0, (buffer) => (this.view = new DataView(buffer)));
  view = new DataView(this.memory.buffer);
  /** The address that the heap may not pass. Nothing but facts is freed until the run ends. */
  limit = 0;
  /** The objects that handles name. No handle is 0. */
  #objects: (Datum | Fact)[] = [null];
  /** A stack of the pairs of the lists that are being read. */
  readonly #unread: number[] = [];
  #unreadCount = 0;
  readonly #addresses = new Map<Datum, number>();

  constructor(
    private readonly pool: Pool,
    private readonly relations: Relation[],
  ) {}

  get(address: number): number {
    return this.view.getInt32(address, true);
  }

  set(address: number, value: number): void {
    this.view.setInt32(address, value, true);
  }

  /** The addresses of the facts in a ring. */
  ring(anchor: number): number[] {
    const facts: number[] = [];
    for (let at = this.get(anchor + RingAt.Next); at !== anchor; at = this.get(at + RingAt.Next))
      facts.push(at);
    return facts;
  }

  /** Makes two places in a ring neighbours. */
  join(previous: number, next: number): void {
    this.set(previous + RingAt.Next, next);
    this.set(next + RingAt.Previous, previous);
  }

  writeCounts({ factCount, cellCount, scratchCount, randomState }: State): void {
    if (Math.max(factCount, cellCount, scratchCount) > MAX_COUNT) throw new Unfit();
    this.set(At.FactCount, factCount);
    this.set(At.CellCount, cellCount);
    this.set(At.ScratchCount, scratchCount);
    this.set(At.RandomState, randomState);
  }

  readCounts(state: State): void {
    state.factCount = this.get(At.FactCount);
    state.cellCount = this.get(At.CellCount);
    state.scratchCount = this.get(At.ScratchCount);
    state.randomState = this.get(At.RandomState) >>> 0;
  }

  /** Lets go of the interpreter's objects. */
  forget(): void {
    this.#objects = [null];
    this.#addresses.clear();
  }

  /** The bytes may hold anything. */
  allocate(size: number): number {
    const address = this.get(At.HeapTop);
    const top = address + 8 * Math.ceil(size / 8);
    if (top > this.get(At.HeapEnd)) this.grow(top);
    this.set(At.HeapTop, top);
    return address;
  }

  /** Makes room up to an address. V8 collects garbage the more often, the larger memories are. */
  grow(top: number): void {
    if (top > this.limit) throw new Unfit();
    const end = Math.min(this.limit, Math.max(MIN_MEMORY_SIZE, top + (top >> 1)));
    this.memory.reserve(end);
    this.set(At.HeapEnd, end);
  }

  /** Writes a cell. A list or a struct must be of the type. */
  write(at: number, datum: Datum, type: Type): void {
    if (typeof datum === "number") return this.writeNumber(at, datum);
    if (datum === null) return this.#point(at, tagOf(Kind.Nil), 0);
    if (sizeOf(datum) > MAX_VALUE_SIZE) throw new Unfit();
    if (typeof datum === "string")
      return this.#point(at, tagOf(Kind.String), this.#addString(datum));
    if (!conforms(datum, type)) throw new Unfit();
    const address =
      datum instanceof Cons ? this.#addList(datum, type) : this.#addStruct(datum, type);
    this.#point(at, this.pool.tagOf(type), address);
  }

  writeNumber(at: number, value: number): void {
    if (Number.isNaN(value)) throw new Unfit();
    this.view.setFloat64(at, value, true);
  }

  /** Writes a cell with a new list, for which the interpreter has no object. */
  writeNumbers(at: number, items: number[], tag: number): void {
    const { length } = items;
    let pair = this.allocate(PairAt.End * length);
    let cell = at;
    const { view } = this;
    for (let index = 0; index < length; index++, pair += PairAt.End) {
      const item = items[index];
      if (Number.isNaN(item)) throw new Unfit();
      view.setInt32(cell, pair, true);
      view.setInt32(cell + TAG_AT, tag, true);
      view.setFloat64(pair + PairAt.Head, item, true);
      view.setInt32(pair + PairAt.Size, length - index, true);
      view.setInt32(pair + PairAt.Handle, 0, true);
      cell = pair + PairAt.Tail;
    }
    this.#point(cell, tagOf(Kind.Nil), 0);
  }

  /** Reads the list of numbers that starts at a pair into an array of its length. */
  readNumbers(first: number, items: number[]): number[] {
    const { view } = this;
    for (let index = 0, pair = first; pair !== 0; pair = view.getInt32(pair + PairAt.Tail, true))
      items[index++] = view.getFloat64(pair + PairAt.Head, true);
    return items;
  }

  addFact(fact: Fact, status: Status): number {
    const { relation, fields, count } = fact;
    if (count < 0 || count > MAX_COUNT) throw new Unfit();
    const address = this.allocate(fieldAt(fields.length));
    this.view.setUint8(address + FactAt.Status, status);
    this.view.setUint8(address + FactAt.Relation, relation.id);
    this.view.setUint8(address + FactAt.Width, fields.length);
    this.set(address + FactAt.Count, count);
    this.set(address + FactAt.Cells, fact.cells);
    this.set(address + FactAt.Handle, this.#objects.push(fact) - 1);
    for (let field = 0; field < fields.length; field++)
      this.write(address + fieldAt(field), fields[field], relation.types[field]);
    return address;
  }

  /** Reads a cell that may hold a fact. */
  readCell(at: number): Datum | Fact {
    return this.#kindAt(at) === Kind.Fact ? this.readFact(this.get(at)) : this.read(at);
  }

  read(at: number): Datum {
    const kind = this.#kindAt(at);
    if (kind < Kind.Nil || kind > Kind.Struct) return this.#readNumber(at);
    if (kind === Kind.Nil) return null;
    const pair = this.get(at);
    const known = this.#objects[this.get(pair + PairAt.Handle)] as Datum;
    return known ?? (kind === Kind.List ? this.#readList(pair) : this.#readStruct(pair));
  }

  /** A stored fact gets its table from the caller. */
  readFact(address: number): Fact {
    const status: Status = this.view.getUint8(address + FactAt.Status);
    let fact = this.#objects[this.get(address + FactAt.Handle)] as Fact | null;
    if (!fact) {
      const relation = this.relations[this.view.getUint8(address + FactAt.Relation)];
      const fields = relation.blank.slice();
      for (let field = 0; field < fields.length; field++)
        fields[field] = this.read(address + fieldAt(field));
      fact = new Fact(relation, fields);
      fact.isDraft = status <= Status.View;
      fact.cells = this.get(address + FactAt.Cells);
      this.set(address + FactAt.Handle, this.#objects.push(fact) - 1);
      if (status === Status.View) fact.original = this.readFact(this.get(address + FactAt.Link));
    }
    fact.count = this.get(address + FactAt.Count);
    if (status !== Status.Stored) fact.table = undefined;
    return fact;
  }

  #kindAt(at: number): Kind {
    return this.view.getUint16(at + KIND_AT, true);
  }

  /** An int is given as one, since V8 would box it as a float. */
  #readNumber(at: number): number {
    const value = this.view.getFloat64(at, true);
    return Object.is(value, value | 0) ? value | 0 : value;
  }

  #point(at: number, tag: number, address: number): void {
    this.set(at, address);
    this.set(at + TAG_AT, tag);
  }

  #addPair(object: Datum, extra = 0): number {
    const pair = this.allocate(PairAt.End + extra);
    this.set(pair + PairAt.Size, sizeOf(object));
    this.#addresses.set(object, pair);
    this.#name(pair, object);
    return pair;
  }

  #name<Named extends Datum>(pair: number, object: Named): Named {
    this.set(pair + PairAt.Handle, this.#objects.push(object) - 1);
    return object;
  }

  /** Equal strings have one address. The text stays outside, but takes as much of the heap's room. */
  #addString(text: string): number {
    return this.#addresses.get(text) ?? this.#addPair(text, text.length);
  }

  #addList(list: Cons, type: Type): number {
    const known = this.#addresses.get(list);
    if (known !== undefined) return known;
    const element = elementOf(type) ?? type;
    const first = this.#addPair(list);
    for (let cell = list, pair = first; ;) {
      const { head, tail } = cell;
      this.write(pair + PairAt.Head, head, element);
      if (!tail || this.#addresses.has(tail)) {
        this.write(pair + PairAt.Tail, tail, type);
        return first;
      }
      const next = this.#addPair(tail);
      this.#point(pair + PairAt.Tail, this.pool.tagOf(type), next);
      cell = tail;
      pair = next;
    }
  }

  #addStruct(struct: Struct, type: Type): number {
    const known = this.#addresses.get(struct);
    if (known !== undefined) return known;
    const first = this.#addPair(struct);
    this.#point(first + PairAt.Tail, tagOf(Kind.Nil), 0);
    let rest = first + PairAt.Head;
    membersOf(type)?.forEach((member, index) => {
      const pair = this.allocate(PairAt.End);
      this.#point(rest, tagOf(Kind.List), pair);
      this.write(pair + PairAt.Head, struct.members[index], member);
      rest = pair + PairAt.Tail;
    });
    this.#point(rest, tagOf(Kind.Nil), 0);
    return first;
  }

  /** Lists are long, so this does not recurse along one. */
  #readList(first: number): Cons | null {
    const pairs = this.#unread;
    const base = this.#unreadCount;
    let pair = first;
    for (; pair !== 0 && this.get(pair + PairAt.Handle) === 0; pair = this.get(pair + PairAt.Tail))
      pairs[this.#unreadCount++] = pair;
    let list = pair === 0 ? null : (this.#objects[this.get(pair + PairAt.Handle)] as Cons);
    while (this.#unreadCount > base) {
      pair = pairs[--this.#unreadCount];
      list = this.#name(pair, new Cons(this.read(pair + PairAt.Head), list));
    }
    return list;
  }

  #readStruct(first: number): Struct {
    const members: Datum[] = [];
    for (let pair = this.get(first + PairAt.Head); pair !== 0; pair = this.get(pair + PairAt.Tail))
      members.push(this.read(pair + PairAt.Head));
    return this.#name(first, new Struct(members));
  }
}
