import type { Type } from "../model.js";
import { elementOf, membersOf } from "../types.js";

/** What a field holds. Ints, floats, nodes and bools are all numbers; null is the empty list. */
export type Datum = number | string | null | Cons | Struct;

const CHARACTERS_PER_CELL = 8;
const FLOAT = /* @__PURE__ */ new Float64Array(1);
const FLOAT_WORDS = /* @__PURE__ */ new Int32Array(FLOAT.buffer);

/** A list's cell. Lists never change, so each knows its own size and hash. */
export class Cons {
  readonly size: number;
  readonly hash: number;
  /** The type that it was last found to have, which spares a shared tail another check. */
  checked: Type | undefined = undefined;

  constructor(
    readonly head: Datum,
    readonly tail: Cons | null,
  ) {
    this.size = 1 + sizeOf(head) + (tail ? tail.size : 0);
    this.hash = mix(tail ? tail.hash : 1, hashOf(head));
  }
}

export class Struct {
  readonly size: number;
  readonly hash: number;
  checked: Type | undefined = undefined;

  constructor(readonly members: readonly Datum[]) {
    this.size = 1 + sizeOfAll(members);
    this.hash = hashOfAll(members);
  }
}

/** The cells that a value takes beyond the place that holds it, were nothing shared. */
export function sizeOf(datum: Datum): number {
  if (typeof datum === "number" || datum === null) return 0;
  return typeof datum === "string" ? Math.ceil(datum.length / CHARACTERS_PER_CELL) : datum.size;
}

export function sizeOfAll(data: readonly Datum[]): number {
  let size = data.length;
  for (let index = 0; index < data.length; index++) size += sizeOf(data[index]);
  return size;
}

/** The result has 31 bits, which V8 keeps unboxed everywhere. */
export function mix(hash: number, next: number): number {
  const product = Math.imul(((hash << 5) | (hash >>> 27)) ^ next, 0x9e3779b1);
  return (product ^ (product >>> 15)) >> 1;
}

export function hashOf(datum: Datum): number {
  if (typeof datum === "object") return datum ? datum.hash : 0;
  if (typeof datum === "number") {
    if ((datum | 0) === datum || Number.isNaN(datum)) return datum | 0;
    FLOAT[0] = datum;
    return mix(FLOAT_WORDS[0], FLOAT_WORDS[1]);
  }
  let hash = datum.length;
  for (let index = 0; index < datum.length; index++) hash = mix(hash, datum.charCodeAt(index));
  return hash;
}

export function hashOfAll(data: readonly Datum[]): number {
  let hash = 1;
  for (const datum of data) hash = mix(hash, hashOf(datum));
  return hash;
}

/** NaN is the same as NaN, or a fact that holds one could never be retracted. */
export function isSame(left: Datum, right: Datum): boolean {
  if (typeof left !== "number") return isSameCompound(left, right);
  return typeof right === "number" && (left === right || (left !== left && right !== right));
}

function isSameCompound(left: Datum, right: Datum): boolean {
  while (left !== right) {
    if (left === null || right === null) return false;
    if (left instanceof Struct)
      return right instanceof Struct && areSame(left.members, right.members);
    if (!(left instanceof Cons)) return false;
    if (!(right instanceof Cons) || left.hash !== right.hash || !isSame(left.head, right.head))
      return false;
    left = left.tail;
    right = right.tail;
  }
  return true;
}

export function areSame(left: readonly Datum[], right: readonly Datum[]): boolean {
  return left.length === right.length && left.every((datum, index) => isSame(datum, right[index]));
}

/** Registers have no types, so a value is checked when it becomes part of a fact. */
export function conforms(datum: Datum, type: Type): boolean {
  if (typeof type === "string") {
    if (typeof datum !== "number") return typeof datum === "string" && type === "string";
    if (type === "int") return (datum | 0) === datum;
    if (type === "node") return datum >>> 0 === datum;
    return type === "float" || (type === "bool" && (datum === 0 || datum === 1));
  }
  if (datum === null) return "list" in type;
  return typeof datum === "object" && (datum.checked === type || compoundConforms(datum, type));
}

function compoundConforms(datum: Cons | Struct, type: Type): boolean {
  const fits = datum instanceof Cons ? listConforms(datum, type) : structConforms(datum, type);
  if (fits) datum.checked = type;
  return fits;
}

function listConforms(list: Cons, type: Type): boolean {
  const element = elementOf(type);
  if (!element) return false;
  let end: Cons | null = list;
  for (; end && end.checked !== type; end = end.tail) {
    if (!conforms(end.head, element)) return false;
  }
  for (let cell = list.tail; cell && cell !== end; cell = cell.tail) cell.checked = type;
  return true;
}

function structConforms({ members }: Struct, type: Type): boolean {
  const types = membersOf(type);
  return (
    types?.length === members.length && types.every((member, at) => conforms(members[at], member))
  );
}

/** A fact's fields. V8 stores arrays of ints and of floats in ways of their own, unless told not to. */
export function fieldsOf(data: readonly Datum[]): Datum[] {
  const fields = new Array<Datum>(data.length).fill(null);
  for (let index = 0; index < data.length; index++) fields[index] = data[index];
  return fields;
}

export function listOf(items: readonly Datum[]): Cons | null {
  let list: Cons | null = null;
  for (let index = items.length - 1; index >= 0; index--) list = new Cons(items[index], list);
  return list;
}

export function itemsOf(list: Cons | null): Datum[] {
  const items: Datum[] = [];
  for (let cell = list; cell; cell = cell.tail) items.push(cell.head);
  return items;
}
