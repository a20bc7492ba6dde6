import { countOf } from "@vm/asm";
import { fieldsOf } from "../lists.js";
import type { Value } from "../model.js";
import { Comparer } from "./compare.js";
import type { GraphView } from "./graph-view.js";
import { NODE_SIZES } from "./layouts.js";
import type { Type } from "./type.js";

// Each function finds the blocks that hold a collection's items, in the order of its plain value.

/** The cells of a `Queue.t` or a `Stack.t`, from the one that would be taken first. */
export function cellsOfSequence(view: GraphView, value: Value, type: Type): Value[][] {
  const isQueue = type.shape.kind === "queue";
  const fields = view.fields(value, isQueue ? NODE_SIZES.queue : NODE_SIZES.stack, type);
  const cells = view.chain(view.at(fields, isQueue ? 1 : 0), NODE_SIZES.cell, type);
  if (isQueue) {
    // Without sharing, the last cell is there twice.
    const last = view.at(fields, 2);
    if (view.chain(last, NODE_SIZES.cell, type).length !== Math.min(cells.length, 1))
      view.mismatch(last, type);
  }
  checkLength(view, view.integer(fields, isQueue ? 0 : 1, type), cells.length, type);
  return cells;
}

/** The buckets of a `Hashtbl.t`, each from its oldest binding. Which bucket has a key does not matter. */
export function bucketsOf(view: GraphView, value: Value, type: Type): Value[][][] {
  const isOld = fieldsOf(value)?.length === NODE_SIZES.oldTable;
  const table = view.fields(value, isOld ? NODE_SIZES.oldTable : NODE_SIZES.table, type);
  for (let index = 2; index < table.length; index++) view.integer(table, index, type);
  const array = view.at(table, 1);
  const data = view.fields(array, Math.max(1, fieldsOf(array)?.length ?? 0), type);
  view.spend(data.length);
  const buckets: Value[][][] = [];
  let count = 0;
  for (let index = 0; index < data.length; index++) {
    if (data[index] === 0) continue;
    const bucket = view.chain(view.at(data, index), NODE_SIZES.binding, type).reverse();
    count += bucket.length;
    buckets.push(bucket);
  }
  checkLength(view, view.integer(table, 0, type), count, type);
  return buckets;
}

/** Those of a bucket's bindings that no later one with an equal key hides. */
export function visibleIn(view: GraphView, bucket: Value[][], hasOwnEquality: boolean): Value[][] {
  if (bucket.length === 1) return bucket;
  if (hasOwnEquality && bucket.every(([key]) => fieldsOf(key))) {
    const newest = new Map(bucket.map((cell) => [cell[0], cell]));
    return bucket.filter((cell) => newest.get(cell[0]) === cell);
  }
  const comparer = new Comparer(
    (what) => view.fail("unsupported", `equal keys cannot be found without ${what}`),
    (count) => view.spend(count),
  );
  const byKey = (left: Value[], right: Value[]): number => comparer.compare(left[0], right[0]);
  const sorted = bucket.toSorted(byKey);
  const hidden = new Set(
    sorted.filter((cell, at) => at + 1 < sorted.length && byKey(cell, sorted[at + 1]) === 0),
  );
  return bucket.filter((cell) => !hidden.has(cell));
}

/** The nodes of a `Map` or a `Set`, from the least key. */
export function nodesOfTree(view: GraphView, root: Value, type: Type): Value[][] {
  const size = type.shape.kind === "map" ? NODE_SIZES.map : NODE_SIZES.set;
  const nodes: Value[][] = [];
  const above: [node: Value[], isShared: boolean][] = [];
  const met = new Set<Value>();
  let isShared = false;
  for (let value = root; ;) {
    while (value !== 0) {
      const node = view.fields(value, size, type);
      view.spend(1);
      if (view.shared.has(node)) {
        if (met.has(node)) view.fail("invalid", `a node occurs twice in this ${type.name}`);
        met.add(node);
        isShared = true;
      }
      if (isShared) view.shareFields(node, 1, size - 2);
      view.integer(node, size - 1, type);
      above.push([node, isShared]);
      value = view.at(node, 0);
    }
    const next = above.pop();
    if (!next) return nodes;
    nodes.push(next[0]);
    isShared = next[1];
    value = view.at(next[0], size - 2);
  }
}

function checkLength(view: GraphView, stated: number, count: number, type: Type): void {
  if (stated === count) return;
  view.fail("invalid", `this ${type.name} has ${countOf(count, "item")}, but says ${stated}`);
}
