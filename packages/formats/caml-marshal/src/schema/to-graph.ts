import type { Float, Value } from "../model.js";
import { PlainView } from "./plain-view.js";
import { blockOf, FORWARD_TAG } from "./tags.js";
import { inlineFieldsOf, isFloat, isNullable } from "./type.js";
import type { Field, ShapeOf, Type } from "./type.js";
import { Memo } from "./walk.js";
import { fillTable, fillTree, type Entry } from "./write-collections.js";
import { leafOf } from "./write-leaves.js";

/**
 * Strings and bigints have no identity in JavaScript, so what was shared cannot be told from what is
 * equal. Equal ones from this many bytes on are written once, which keeps the output in proportion.
 */
const SHARED_LENGTH = 64;
const SHARED_MAGNITUDE = 2n ** BigInt(8 * SHARED_LENGTH);

function isShareable(plain: unknown): boolean {
  if (typeof plain === "string") return plain.length >= SHARED_LENGTH;
  if (typeof plain === "bigint") return plain >= SHARED_MAGNITUDE || plain <= -SHARED_MAGNITUDE;
  return typeof plain === "object" && plain !== null;
}

/** Makes the value that OCaml would have in memory for a plain one. */
export class GraphBuilder {
  readonly #view = new PlainView();
  readonly #memo = new Memo<Type, unknown, Value>();
  /** What waits until every value is whole, such as hashing keys. An inner collection comes first. */
  readonly #lastSteps: (() => void)[] = [];

  build(plain: unknown, type: Type): Value {
    const value = this.#value(plain, type);
    this.#view.run();
    for (const step of this.#lastSteps) step();
    return value;
  }

  #value(plain: unknown, type: Type): Value {
    const { shape } = type;
    // The block of `Some` has no object of its own, so nothing says that it was shared.
    const isOwn = shape.kind !== "option" || isNullable(shape.item);
    if (!isOwn || !isShareable(plain)) return this.#make(plain, type);
    return this.#memo.get(type, plain, () => this.#make(plain, type));
  }

