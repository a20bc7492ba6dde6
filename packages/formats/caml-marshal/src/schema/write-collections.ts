import type { Value } from "../model.js";
import { Comparer } from "./compare.js";
import { hashOf } from "./hash.js";
import type { PlainView } from "./plain-view.js";
import type { Hash, Order } from "./type.js";

// Each function fills a collection's outermost block, once its keys are whole.

/** `Hashtbl.create` makes at least so many buckets. */
const FIRST_BUCKETS = 16;
/** A table doubles when it has more than so many bindings for each bucket. */
const MAX_LOAD = 2;

/** A key of a table, a map or a set. */
export interface Entry {
  /** Its place among those that the caller gave. */
  index: number;
  plainKey: unknown;
  /** The key, and then its value if it has one. */
  fields: Value[];
}

/** Makes the table that adding each entry in turn to a new one would make. */
export function fillTable(
  view: PlainView,
  table: Value[],
  entries: Entry[],
  hash: Hash,
  mayShadow: boolean,
): void {
  let size = FIRST_BUCKETS;
  while (entries.length > MAX_LOAD * size) size *= 2;
  const buckets = new Array<Entry[] | undefined>(size).fill(undefined);
  const refuse = (what: string): never => view.fail(`its keys cannot be placed without ${what}`);
  for (const entry of entries) {
    const code =
      hash === "structural" ? hashOf(entry.fields[0], refuse) : hash(entry.plainKey as never);
    if (!Number.isSafeInteger(code)) view.fail(`the hash of key ${entry.index} is no integer`);
    (buckets[code & (size - 1)] ??= []).push(entry);
  }
  const data = buckets.map((bucket = []) => {
    if (!mayShadow && bucket.length > 1) sortByKey(view, bucket, "structural");
    return bucket.reduce<Value>((next, { fields }) => [...fields, next], 0);
  });
  table.push(entries.length, data, 0, FIRST_BUCKETS);
}

/** Makes a tree that is as well balanced as one can be. There is at least one entry. */
export function fillTree(view: PlainView, root: Value[], entries: Entry[], order: Order): void {
  const sorted = sortByKey(view, entries, order);
  const build = (start: number, end: number, node: Value[] = []): Value => {
    if (start === end) return 0;
    const middle = (start + end) >>> 1;
    const height = 32 - Math.clz32(end - start);
    node.push(build(start, middle), ...sorted[middle].fields, build(middle + 1, end), height);
    return node;
  };
  build(0, sorted.length, root);
}

/** Two keys that are separate objects in JavaScript may be one key to OCaml, which is refused. */
function sortByKey(view: PlainView, entries: Entry[], order: Order): Entry[] {
  const comparer = new Comparer((what) => view.fail(`its keys cannot be compared without ${what}`));
  const byKey = (left: Entry, right: Entry): number => {
    if (order === "structural") return comparer.compare(left.fields[0], right.fields[0]);
    const result: unknown = order(left.plainKey as never, right.plainKey as never);
    if (typeof result === "number" && !Number.isNaN(result)) return result;
    return view.fail(`the order of keys ${left.index} and ${right.index} is no number`);
  };
  const sorted = entries.toSorted(byKey);
  for (let at = 1; at < sorted.length; at++) {
    if (byKey(sorted[at - 1], sorted[at]) >= 0)
      view.fail(`keys ${sorted[at - 1].index} and ${sorted[at].index} are equal`);
  }
  return sorted;
}
