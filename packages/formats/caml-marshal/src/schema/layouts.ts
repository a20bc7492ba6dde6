/** How many fields the blocks of the standard library's collections have. */
export const NODE_SIZES = {
  /** Of a list, a queue or a stack: an item and the next cell. */
  cell: 2,
  /** The length, the first cell and the last. */
  queue: 3,
  /** A list from the top down, and its length. */
  stack: 2,
  /** The count of bindings, the array of buckets, the seed and the array's first size. */
  table: 4,
  /** Before OCaml 4.00 a table had only the first two of those. */
  oldTable: 2,
  /** A key, its value and the bucket's next binding, which is older. */
  binding: 3,
  /** The left tree, a key, its value, the right tree and the height. */
  map: 5,
  /** The left tree, an element, the right tree and the height. */
  set: 4,
};
