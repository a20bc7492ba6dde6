import { countOf } from "@vm/asm";
import { fieldsOf } from "../lists.js";
import type { Value } from "../model.js";
import type { Complaint, GraphView } from "./graph-view.js";
import { NODE_SIZES } from "./layouts.js";
import { MISMATCH, plainLeaf } from "./plain-leaves.js";
import { bucketsOf, cellsOfSequence, nodesOfTree, visibleIn } from "./read-collections.js";
import { FORWARD_TAG, LAZY_TAG, tagOf } from "./tags.js";
import { inlineFieldsOf, isFloat, isNullable } from "./type.js";
import type { Field, ShapeOf, Tagged, Type } from "./type.js";
import { Memo } from "./walk.js";

/** Gives a block's field, or an element of a flat array as a `float`. */
type Source = (index: number) => Value;

/**
 * Makes the plain form of a decoded value. It is the reference for the compiled readers, and takes
 * over whatever they leave: any depth, any sharing, cycles, and every error.
 */
export class PlainBuilder {
  /** One for each table whose shadowed bindings were left out. */
  readonly warnings: Complaint[] = [];
  readonly #memo = new Memo<Type, Value, unknown>();

  constructor(private readonly view: GraphView) {}

  /** `holder` has the value as its one field. */
  build(holder: Value[], type: Type): unknown {
    const plain = this.#plain(this.view.at(holder, 0), type);
    this.view.run();
    return plain;
  }

