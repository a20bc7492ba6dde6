import type { Item, PlainValue } from "@vm/nxt-rxe";
import type { Memory } from "../data/memory.js";
import { isInteger, narrow, type Kind } from "../data/scalars.js";
import { partOf } from "../data/values.js";
import { ARENA_LENGTH, WORD, type Layout } from "./layout.js";

/** Copying so many elements there and back takes about as long as reaching one without a loan. */
const ELEMENTS_PER_MISS = 4;
/** A loan costs as much as so many more elements. */
const OVERHEAD = 24;

/**
 * Lends arrays of numbers to compiled code, which cannot reach a JavaScript list. At first the code
 * asks for one element at a time. Once it has asked often enough to repay that, the whole array is
 * copied into the shared memory. It is copied back before anything else uses it, so the interpreter
 * never sees a loan.
 */
export class Loans {
  readonly #memory: Memory;
  readonly #items: Item[];
  readonly #lengths: Int32Array;
  readonly #addresses: Int32Array;
  /** By its id, how many elements an array's misses have paid for, and in which run. */
  readonly #credits: Int32Array;
  readonly #runs: Int32Array;
  #run = 0;
  /** The cell that holds a single element, the first of the arena, and the first that is free. */
  readonly #single: number;
  readonly #start: number;
  #free: number;
  /** The arrays that have been lent since the arena was last empty. */
  #lent: Item[] = [];

  /** The memory must have its final buffer. */
  constructor(memory: Memory, items: Item[], { lengths, addresses, element, arena }: Layout) {
    const { buffer } = memory.linear;
    this.#memory = memory;
    this.#items = items;
    this.#lengths = new Int32Array(buffer, lengths, items.length);
    this.#addresses = new Int32Array(buffer, addresses, items.length);
    this.#credits = new Int32Array(items.length);
    this.#runs = new Int32Array(items.length);
    this.#single = element / WORD;
    this.#free = this.#start = arena / WORD;
  }

  /** Gives compiled code one element. Says whether it could, or the interpreter has to go on. */
  fetch(id: number, position: number): boolean {
    const { arrays, floats, integers } = this.#memory;
    if (position < 0 || position >= arrays[id].length) return false;
    const element = arrays[id][position] as number;
    if (this.#kindIn(id) !== "float") integers[this.#single] = element;
    else if (isPlainFloat(element)) floats[this.#single] = element;
    else return false;
    this.#miss(id);
    return true;
  }

  /** Takes one element from compiled code. As on a brick, one that is out of range is dropped. */
  commit(id: number, position: number): void {
    const elements = this.#memory.arrays[id];
    if (position < 0 || position >= elements.length) return;
    elements[position] = this.#read(this.#single, this.#kindIn(id));
    this.#miss(id);
  }

  /** Takes back a variable, or the arrays among its fields. */
  recall(item: Item): void {
    this.#credits[item.id] = 0;
    if (this.#lengths[item.id] > 0) this.#takeBack(item.id);
    else if (item.kind === "cluster") for (const part of item.parts) this.recall(part);
  }

  recallAll(): void {
    this.#run = (this.#run + 1) | 0;
    if (this.#lent.length === 0) return;
    for (const array of this.#lent) this.recall(array);
    this.#lent = [];
    this.#free = this.#start;
  }

  #miss(id: number): void {
    const credit = (this.#runs[id] === this.#run ? this.#credits[id] : 0) + ELEMENTS_PER_MISS;
    const isPaid = credit >= this.#memory.arrays[id].length + OVERHEAD;
    this.#runs[id] = this.#run;
    this.#credits[id] = isPaid ? 0 : credit;
    if (isPaid) this.#lend(id);
  }

  #lend(id: number): void {
    const { arrays, floats, integers } = this.#memory;
    const elements = arrays[id] as number[];
    const isFloat = this.#kindIn(id) === "float";
    if (isFloat && !elements.every(isPlainFloat)) return;
    if (this.#free + elements.length > this.#start + ARENA_LENGTH) this.recallAll();
    (isFloat ? floats : integers).set(elements, this.#free);
    this.#lengths[id] = elements.length;
    this.#addresses[id] = WORD * this.#free;
    this.#free += elements.length;
    this.#lent.push(this.#items[id]);
  }

  #takeBack(id: number): void {
    const [elements, kind] = [this.#memory.arrays[id], this.#kindIn(id)];
    const first = this.#addresses[id] / WORD;
    for (let at = 0; at < elements.length; at++) elements[at] = this.#read(first + at, kind);
    this.#lengths[id] = 0;
  }

  #read(cell: number, kind: Kind): number {
    const { floats, integers } = this.#memory;
    if (kind === "float") return floats[cell];
    return kind === "ulong" ? integers[cell] >>> 0 : integers[cell];
  }

  /** The record of an array's element follows the array's own. */
  #kindIn(id: number): Kind {
    return this.#items[id + 1].kind;
  }
}

/** An assembly's floats have double precision, and the bits of a NaN may not survive a cell. */
function isPlainFloat(value: number): boolean {
  return Math.fround(value) === value;
}

/** Whether each integer in a value is one of its type, as a loan needs. A model's may not be. */
export function hasPlainIntegers(item: Item, value: PlainValue): boolean {
  if (typeof value === "number")
    return !isInteger(item) || Object.is(narrow(value, item.kind), value);
  return value.every((each, at) => hasPlainIntegers(partOf(item, at), each));
}
