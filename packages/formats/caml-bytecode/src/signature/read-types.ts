import { fieldsOf, type Value } from "@vm/caml-marshal";
import { tagOf, type RecordReader } from "../records.js";
import type { Dialect } from "./dialect.js";
import { ROW_SUFFIX } from "./outline.js";
import { simplify } from "./simplify.js";
import type { Identifier, Instance, Label, ObjectType, Path, Tag, Type } from "./types.js";

/** The constructors of the compiler's `type_desc` that have arguments, in the order of their tags. */
const SHAPES = [
  ...(["variable", "arrow", "tuple", "named", "object", "method", "link"] as const),
  ...(["copy in progress", "variant", "universal", "forall", "package"] as const),
];

/** A type in the compiler's form. */
interface Node {
  value: Value;
  /** `nil` ends the methods of a closed object, and the row of a closed variant. */
  shape: (typeof SHAPES)[number] | "nil";
  fields: Value[];
}

const GLOBAL_IDENTIFIER = 2;
const NO_LINK = 1;

/** Reads type expressions and paths. What is one value in the file becomes one object. */
export class TypeReader {
  readonly #known = new Map<Value, Type>();

  constructor(
    private readonly reader: RecordReader,
    private readonly dialect: Dialect,
  ) {}

  identifier(value: Value): Identifier {
    const [text, stamp = 0] = this.reader.fields(value, 1, "an identifier");
    if (typeof stamp !== "number") this.reader.expected("the stamp of an identifier");
    const [name, tag] = [this.reader.text(text), tagOf(value)];
    return { name, key: `${tag} ${stamp} ${name}`, isGlobal: tag >= GLOBAL_IDENTIFIER };
  }

  path(value: Value): Path {
    return this.reader.nested((): Path => {
      const tag = tagOf(value);
      const [first, second] = this.reader.fields(value, tag === 0 ? 1 : 2, "a path");
      if (tag === 0) return { kind: "identifier", id: this.identifier(first) };
      if (tag === 1)
        return { kind: "member", parent: this.path(first), name: this.reader.text(second) };
      if (tag !== 2) this.reader.expected("a path");
      return { kind: "application", functor: this.path(first), argument: this.path(second) };
    });
  }

  instance(path: Value, args: Value): Instance {
    return { path: this.path(path), args: this.types(args) };
  }

  label(value: Value): Label | undefined {
    return this.reader.option(value, (name) => ({
      name: this.reader.text(name),
      isOptional: tagOf(value) === 1,
    }));
  }

  types(list: Value): Type[] {
    return this.reader.list(list, (item) => this.type(item));
  }

  type(value: Value): Type {
    const node = this.#follow(value);
    const known = this.#known.get(node.value);
    if (known) return known;
    // It is made known before it is filled, since its parts may lead back to it.
    const type = {} as Type;
    this.#known.set(node.value, type);
    Object.assign(
      type,
      this.reader.nested(() => this.#read(node)),
    );
    return type;
  }

  /** Ends the reading with what can only be done to types that are whole. */
  finish(): void {
    for (const type of this.#known.values()) simplify(type, this.reader);
  }

  /** Passes the links that unification leaves, and any quantifier that binds nothing. */
  #follow(value: Value): Node {
    for (;;) {
      this.reader.spend(1);
      const [description] = this.reader.fields(value, 3, "a type");
      if (description === 0) return { value, shape: "nil", fields: [] };
      const fields = this.reader.fields(description, 1, "a type");
      const shape = SHAPES.at(tagOf(description)) ?? this.reader.expected("a type");
      if (shape !== "link" && (shape !== "forall" || fields[1] !== 0))
        return { value, shape, fields };
      value = fields[0];
    }
  }

  #read(node: Node): Type {
    const [first, second, third] = node.fields;
    switch (node.shape) {
      case "variable":
      case "universal":
        return { kind: "variable", name: this.reader.option(first, (x) => this.reader.text(x)) };
      case "arrow":
        return {
          kind: "arrow",
          label: this.label(first),
          from: this.type(second),
          to: this.type(third),
        };
      case "tuple":
        return { kind: "tuple", items: this.types(first) };
      case "named":
        return { kind: "named", ...this.instance(first, second) };
      case "object":
        return this.#readObject(first, this.reader.fields(second, 1, "an object's name")[0]);
      case "method":
      case "nil":
        return this.#readObject(node.value, 0);
      case "variant":
        return this.#readVariant(first);
      case "forall":
        return { kind: "forall", variables: this.types(second), body: this.type(first) };
      case "package":
        return { kind: "package", path: this.path(first), constraints: this.#constraints(node) };
      case "link":
      case "copy in progress":
        return this.reader.expected("a type");
    }
  }

  #readObject(chain: Value, name: Value): Type {
    const methods: ObjectType["methods"] = [];
    let rest = this.#follow(chain);
    for (; rest.shape === "method"; rest = this.#follow(rest.fields[3])) {
      const [label, kind, type] = rest.fields;
      const presence = this.#presence(kind);
      if (presence === "absent") continue;
      const isPrivate = presence === "private";
      methods.push({ name: this.reader.text(label), type: this.type(type), isPrivate });
    }
    const owner = this.#ownerOfRow(rest);
    if (owner) return owner;
    const row = rest.shape === "nil" ? undefined : this.type(rest.value);
    const object: ObjectType = { kind: "object", methods: methods.sort(byName), row };
    if (name === 0) return object;

    // The class's first argument is the row that the type had when it was named.
    const [path, list] = this.reader.fields(fieldsOf(name)?.at(0), 2, "a class and its arguments");
    const [namedRow, args] = this.reader.fields(list, 2, "a class's row");
    const { shape } = this.#follow(namedRow);
    if (shape === "nil") return { kind: "named", ...this.instance(path, args) };
    const isUnchanged = shape === "variable" || shape === "universal";
    return isUnchanged ? { ...object, abbreviation: this.instance(path, args) } : object;
  }

