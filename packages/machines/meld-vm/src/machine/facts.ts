import type { Aggregate, Type } from "../model.js";
import { Cons, hashOf, isSame, mix, Struct, type Datum } from "./values.js";

/** A predicate, as the machine uses it. */
export interface Relation {
  id: number;
  name: string;
  types: Type[];
  /** The fields of a fact that has just been allocated. */
  blank: Datum[];
  isLinear: boolean;
  isAction: boolean;
  isReused: boolean;
  /** Whether a fact may support itself. An aggregate has one result, and is not counted so. */
  isCyclic: boolean;
  aggregate: Aggregate | undefined;
  /** Where its code starts; -1 if that does nothing. */
  entry: number;
  /** The scheduled rules that have it in their body. */
  rules: number[];
  /** The key that is made of all of a fact's fields. */
  whole: Key;
  /** The fields before its aggregate. */
  group: Key;
}

/** A part of a fact: a field, then heads and tails of the lists in it. */
export interface Probe {
  field: number;
  path: readonly ("head" | "tail")[];
  /** Whether it is enough that the part is a list with something in it. */
  isNonNil: boolean;
}

/** What a search looks at. Equal keys are one object, so that they share an index. */
export type Key = readonly Probe[];

/** What a register or a stack cell holds. */
export type Cell = Datum | Fact;

export class Fact {
  /** In transit, 1 to derive it or -1 to retract it. In a table, its number of derivations. */
  count = 1;
  /** Whether code may still write its fields. */
  isDraft = false;
  /** Whether it is the result of an aggregate, and not a contribution to one. */
  isResult = false;
  /** Whether an open `iter` has it, so that an inner one cannot. */
  isHeld = false;
  /** The table that it is in. A fact enters one table once. */
  table: Table | undefined = undefined;
  /** The fact that this draft stands in for, since code has written to that one. */
  original: Fact | undefined = undefined;
  /** The cells that it counts for against the limit, once it has been admitted. */
  cells = 0;

  constructor(
    readonly relation: Relation,
    readonly fields: Datum[],
  ) {}

  copy(count: number): Fact {
    const fact = new Fact(this.relation, this.fields);
    fact.count = count;
    fact.isResult = this.isResult;
    return fact;
  }
}

/** Facts in order of arrival. One that is removed stays, with no table, until half have gone. */
export class Bucket {
  /** Removal replaces this array and never changes it, so an open `iter` can keep its place. */
  facts: Fact[];
  /** Every fact before this index has been removed. */
  start = 0;
  size: number;

  constructor(facts: Fact[]) {
    this.facts = facts;
    this.size = facts.length;
  }

  append(fact: Fact): void {
    // Pushing on to an empty array reserves 17 places, and most buckets need one.
    if (this.size++ === 0) this.facts = [fact];
    else this.facts.push(fact);
  }

  noteRemoval(): void {
    const { facts } = this;
    if (--this.size === 0) {
      this.facts = NO_FACTS;
      this.start = 0;
    } else if (facts.length > 2 * this.size + SMALL) {
      this.facts = facts.filter(isPresent);
      this.start = 0;
    } else {
      while (!facts[this.start].table) this.start++;
    }
  }
}

/** Up to this many facts, a scan is quicker than an index. */
const SMALL = 8;
/** Indexing a fact costs about as much as scanning it this often, so each new fact pays for so many. */
const FREE_SCANS = 8;
const NO_FACTS: Fact[] = [];
export const EMPTY: Readonly<Bucket> = /* @__PURE__ */ new Bucket(NO_FACTS);

type Index = Map<number, Bucket>;

/** The facts of one predicate at one node. It gains a hash index for each key that it is asked for. */
export class Table extends Bucket {
  #indexes: Map<Key, Index> | undefined = undefined;
  /** How many more facts may be scanned before an index is the cheaper way. */
  #credit = 0;

  constructor() {
    super(NO_FACTS);
  }