  #plain(value: Value, type: Type): unknown {
    const { view } = this;
    view.spend(1);
    if (typeof value !== "object" || !view.shared.has(value)) return this.#make(value, type);
    return this.#memo.get(type, value, () => this.#make(value, type));
  }

  #make(value: Value, type: Type): unknown {
    const { view } = this;
    const { shape } = type;
    switch (shape.kind) {
      case "tuple": {
        const source = this.#source(value, shape.items.length, type);
        return this.#items(shape.items.length, source, (index) => shape.items[index]);
      }
      case "record": {
        const { fields, isFlat } = shape;
        if (!isFlat) return this.#record(fields, this.#source(value, fields.length, type));
        const floats = floatsOf(value);
        if (floats?.length !== fields.length) return view.mismatch(value, type);
        return this.#record(fields, flatSource(floats));
      }
      case "variant":
        return this.#variant(value, type, shape);
      case "polymorphic":
        return this.#polymorphic(value, type, shape);
      case "unboxed":
        if (!shape.isRecord) return this.#tagged(shape.name, [shape.item], () => value);
        return this.#record([{ name: shape.name, type: shape.item }], () => value);
      case "option": {
        if (value === 0) return null;
        const source = this.#source(value, 1, type);
        if (isNullable(shape.item)) return this.#tagged("Some", [shape.item], source);
        return this.#plain(source(0), shape.item);
      }
      case "lazy":
        if (tagOf(value) === LAZY_TAG) view.fail("unsupported", "this lazy value was never forced");
        if (tagOf(value) !== FORWARD_TAG) return this.#plain(value, shape.item);
        return this.#plain(this.#source(value, 1, type, FORWARD_TAG)(0), shape.item);
      case "array":
        return this.#array(value, type, shape.item);
      case "list":
        return this.#heads(view.chain(value, NODE_SIZES.cell, type), shape.item);
      case "queue":
      case "stack":
        return this.#heads(cellsOfSequence(view, value, type), shape.item);
      case "hashtbl":
        return this.#table(value, type, shape);
      case "map":
        return this.#map(nodesOfTree(view, value, type), 1, shape);
      case "set":
        return this.#set(nodesOfTree(view, value, type), shape.key);
      default: {
        const plain = plainLeaf(value, shape);
        return plain === MISMATCH ? view.mismatch(value, type) : plain;
      }
    }
  }

  #source(value: Value, size: number, type: Type, tag = 0): Source {
    const fields = this.view.fields(value, size, type, tag);
    return (index) => this.view.at(fields, index);
  }

  #items(count: number, source: Source, typeAt: (index: number) => Type): unknown[] {
    const items: unknown[] = [];
    this.view.later(count, (index) => {
      this.view.enter(index);
      items.push(this.#plain(source(index), typeAt(index)));
    });
    return items;
  }

  #heads(cells: Value[][], item: Type): unknown[] {
    const source: Source = (index) => this.view.at(cells[index], 0);
    return this.#items(cells.length, source, () => item);
  }

  #record(fields: Field[], source: Source): object {
    const record: Record<string, unknown> = {};
    this.view.later(fields.length, (index) => {
      const { name, type } = fields[index];
      this.view.enter(name);
      const value = this.#plain(source(index), type);
      if (name !== "__proto__") record[name] = value;
      else Object.defineProperty(record, name, { value, ...ORDINARY });
    });
    return record;
  }

  #tagged(tag: string, types: Type[], source: Source): Tagged {
    this.view.enter("args");
    return { tag, args: this.#items(types.length, source, (index) => types[index]) };
  }

  #variant(value: Value, type: Type, shape: ShapeOf<"variant">): unknown {
    const { view } = this;
    if (typeof value === "number" && value >= 0 && value < shape.constants.length)
      return shape.constants[value];
    const tag = tagOf(value) ?? Infinity;
    if (tag >= shape.constructors.length) return view.mismatch(value, type);
    const constructor = shape.constructors[tag];
    const { name, args, isInline } = constructor;
    const size = isInline ? inlineFieldsOf(constructor).length : args.length;
    if (fieldsOf(value)?.length !== size)
      view.mismatch(value, type, `${name} has ${countOf(size, "field")}`);
    const source = this.#source(value, size, type, tag);
    if (!isInline) return this.#tagged(name, args, source);
    view.enter("args");
    view.enter(0);
    return { tag: name, args: [this.#record(inlineFieldsOf(constructor), source)] };
  }

  #polymorphic(value: Value, type: Type, { cases }: ShapeOf<"polymorphic">): unknown {
    const isConstant = typeof value === "number";
    const source = isConstant ? () => value : this.#source(value, 2, type);
    const hash = source(0);
    const found = cases.find((entry) => entry.hash === hash && isConstant === !entry.argument);
    if (!found) return this.view.mismatch(hash, type);
    return found.argument
      ? this.#tagged(found.name, [found.argument], () => source(1))
      : found.name;
  }

  #array(value: Value, type: Type, item: Type): unknown[] {
    const floats = floatsOf(value);
    if (floats && (isFloat(item) || item.shape.kind === "any"))
      return this.#items(floats.length, flatSource(floats), () => item);
    const size = isFloat(item) ? 0 : (fieldsOf(value)?.length ?? 0);
    return this.#items(size, this.#source(value, size, type), () => item);
  }

  #table(value: Value, type: Type, shape: ShapeOf<"hashtbl">): unknown {
    const { view } = this;
    const buckets = bucketsOf(view, value, type);
    const all = buckets.flat();
    if (shape.keepsShadowed) {
      const pairs: unknown[] = [];
      view.later(all.length, (index) => {
        view.enter(index);
        const source: Source = (at) => view.at(all[index], at);
        pairs.push(this.#items(2, source, (at) => (at === 0 ? shape.key : shape.item)));
      });
      return pairs;
    }
    const visible = buckets.flatMap((bucket) => visibleIn(view, bucket, shape.hasOwnEquality));
    if (visible.length < all.length) {
      const hidden = countOf(all.length - visible.length, "shadowed binding");
      this.warnings.push(view.complaint("unsupported", `a Map has no place for ${hidden}`));
    }
    return this.#map(visible, 0, shape);
  }

  /** Each node has a key at `keyIndex`, and its value next. */
  #map(nodes: Value[][], keyIndex: number, shape: { key: Type; item: Type }): unknown {
    const { view } = this;
    const map = new Map<unknown, unknown>();
    let key: unknown;
    view.later(2 * nodes.length, (step) => {
      const [index, isValue] = [step >> 1, step % 2 === 1];
      view.enter(index);
      view.enter(isValue ? "value" : "key");
      const part = view.at(nodes[index], keyIndex + Number(isValue));
      if (isValue) map.set(key, this.#plain(part, shape.item));
      else key = this.#newKey(map, part, shape.key);
    });
    return map;
  }

  #set(nodes: Value[][], element: Type): unknown {
    const set = new Set<unknown>();
    this.view.later(nodes.length, (index) => {
      this.view.enter(index);
      set.add(this.#newKey(set, this.view.at(nodes[index], 1), element));
    });
    return set;
  }

  #newKey(collection: { has(key: unknown): boolean }, value: Value, type: Type): unknown {
    const key = this.#plain(value, type);
    return collection.has(key) ? this.view.fail("invalid", "this key occurs twice") : key;
  }
}

const ORDINARY = { enumerable: true, writable: true, configurable: true };

function floatsOf(value: Value): number[] | undefined {
  const isFlat = typeof value === "object" && "type" in value && value.type === "floats";
  return isFlat ? value.values : undefined;
}

function flatSource(floats: number[]): Source {
  return (index) => ({ type: "float", value: floats[index] });
}
