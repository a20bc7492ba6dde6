import type { Cursor, Read } from "./cursor.js";
import { NODE_SIZES } from "./layouts.js";
import type { Type } from "./type.js";

// How compiled readers read the standard library's collections, given the readers of their items.

/** Begins a collection's next node. False at its end. */
function next(cursor: Cursor, size: number): boolean {
  return !cursor.isNil() && (cursor.open(size) || cursor.giveUp());
}

function queue(cursor: Cursor, type: Type, readItem: Read): unknown {
  if (!cursor.open(NODE_SIZES.queue)) return cursor.shared(type);
  const [number, length] = [cursor.objects - 1, cursor.int()];
  const items: unknown[] = [];
  let last = 0;
  while (next(cursor, NODE_SIZES.cell)) {
    last = cursor.objects - 1;
    items.push(readItem(cursor));
  }
  const endsWell = items.length === 0 ? cursor.isNil() : cursor.reference() === last;
  return endsWell && length === items.length ? cursor.keep(number, type, items) : cursor.giveUp();
}

function stack(cursor: Cursor, type: Type, readItem: Read): unknown {
  if (!cursor.open(NODE_SIZES.stack)) return cursor.shared(type);
  const number = cursor.objects - 1;
  const items: unknown[] = [];
  while (next(cursor, NODE_SIZES.cell)) items.push(readItem(cursor));
  return cursor.int() === items.length ? cursor.keep(number, type, items) : cursor.giveUp();
}

/** A table that may have a shadowed binding is left to the general reader, which has OCaml's `compare`. */
function hashtbl(cursor: Cursor, type: Type, readKey: Read, readItem: Read): unknown {
  if (!cursor.open(NODE_SIZES.table)) return cursor.shared(type);
  const [number, size, bucketCount] = [cursor.objects - 1, cursor.int(), cursor.array()];
  const map = new Map<unknown, unknown>();
  const [keys, items]: unknown[][] = [[], []];
  let count = 0;
  for (let left = bucketCount; left > 0; left--) {
    for (; next(cursor, NODE_SIZES.binding); count++) {
      const key = readKey(cursor);
      if (typeof key === "object" && !keys.every((other) => differ(cursor, key, other)))
        cursor.giveUp();
      keys.push(key);
      items.push(readItem(cursor));
    }
    while (keys.length > 0) map.set(keys.pop(), items.pop());
  }
  // The seed and the first size.
  cursor.int();
  cursor.int();
  const isWhole = bucketCount > 0 && count === size && map.size === size;
  return isWhole ? cursor.keep(number, type, map) : cursor.giveUp();
}

/** Whether two plain values of one type are certainly not equal in OCaml. */
function differ(cursor: Cursor, left: unknown, right: unknown): boolean {
  cursor.spend(1);
  if (left === right || Object.is(left, right)) return false;
  if (typeof left !== "object" || typeof right !== "object" || !left || !right) return true;
  if (Array.isArray(left) && Array.isArray(right))
    return left.length !== right.length || left.some((item, at) => differ(cursor, item, right[at]));
  if (Object.getPrototypeOf(left) !== Object.prototype) return false;
  return differ(cursor, Object.values(left), Object.values(right));
}

/** Reads a `Map`, or without `readItem` a `Set`. */
function tree(cursor: Cursor, type: Type, readKey: Read, readItem?: Read): unknown {
  const collection = readItem ? new Map<unknown, unknown>() : new Set<unknown>();
  const nodeSize = readItem ? NODE_SIZES.map : NODE_SIZES.set;
  const readNode = (): void => {
    if (next(cursor, nodeSize)) readNode();
    const [key, size] = [readKey(cursor), collection.size];
    if (collection instanceof Set) collection.add(key);
    else collection.set(key, readItem?.(cursor));
    if (collection.size === size) cursor.giveUp();
    if (next(cursor, nodeSize)) readNode();
    // The height.
    cursor.int();
  };
  if (cursor.isNil()) return collection;
  if (!cursor.open(nodeSize)) return cursor.shared(type);
  const number = cursor.objects - 1;
  readNode();
  return cursor.keep(number, type, collection);
}

export const COLLECTIONS = { queue, stack, hashtbl, map: tree, set: tree };
