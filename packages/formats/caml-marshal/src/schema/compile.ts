import type { CustomCodec } from "../model.js";
import { headOf, type Read } from "./cursor.js";
import { COLLECTIONS } from "./direct-collections.js";
import { NODE_SIZES } from "./layouts.js";
import { inlineFieldsOf, isFloat, isNullable, partsOf } from "./type.js";
import type { Field, ShapeOf, Type } from "./type.js";

// A type becomes one function, so that each record is made by an object literal of its own. That is
// several times as fast as setting its fields by name. Of a schema, only names enter the code, and
// only through `quote`. The cursor is `c`, and the type with the number 3 is `t3`, read by `read3`.

/**
 * The reader of the first type, which leads to no others than these. Undefined where the host
 * forbids `new Function`, as a page's Content Security Policy may.
 */
export function compile(types: Type[], codecs: readonly CustomCodec[]): Read | undefined {
  const compiler = new Compiler(types);
  const functions = types.map(
    (type, number) =>
      `const t${number} = types[${number}];\nfunction read${number}(c) {\n${compiler.bodyOf(type)}\n}`,
  );
  const source = `"use strict";\n${functions.join("\n")}\nreturn read0;`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    const link = new Function("types", "codecs", "collections", source) as (
      ...args: unknown[]
    ) => Read;
    return link(types, codecs, COLLECTIONS);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

function quote(name: string): string {
  return JSON.stringify(name);
}

function tagged(name: string, args: string[]): string {
  return `{ tag: ${quote(name)}, args: [${args.join(", ")}] }`;
}

/** A computed key makes a field even of `__proto__`, where a plain one would set the prototype. */
function record(fields: Field[], read: (type: Type) => string): string {
  const key = (name: string): string => (name === "__proto__" ? `[${quote(name)}]` : quote(name));
  return `{ ${fields.map(({ name, type }) => `${key(name)}: ${read(type)}`).join(", ")} }`;
}

/** The expression for an element of a flat array or record, which may be in unboxed types. */
function flat({ shape }: Type): string {
  return shape.kind === "unboxed" ? unboxed(shape, flat) : "c.flatFloat()";
}

function unboxed({ name, isRecord, item }: ShapeOf<"unboxed">, read: typeof flat): string {
  return isRecord ? record([{ name, type: item }], read) : tagged(name, [read(item)]);
}

/** A short list is made by a literal, since `push` would reserve several times its size. */
function listBody(self: string, readItem: string): string {
  const firsts = ["first", "second", "third", "fourth"];
  const steps = firsts.map((name, index) => {
    const items = `[${firsts.slice(0, index + 1).join(", ")}]`;
    return `const ${name} = ${readItem};
      if (c.isNil()) return c.keepList(number, ${self}, ${items});
      if (!c.nextCell()) return c.withSharedTail(number, ${self}, ${items});`;
  });
  return `if (c.isNil()) return [];
    if (!c.open(${NODE_SIZES.cell})) return c.shared(${self});
    const number = c.objects - 1;
    ${steps.join("\n")}
    const items = [${firsts.join(", ")}];
    do {
      items.push(${readItem});
      if (c.isNil()) return c.keepList(number, ${self}, items);
    } while (c.nextCell());
    return c.withSharedTail(number, ${self}, items);`;
}

class Compiler {
  readonly #numbers: Map<Type, number>;

  constructor(types: Type[]) {
    this.#numbers = new Map(types.map((type, number) => [type, number]));
  }

  bodyOf(type: Type): string {
    const { shape } = type;
    const self = this.#nameOf("t", type);
    const shared = `c.shared(${self})`;
    // The number is taken before the fields are read, since arguments are evaluated in order.
    const kept = (value: string): string => `c.keep(c.objects - 1, ${self}, ${value})`;
    const block = (size: number, value: string): string =>
      `return c.open(${size}) ? ${kept(value)} : ${shared};`;
    switch (shape.kind) {
      case "tuple":
        return block(shape.items.length, `[${shape.items.map(this.#read).join(", ")}]`);
      case "record":
        if (!shape.isFlat) return block(shape.fields.length, record(shape.fields, this.#read));
        return `const count = c.floats();
          if (count < 0) return ${shared};
          return count === ${shape.fields.length} ? ${kept(record(shape.fields, flat))} : c.giveUp();`;
      case "option": {
        const item = this.#read(shape.item);
        const some = isNullable(shape.item) ? tagged("Some", [item]) : item;
        return `if (c.isNil()) return null;\n${block(1, some)}`;
      }
      case "variant": {
        const constants = shape.constants.map((name, tag) => `case ${tag}: return ${quote(name)};`);
        const blocks = shape.constructors.map((constructor, tag) => {
          const { name, args, isInline } = constructor;
          const fields = isInline ? inlineFieldsOf(constructor) : undefined;
          const values = fields ? [record(fields, this.#read)] : args.map(this.#read);
          return `case ${headOf(tag, (fields ?? args).length)}: return ${kept(tagged(name, values))};`;
        });
        return `if (c.isInteger()) ${choose("c.int()", constants)}
          ${choose("c.block()", [...blocks, `case -1: return ${shared};`])}`;
      }
      case "polymorphic": {
        const [constants, blocks]: string[][] = [[], []];
        for (const { name, hash, argument } of shape.cases) {
          const value = argument ? kept(tagged(name, [this.#read(argument)])) : quote(name);
          (argument ? blocks : constants).push(`case ${hash}: return ${value};`);
        }
        return `if (c.isInteger()) ${choose("c.int()", constants)}
          if (!c.open(2)) return ${shared};
          ${choose("c.int()", blocks)}`;
      }
      case "list":
        return listBody(self, this.#read(shape.item));
      case "array":
        return `if (c.isEmptyArray()) return [];
          const count = ${isFloat(shape.item) ? "c.floats()" : "c.array()"};
          if (count < 0) return ${shared};
          const number = c.objects - 1;
          const items = new Array(count);
          for (let at = 0; at < count; at++)
            items[at] = ${isFloat(shape.item) ? flat(shape.item) : this.#read(shape.item)};
          return c.keep(number, ${self}, items);`;
      case "unboxed":
        return `return ${unboxed(shape, this.#read)};`;
      case "lazy":
        return `return ${this.#read(shape.item)};`;
      default:
        return `return ${this.#callFor(type) ?? "c.giveUp()"};`;
    }
  }

  readonly #read = (type: Type): string =>
    this.#callFor(type) ?? `${this.#nameOf("read", type)}(c)`;

  /** The expression for a type that the cursor reads by itself. */
  #callFor(type: Type): string | undefined {
    const { shape } = type;
    const self = this.#nameOf("t", type);
    switch (shape.kind) {
      case "int":
        return shape.isTotal ? "c.int63()" : "c.int()";
      case "bool":
        return "c.below(2) === 1";
      case "char":
        return "String.fromCharCode(c.below(256))";
      case "unit":
        return "(c.below(1), null)";
      case "float":
        return `c.float(${self})`;
      case "string":
        return `c.string(${self}, ${String(shape.isTotal)})`;
      case "bytes":
        return `c.rawBytes(${self})`;
      case "zarith":
        return `(c.isInteger() ? BigInt(c.int63()) : c.custom(${self}, codecs))`;
      case "int32":
      case "int64":
      case "nativeint":
      case "bigarray":
      case "custom":
        return `c.custom(${self}, codecs)`;
      case "queue":
      case "stack":
      case "hashtbl":
      case "map":
      case "set": {
        if (shape.kind === "hashtbl" && shape.keepsShadowed) return undefined;
        const readers = partsOf(type).map((part) => this.#nameOf("read", part));
        return `collections.${shape.kind}(c, ${self}, ${readers.join(", ")})`;
      }
      default:
        return undefined;
    }
  }

  #nameOf(prefix: "t" | "read", type: Type): string {
    return `${prefix}${this.#numbers.get(type) ?? ""}`;
  }
}

function choose(subject: string, cases: string[]): string {
  return `switch (${subject}) {\n${cases.join("\n")}\ndefault: return c.giveUp();\n}`;
}
