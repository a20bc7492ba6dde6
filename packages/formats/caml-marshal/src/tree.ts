import { EncodeError, recurse, type Recursion } from "@vm/binary";
import { fieldsOf } from "./lists.js";
import type { Block, Infix, Leaf, Value } from "./model.js";

/** A value in which no object occurs twice, so that JSON can hold it. */
export type Tree =
  number | bigint | Tree[] | Block<Tree> | Leaf | Infix<Tree> | TreeList | Shared | Reference;

/** A chain of two-field blocks, which would otherwise nest as deep as it is long. */
export interface TreeList {
  /** The kind of node. */
  type: "list";
  /** The first field of each block. */
  items: Tree[];
  /** The last block's second field, where it is not `[]`. */
  tail?: Tree;
}

/** The first place of an object that occurs again. */
export interface Shared {
  /** The kind of node. */
  type: "shared";
  /** The number by which references name the object. */
  id: number;
  /** The object. */
  value: Tree;
}

/** A later place of a {@link Shared} object. */
export interface Reference {
  /** The kind of node. */
  type: "ref";
  /** The `id` of the shared object. */
  id: number;
}

/** Values whose trees are yet to be made. A generator for each level would take five times the memory. */
interface Conversion {
  values: Value[];
  /** The next one. */
  index: number;
  store: (tree: Tree, index: number) => void;
}

/** The objects that occur more than once. */
function findShared(root: Value): Set<Value> {
  const [seen, shared, pending] = [new Set<Value>(), new Set<Value>(), [root]];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (typeof value !== "object") continue;
    if (seen.size === seen.add(value).size) shared.add(value);
    else if ("type" in value && value.type === "infix") pending.push(value.closure);
    else for (const field of fieldsOf(value) ?? []) pending.push(field);
  }
  return shared;
}

/** Spells a value's sharing and cycles out. */
export function toTree(root: Value): Tree {
  const shared = findShared(root);
  const ids = new Map<Value, number>();
  const isCell = (value: Value): value is Value[] => Array.isArray(value) && value.length === 2;
  const pending: Conversion[] = [];

  /** The array is filled later. Of several such, the last that was asked for is filled first. */
  function all(values: Value[]): Tree[] {
    const trees = new Array<Tree>(values.length);
    const store = (tree: Tree, index: number): Tree => (trees[index] = tree);
    if (values.length > 0) pending.push({ values, index: 0, store });
    return trees;
  }

  function convert(value: Exclude<Value, number | bigint>): Tree {
    if (!Array.isArray(value)) {
      if (value.type === "block") return { ...value, fields: all(value.fields) };
      if (value.type !== "infix") return value;
      const infix: Infix<Tree> = { ...value, closure: 0 };
      pending.push({ values: [value.closure], index: 0, store: (tree) => (infix.closure = tree) });
      return infix;
    }
    if (!isCell(value) || !isCell(value[1]) || shared.has(value[1])) return all(value);
    const heads = [value[0]];
    let rest: Value = value[1];
    for (; isCell(rest) && !shared.has(rest); rest = rest[1]) heads.push(rest[0]);
    const list: TreeList = { type: "list", items: [] };
    if (rest !== 0) pending.push({ values: [rest], index: 0, store: (tree) => (list.tail = tree) });
    list.items = all(heads);
    return list;
  }

  function visit(value: Value): Tree {
    if (typeof value !== "object") return value;
    if (!shared.has(value)) return convert(value);
    const known = ids.get(value);
    if (known !== undefined) return { type: "ref", id: known };
    const id = ids.set(value, ids.size + 1).size;
    return { type: "shared", id, value: convert(value) };
  }

  const tree = visit(root);
  for (let top = pending.at(-1); top; top = pending.at(-1)) {
    const index = top.index++;
    if (top.index === top.values.length) pending.pop();
    top.store(visit(top.values[index]), index);
  }
  return tree;
}

/** The inverse of {@link toTree}. What is no tree is passed through, for `encode` to refuse. */
export function fromTree(root: Tree): Value {
  const objects = new Map<number, Value>();
  const refuse = (reason: string): never => {
    throw new EncodeError("value", reason);
  };

  function* fill(fields: Value[], trees: Tree[]): Generator<Tree, void, Value> {
    if (!Array.isArray(trees)) refuse("expected a list of values");
    for (const tree of trees) fields.push(typeof tree === "object" ? yield tree : tree);
  }

  /** An object is made known before its fields are read, since they may lead back to it. */
  function* build(tree: Tree, announce: (value: Value) => void): Recursion<Tree, Value> {
    const fields: Value[] = [];
    if (Array.isArray(tree)) {
      announce(fields);
      yield* fill(fields, tree);
      return fields;
    }
    if (typeof tree !== "object" || (tree as unknown) === null) return tree as Value;
    switch (tree.type) {
      case "block": {
        const block = { ...tree, fields };
        announce(block);
        yield* fill(fields, tree.fields);
        return block;
      }
      case "list": {
        const heads: Value[] = [];
        announce(fields);
        yield* fill(heads, tree.items);
        const tail = yield tree.tail ?? 0;
        if (heads.length === 0) return tail;
        fields.push(
          heads[0],
          heads.slice(1).reduceRight<Value>((rest, head) => [head, rest], tail),
        );
        return fields;
      }
      case "infix":
        return { ...tree, closure: yield tree.closure };
      case "ref":
        return (
          objects.get(tree.id) ??
          refuse(`no shared value before the reference has the id ${tree.id}`)
        );
      case "shared": {
        if (objects.has(tree.id)) refuse(`two shared values have the id ${tree.id}`);
        if ((tree.value as { type?: string } | null)?.type === "shared")
          refuse(`the shared value ${tree.id} has two ids`);
        const value = yield* build(tree.value, (object) => objects.set(tree.id, object));
        objects.set(tree.id, value);
        return value;
      }
      default:
        return tree;
    }
  }

  return recurse(root, (tree) => build(tree, () => undefined));
}