  #make(plain: unknown, type: Type): Value {
    const view = this.#view;
    const { shape } = type;
    switch (shape.kind) {
      case "tuple":
        return this.#fields(view.array(plain, type, shape.items.length), (at) => shape.items[at]);
      case "record":
        return shape.isFlat
          ? this.#floats(view.record(plain, shape.fields, type), (at) => shape.fields[at])
          : this.#record(plain, shape.fields, type);
      case "variant":
        return this.#variant(plain, type, shape);
      case "polymorphic":
        return this.#polymorphic(plain, type, shape);
      case "unboxed":
        return this.#unboxed(plain, type, shape);
      case "option":
        return plain === null ? 0 : this.#some(plain, type, shape.item);
      case "lazy": {
        // OCaml keeps the box around a result that would be taken for a float or for a lazy value.
        const value = this.#value(plain, shape.item);
        return isFloatValue(value) || isLazy(shape.item) ? blockOf(FORWARD_TAG, [value]) : value;
      }
      case "array":
        return this.#array(view.array(plain, type), shape.item);
      case "list":
        return this.#cells(view.array(plain, type), shape.item).at(0) ?? 0;
      case "queue":
      case "stack": {
        const cells = this.#cells(view.array(plain, type), shape.item);
        const [first, last] = [cells.at(0) ?? 0, cells.at(-1) ?? 0];
        return shape.kind === "queue" ? [cells.length, first, last] : [first, cells.length];
      }
      case "hashtbl":
        return this.#table(plain, type, shape);
      case "map":
      case "set":
        return this.#tree(plain, type, shape);
      default:
        return leafOf(view, plain, type);
    }
  }

  #fields(items: unknown[], typeAt: (index: number) => Type): Value[] {
    const fields = new Array<Value>(items.length);
    this.#view.later(items.length, (index) => {
      this.#view.enter(index);
      fields[index] = this.#value(items[index], typeAt(index));
    });
    return fields;
  }

  #some(plain: unknown, type: Type, item: Type): Value[] {
    const view = this.#view;
    if (plain === undefined) view.mismatch(plain, type, "null for None");
    if (isNullable(item)) return this.#fields(view.args(plain, "Some", 1, type), () => item);
    const fields: Value[] = [0];
    view.later(1, () => (fields[0] = this.#value(plain, item)));
    return fields;
  }

  #record(plain: unknown, declared: Field[], type: Type): Value[] {
    const items = this.#view.record(plain, declared, type);
    const fields = new Array<Value>(items.length);
    this.#view.later(items.length, (index) => {
      this.#view.enter(declared[index].name);
      fields[index] = this.#value(items[index], declared[index].type);
    });
    return fields;
  }

  #floats(items: unknown[], fieldAt: (index: number) => { name?: string; type: Type }): Value {
    const values: number[] = [];
    this.#view.later(items.length, (index) => {
      const { name = index, type } = fieldAt(index);
      this.#view.enter(name);
      const value = this.#value(items[index], type);
      if (!isFloatValue(value))
        this.#view.fail("an array that starts with a float has only floats");
      values.push((value as Float).value);
    });
    return { type: "floats", values };
  }

  /** It is the values, and not their type, that make OCaml store an array flat. */
  #array(items: unknown[], type: Type): Value {
    const isFlat = isFloat(type) || (type.shape.kind === "any" && isFloatValue(items[0]));
    if (isFlat && items.length > 0) return this.#floats(items, () => ({ type }));
    return this.#fields(items, () => type);
  }

  #cells(items: unknown[], type: Type): Value[][] {
    const cells = Array.from(items, (): Value[] => [0, 0]);
    for (let index = 1; index < cells.length; index++) cells[index - 1][1] = cells[index];
    this.#view.later(cells.length, (index) => {
      this.#view.enter(index);
      cells[index][0] = this.#value(items[index], type);
    });
    return cells;
  }

  #variant(plain: unknown, type: Type, { constants, constructors }: ShapeOf<"variant">): Value {
    const view = this.#view;
    const tagOf = (name: string): number => constructors.findIndex((entry) => entry.name === name);
    const isKnown = (name: string): boolean => constants.includes(name) || tagOf(name) >= 0;
    const name = view.constructorName(plain, isKnown, type);
    const tag = tagOf(name);
    const args = view.args(plain, name, tag < 0 ? 0 : constructors[tag].args.length, type);
    if (tag < 0) return constants.indexOf(name);
    const constructor = constructors[tag];
    if (!constructor.isInline)
      return blockOf(
        tag,
        this.#fields(args, (at) => constructor.args[at]),
      );
    view.enter(0);
    return blockOf(tag, this.#record(args[0], inlineFieldsOf(constructor), constructor.args[0]));
  }

  #polymorphic(plain: unknown, type: Type, { cases }: ShapeOf<"polymorphic">): Value {
    const view = this.#view;
    const indexOf = (name: string): number => cases.findIndex((entry) => entry.name === name);
    const name = view.constructorName(plain, (word) => indexOf(word) >= 0, type);
    const { hash, argument } = cases[indexOf(name)];
    const args = view.args(plain, name, argument ? 1 : 0, type);
    if (!argument) return hash;
    const fields: Value[] = [hash];
    view.enter(0);
    view.later(1, () => fields.push(this.#value(args[0], argument)));
    return fields;
  }

  #unboxed(plain: unknown, type: Type, { name, isRecord, item }: ShapeOf<"unboxed">): Value {
    const view = this.#view;
    const [content] = isRecord
      ? view.record(plain, [{ name, type: item }], type)
      : view.args(plain, name, 1, type);
    view.enter(isRecord ? name : 0);
    return this.#value(content, item);
  }

  #table(plain: unknown, type: Type, shape: ShapeOf<"hashtbl">): Value {
    const view = this.#view;
    const pairs = view.entries(plain, type);
    const hash = shape.hash ?? (pairs.length === 0 ? "structural" : this.#lacks("hash", type));
    const table: Value[] = [];
    this.#entries(pairs, shape.key, shape.item, (entries) =>
      fillTable(view, table, entries, hash, shape.keepsShadowed || shape.hasOwnEquality),
    );
    return table;
  }

  #tree(plain: unknown, type: Type, shape: ShapeOf<"map" | "set">): Value {
    const view = this.#view;
    const isMap = shape.kind === "map";
    const rows = isMap
      ? view.entries(plain, type)
      : Array.from(view.elements(plain, type), (key) => [key]);
    if (rows.length === 0) return 0;
    const order = shape.order ?? (rows.length === 1 ? "structural" : this.#lacks("compare", type));
    const root: Value[] = [];
    this.#entries(rows, shape.key, isMap ? shape.item : undefined, (entries) =>
      fillTree(view, root, entries, order),
    );
    return root;
  }

  #lacks(what: "hash" | "compare", type: Type): never {
    const reason = `OCaml would not find the keys of this ${type.name}`;
    return this.#view.fail(
      `${reason}, whose functor's ${what} is unknown; give it as the option "${what}"`,
    );
  }

  /** Converts each key and each value, and has `finish` called once everything is whole. */
  #entries(
    rows: unknown[][],
    key: Type,
    item: Type | undefined,
    finish: (entries: Entry[]) => void,
  ): void {
    const view = this.#view;
    const { place } = view;
    const entries = rows.map(([plainKey], index): Entry => ({ index, plainKey, fields: [] }));
    view.later(1, () =>
      this.#lastSteps.push(() => {
        view.place = place;
        finish(entries);
      }),
    );
    const types = item ? [key, item] : [key];
    view.later(types.length * rows.length, (step) => {
      const [index, part] = [Math.floor(step / types.length), step % types.length];
      view.enter(index);
      if (item) view.enter(part === 0 ? "key" : "value");
      entries[index].fields.push(this.#value(rows[index][part], types[part]));
    });
  }
}

function isFloatValue(value: unknown): boolean {
  return (value as { type?: unknown } | null | undefined)?.type === "float";
}

function isLazy({ shape }: Type): boolean {
  return shape.kind === "unboxed" ? isLazy(shape.item) : shape.kind === "lazy";
}