  #presence(kind: Value): "public" | "private" | "absent" {
    const { reader, dialect } = this;
    while (typeof kind === "object") {
      reader.spend(1);
      const [link] = reader.fields(kind, 1, "the kind of a method");
      const next = dialect.hasAbstractTypeNodes
        ? link
        : reader.option(reader.fields(link, 1, "a reference")[0], (linked) => linked);
      if (next === undefined) return "private";
      kind = next;
    }
    return dialect.hasAbstractTypeNodes
      ? reader.choice(kind, ["private", "public", "absent"])
      : reader.choice(kind, ["public", "absent"]);
  }

  /** A row may go on in another, which then says whether it is closed and what it is called. */
  #readVariant(description: Value): Type {
    const { reader } = this;
    const shift = this.dialect.hasAbstractTypeNodes ? 0 : 1;
    const tags: Tag[] = [];
    for (;;) {
      const fields = reader.fields(description, 5 + shift, "the row of a variant");
      for (const tag of reader.list(fields[0], (pair) => this.#readTag(pair)))
        if (tag) tags.push(tag);
      const rest = this.#follow(fields[1]);
      if (rest.shape === "variant") {
        description = rest.fields[0];
        continue;
      }
      const isClosed = reader.flag(fields[2 + shift]);
      const isSettled = isClosed && tags.every(({ isRequired }) => isRequired);
      return (
        this.#ownerOfRow(rest) ?? {
          kind: "variant",
          tags: tags.sort(byName),
          isClosed,
          row: isSettled ? undefined : this.type(rest.value),
          abbreviation: reader.option(fields[4 + shift], (pair) => {
            const [path, args] = reader.fields(pair, 2, "the name of a row");
            return this.instance(path, args);
          }),
        }
      );
    }
  }

  /** Undefined for a tag that is known to be absent. */
  #readTag(pair: Value): Tag | undefined {
    const { reader } = this;
    const [label, first] = reader.fields(pair, 2, "a tag");
    const name = reader.text(label);
    const args: Type[] = [];
    // A tag that may be absent leads on to what unification has made of it.
    for (let field = first; field !== 0; reader.spend(1)) {
      if (Array.isArray(field)) {
        const own = reader.option(field[0], (type) => [args.at(0) ?? this.type(type)]);
        return { name, isRequired: true, isConstant: !own, args: own ?? [] };
      }
      const [isConstant, types, , cell] = reader.fields(field, 4, "a tag that may be absent");
      for (const type of this.types(types)) args.push(type);
      const next = this.#linkIn(reader.fields(cell, 1, "a reference")[0]);
      if (next !== undefined) field = next;
      else return { name, isRequired: false, isConstant: reader.flag(isConstant), args };
    }
    return undefined;
  }

  #linkIn(content: Value): Value | undefined {
    if (!this.dialect.hasAbstractTypeNodes) return this.reader.option(content, (link) => link);
    return content === NO_LINK ? undefined : content;
  }

  /** A type whose row is that of another module's private type `M.t` is printed as `M.t`. */
  #ownerOfRow({ shape, fields }: Node): Type | undefined {
    if (shape !== "named") return undefined;
    const path = this.path(fields[0]);
    if (path.kind !== "member" || !path.name.endsWith(ROW_SUFFIX)) return undefined;
    const name = path.name.slice(0, -ROW_SUFFIX.length);
    return { kind: "named", path: { ...path, name }, args: this.types(fields[1]) };
  }

  #constraints({ fields: [, list, types] }: Node): [string, Type][] {
    const { reader } = this;
    if (this.dialect.hasVariantRepresentation) {
      return reader.list(list, (pair) => {
        const [name, type] = reader.fields(pair, 2, "a package's constraint");
        return [this.#dottedName(name), this.type(type)];
      });
    }
    const names = reader.list(list, (name) => this.#dottedName(name));
    const all = this.types(types);
    if (all.length !== names.length) reader.expected("a type for each of a package's constraints");
    return names.map((name, index) => [name, all[index]]);
  }

  #dottedName(value: Value): string {
    const [first, second] = this.reader.fields(value, 1, "a name");
    if (Array.isArray(value)) return this.reader.text(first);
    return this.reader.nested(() => `${this.#dottedName(first)}.${this.reader.text(second)}`);
  }
}

function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : a.name > b.name ? 1 : 0;
}