  add(fact: Fact): void {
    fact.table = this;
    this.append(fact);
    this.#credit = Math.min(this.#credit + FREE_SCANS, FREE_SCANS * this.size);
    if (this.#indexes) for (const [key, index] of this.#indexes) enter(index, key, fact);
  }

  remove(fact: Fact): void {
    fact.table = undefined;
    this.noteRemoval();
    if (this.size === 0) this.#indexes = undefined;
    if (this.#indexes) for (const [key, index] of this.#indexes) leave(index, key, fact);
  }

  /** A bucket with every fact that has the wanted values, and few others. */
  candidates(key: Key, wanted: readonly Datum[]): Readonly<Bucket> {
    if (this.size <= SMALL || key.length === 0) return this;
    if (this.#credit < this.size || this.#indexes?.has(key)) return this.#lookUp(key, wanted);
    this.#credit -= this.size;
    return this;
  }

  #lookUp(key: Key, wanted: readonly Datum[]): Readonly<Bucket> {
    let hash = 0;
    for (let at = 0; at < key.length; at++)
      hash = mix(hash, key[at].isNonNil ? 1 : hashOf(wanted[at]));
    return this.#indexFor(key).get(hash) ?? EMPTY;
  }

  /** The first fact with the wanted values. */
  find(key: Key, wanted: readonly Datum[]): Fact | undefined {
    const { facts, start } = this.candidates(key, wanted);
    for (let index = start; index < facts.length; index++) {
      if (facts[index].table && matches(facts[index], key, wanted)) return facts[index];
    }
    return undefined;
  }

  /** Every fact with the wanted values. */
  all(key: Key = [], wanted: readonly Datum[] = []): Fact[] {
    return this.candidates(key, wanted).facts.filter(
      (fact) => fact.table && matches(fact, key, wanted),
    );
  }

  #indexFor(key: Key): Index {
    let index = this.#indexes?.get(key);
    if (!index) {
      index = new Map();
      for (const fact of this.all()) enter(index, key, fact);
      (this.#indexes ??= new Map()).set(key, index);
    }
    return index;
  }
}

function isPresent(fact: Fact): boolean {
  return fact.table !== undefined;
}

function enter(index: Index, key: Key, fact: Fact): void {
  const hash = hashOfFact(key, fact);
  const bucket = index.get(hash);
  if (bucket) bucket.append(fact);
  else index.set(hash, new Bucket([fact]));
}

function leave(index: Index, key: Key, fact: Fact): void {
  const hash = hashOfFact(key, fact);
  const bucket = index.get(hash);
  bucket?.noteRemoval();
  if (bucket?.size === 0) index.delete(hash);
}

function hashOfFact(key: Key, fact: Fact): number {
  let hash = 0;
  for (const probe of key) {
    const part = partOf(fact, probe) ?? null;
    hash = mix(hash, probe.isNonNil ? Number(part !== null) : hashOf(part));
  }
  return hash;
}

/** Undefined if a list on the way is too short. A path leads only through fields that are lists. */
function partOf(fact: Fact, { field, path }: Probe): Datum | undefined {
  let part = fact.fields[field];
  for (let step = 0; step < path.length; step++) {
    if (part === null) return undefined;
    part = path[step] === "head" ? (part as Cons).head : (part as Cons).tail;
  }
  return part;
}

export function matches(fact: Fact, key: Key, wanted: readonly Datum[]): boolean {
  for (let at = 0; at < key.length; at++) {
    const part = partOf(fact, key[at]);
    if (part === undefined || (key[at].isNonNil ? part === null : !isSame(part, wanted[at])))
      return false;
  }
  return true;
}

/** What kind of thing a cell holds, for a fault's message. */
export function describeCell(cell: Cell): string {
  if (cell instanceof Fact) return `a fact of ${cell.relation.name}`;
  if (cell instanceof Cons) return "a list";
  if (cell instanceof Struct) return "a struct";
  if (cell === null) return "nil";
  return typeof cell === "string" ? "a string" : `the number ${cell}`;
}
