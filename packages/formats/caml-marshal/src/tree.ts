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
  /** The first field of each. */
  items: Tree[];
  /** The last one's second field, where it is not `[]`. */
  tail?: Tree;
}

/** The first place of an object that occurs again. */
export interface Shared {
  /** The kind of node. */
  type: "shared";
  /** What references call it. */
  id: number;
  /** The object. */
  value: Tree;
}

/** A later place of a {@link Shared} object. */
export interface Reference {
  /** The kind of node. */
  type: "ref";
  /** Which one. */
  id: number;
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

  function* all(values: Value[]): Generator<Value, Tree[], Tree> {
    const trees: Tree[] = [];
    for (const value of values) trees.push(typeof value === "object" ? yield value : value);
    return trees;
  }

  function* convert(value: Exclude<Value, number | bigint>): Recursion<Value, Tree> {
    if (!Array.isArray(value)) {
      if (value.type === "infix") return { ...value, closure: yield value.closure };
      return value.type === "block" ? { ...value, fields: yield* all(value.fields) } : value;
    }
    if (!isCell(value) || !isCell(value[1]) || shared.has(value[1])) return yield* all(value);
    const heads = [value[0]];
    let rest: Value = value[1];
    for (; isCell(rest) && !shared.has(rest); rest = rest[1]) heads.push(rest[0]);
    const items = yield* all(heads);
    return rest === 0 ? { type: "list", items } : { type: "list", items, tail: yield rest };
  }

  return recurse(root, function* (value): Recursion<Value, Tree> {
    if (typeof value !== "object") return value;
    if (!shared.has(value)) return yield* convert(value);
    const known = ids.get(value);
    if (known !== undefined) return { type: "ref", id: known };
    const id = ids.set(value, ids.size + 1).size;
    return { type: "shared", id, value: yield* convert(value) };
  });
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
