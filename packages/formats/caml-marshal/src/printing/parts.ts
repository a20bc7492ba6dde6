import type { Tensor } from "../schema/bigarrays.js";
import type { Elements } from "../bigarray.js";
import { isNullable, tupleOf, Type, type ShapeOf, type Tagged } from "../schema/type.js";

/** A plain value and its type. */
export type Part = [plain: unknown, type: Type];

/** What a plain value is made of, as both printers need it. A sequence's items are made when they are asked for. */
export type Structure =
  | { form: "leaf" }
  | { form: "record"; names: string[]; at: (index: number) => Part }
  | { form: "tuple" | "list" | "array"; length: number; at: (index: number) => Part }
  | { form: "constructor"; name: string; args: Part[] }
  /** Has the plain value of its content, but OCaml shows a word before that. */
  | { form: "wrapper"; name: string; content: Part };

const LEAF: Structure = { form: "leaf" };
const INT = /* @__PURE__ */ new Type("int", { kind: "int", isTotal: true });
const FLOAT = /* @__PURE__ */ new Type("float", { kind: "float" });

function sequence(form: "list" | "array", items: ArrayLike<unknown>, type: Type): Structure {
  return { form, length: items.length, at: (index) => [items[index], type] };
}

function constructed(plain: unknown, typesOf: (name: string) => Type[]): Structure {
  if (typeof plain === "string") return { form: "constructor", name: plain, args: [] };
  const { tag, args } = plain as Tagged;
  return { form: "constructor", name: tag, args: typesOf(tag).map((type, at) => [args[at], type]) };
}

export function structureOf([plain, { shape }]: Part): Structure {
  const field = (name: string): unknown => (plain as Record<string, unknown>)[name];
  switch (shape.kind) {
    case "tuple":
      return {
        form: "tuple",
        length: shape.items.length,
        at: (at) => [(plain as unknown[])[at], shape.items[at]],
      };
    case "record": {
      const names = shape.fields.map(({ name }) => name);
      return { form: "record", names, at: (at) => [field(names[at]), shape.fields[at].type] };
    }
    case "variant":
      return constructed(
        plain,
        (tag) => shape.constructors.find(({ name }) => name === tag)?.args ?? [],
      );
    case "polymorphic":
      return constructed(plain, (tag) =>
        shape.cases.flatMap(({ name, argument }) => (name === tag && argument) || []),
      );
    case "unboxed":
      if (!shape.isRecord) return constructed(plain, () => [shape.item]);
      return { form: "record", names: [shape.name], at: () => [field(shape.name), shape.item] };
    case "option":
      if (plain === null) return LEAF;
      if (isNullable(shape.item)) return constructed(plain, () => [shape.item]);
      return { form: "wrapper", name: "Some", content: [plain, shape.item] };
    case "lazy":
      return { form: "wrapper", name: "lazy", content: [plain, shape.item] };
    case "array":
      return sequence("array", plain as unknown[], shape.item);
    case "list":
    case "queue":
    case "stack":
      return sequence("list", plain as unknown[], shape.item);
    case "set":
      return sequence("list", [...(plain as Iterable<unknown>)], shape.key);
    case "hashtbl":
    case "map":
      return sequence("list", [...(plain as Iterable<unknown>)], tupleOf([shape.key, shape.item]));
    case "bigarray":
      return bigarray(plain, shape);
    default:
      return LEAF;
  }
}

function bigarray(plain: unknown, shape: ShapeOf<"bigarray">): Structure {
  if (shape.rank === 1)
    return sequence(
      "array",
      plain as Elements,
      /^(float|complex)(32|64)/.test(shape.element) ? FLOAT : INT,
    );
  const { dimensions, data } = plain as Tensor;
  const parts: Part[] = [
    [dimensions, new Type("", { kind: "array", item: INT })],
    [data, new Type("", { ...shape, rank: 1 })],
  ];
  return { form: "record", names: ["dimensions", "data"], at: (index) => parts[index] };
}
