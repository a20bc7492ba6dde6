import { countOf, Diagnostics, type Range, type Source } from "@vm/asm";
import { hashOfVariant } from "../schema/hash.js";
import { LAST_CONSTRUCTOR_TAG } from "../schema/tags.js";
import { applied, tupleOf, Type } from "../schema/type.js";
import type { Case, Constructor, Field, Shape } from "../schema/type.js";
import { isFlat } from "./flat-records.js";
import { nameOf } from "./modules.js";
import { qualifierIn, unsealed, type Declared, type Definition, type Scope } from "./scope.js";
import type { FieldDeclaration, NamedType } from "./syntax.js";
import type { Row, TypeExpression } from "./syntax.js";
import { MAX_DEPTH } from "./token-stream.js";

/** A type that uses itself with other parameters leads to types without end. */
const MAX_TYPES = 50_000;

/** The text that a type expression is in, and the types that its variables stand for. */
export interface Context extends Pick<Declared, "source" | "targets" | "scope"> {
  variables: ReadonlyMap<string, Type>;
  /** In a GADT's constructor a variable may be one that nothing outside determines. */
  hasExistentials?: true;
}

/** Makes the types that an expression leads to. A declaration that it does not lead to may mean anything. */
export class Instantiator {
  readonly #any = new Type("_", { kind: "any" });
  readonly #diagnostics = new Map<Source, Diagnostics>();
  readonly #reported = new Set<Range>();
  /** Equal types are one object, by their numbered parts. That also ties each recursion. */
  readonly #made = new Map<string, Type>();
  readonly #numbers = new Map<object, number>();
  /** The types whose shapes are put off, with their places. */
  readonly #unshaped: [Type, Context, Range][] = [];
  #depth = 0;

  constructor(
    /** The names that the whole type's own text can use. */
    private readonly outermost: Scope,
    private readonly suppliedType: (name: string) => Type | undefined,
  ) {}

  /** Throws a `SourceError` with all that is wrong in the first source that has an error. */
  run(expression: TypeExpression, context: Context): Type {
    const root = this.#type(expression, context);
    // Finding a shape adds to the list, and the loop takes those too.
    for (const [type, ...place] of this.#unshaped) this.#checkWrapping(type, ...place);
    for (const diagnostics of this.#diagnostics.values()) diagnostics.finish();
    return root;
  }

  #type(expression: TypeExpression, context: Context): Type {
    const { range } = expression;
    if (++this.#depth > MAX_DEPTH) {
      const reason = `this type is cyclic, or nests more than ${MAX_DEPTH} deep`;
      this.#diagnosticsOf(context).fatal(range, reason);
    }
    if (Math.max(this.#made.size, this.#unshaped.length) > MAX_TYPES) {
      const reason = `this leads to more than ${MAX_TYPES} types; does one use itself with other parameters?`;
      this.#diagnosticsOf(context).fatal(range, reason);
    }
    const type = this.#make(expression, context);
    this.#depth--;
    return type;
  }

  #make(expression: TypeExpression, context: Context): Type {
    const { range } = expression;
    switch (expression.kind) {
      case "named":
        return this.#named(expression, context);
      case "tuple": {
        const items = expression.items.map((item) => this.#type(item, context));
        return this.#once(items, () => tupleOf(items));
      }
      case "variable": {
        const type = context.variables.get(expression.name);
        if (type ?? context.hasExistentials) return type ?? this.#any;
        return this.#error(context, range, `'${expression.name} stands for no type here`);
      }
      case "wildcard":
        return this.#any;
      case "polymorphic":
        return this.#later(textOf(context, range), context, range, () =>
          this.#polymorphic(expression.rows, context),
        );
      case "alias": {
        const variables = new Map(context.variables);
        const shape = (): Shape => this.#type(expression.type, { ...context, variables }).shape;
        const type = this.#later(textOf(context, range), context, range, shape);
        variables.set(expression.name, type);
        return type;
      }
      case "unsupported":
        return this.#error(context, range, `${expression.what} has no plain value; ${USE_UNTYPED}`);
    }
  }

  #named(use: NamedType, context: Context): Type {
    const definition = context.targets.get(use)?.();
    const written = use.module ? `${nameOf(use.module)}.${use.name}` : use.name;
    const supplied = this.suppliedType(definition?.name ?? written);
    if (supplied) return supplied;
    if (!definition) return this.#unknown(use, written, context);
    const args = use.args.map((argument) => this.#type(argument, context));
    return this.#apply(definition, args, context, use.range);
  }

  #unknown(use: NamedType, written: string, context: Context): Type {
    if (this.#reported.has(use.range)) return this.#any;
    const { types, modules } = context.scope.flatten();
    const known = [...types.keys()];
    for (const [prefix, module] of modules)
      for (const name of module.types.keys()) known.push(`${prefix}.${name}`);
    const others = known.filter((name) => name !== written);
    const guess =
      this.#diagnosticsOf(context).suggest(written, others) ??
      others.findLast((name) => written !== "t" && name.endsWith(`.${written}`));
    const owner = written.split(/[.(]/)[0];
    const isMissing = use.module !== undefined && !modules.has(owner);
    const fallback = isMissing ? `; give the source of ${owner} first` : "";
    const advice = guess ? `; did you mean "${guess}"?` : fallback;
    return this.#error(context, use.range, `unknown type "${written}"${advice}`);
  }

  /** `context` and `range` are those of the use. */
  #apply(named: Definition, args: Type[], context: Context, range: Range): Type {
    const definition = unsealed(named);
    const { name } = definition;
    const arity =
      definition.kind === "primitive" ? definition.arity : definition.declaration.parameters.length;
    if (args.length !== arity)
      return this.#error(
        context,
        range,
        `${name} takes ${countOf(arity, "parameter")}, not ${args.length}`,
      );
    return this.#once([definition, ...args], () => {
      if (definition.kind === "declared") return this.#declared(definition, args, context, range);
      const made = definition.make(
        args,
        (key) => this.suppliedType(key.name) ?? this.#apply(key, [], context, range),
      );
      return typeof made === "string" ? this.#error(context, range, made) : made;
    });
  }

  #declared(definition: Declared, args: Type[], user: Context, use: Range): Type {
    const { declaration, source, targets, scope } = definition;
    const { parameters, manifest, fields, constructors, isExtensible, range } = declaration;
    const variables = new Map(parameters.map((parameter, index) => [parameter, args[index]]));
    const context: Context = { source, targets, scope, variables };
    const name = applied(definition.name, args);
    if (fields ?? constructors) {
      const type: Type = this.#later(name, context, range, () =>
        fields
          ? this.#record(definition, fields, context)
          : this.#variant(definition, type, args, context),
      );
      type.qualifier = qualifierIn(this.outermost, definition);
      return type;
    }
    if (manifest?.kind === "polymorphic")
      return this.#later(name, context, range, () => this.#polymorphic(manifest.rows, context));
    if (manifest) return this.#type(manifest, context);
    const reason = isExtensible
      ? `${definition.name} is extensible, and has no plain value; ${USE_UNTYPED}`
      : `${definition.name} is abstract; give the source that defines it`;
    return this.#error(user, use, reason);
  }

  #record(definition: Declared, declared: FieldDeclaration[], context: Context): Shape {
    const { isUnboxed, range } = definition.declaration;
    const fields = this.#fields(declared, context);
    if (isUnboxed) return this.#unboxedRecord(fields, context, range);
    const flat = isFlat(definition, (name) => this.suppliedType(name));
    if (flat === undefined) {
      const reason =
        "this may be stored as flat floats, which a cycle or a signature that is unknown leaves open";
      this.#error(context, range, reason);
    }
    return { kind: "record", fields, isFlat: flat === true };
  }

  #unboxedRecord(fields: Field[], context: Context, range: Range): Shape {
    if (fields.length > 1) this.#error(context, range, "an unboxed record has one field");
    return { kind: "unboxed", name: fields[0].name, isRecord: true, item: fields[0].type };
  }

  #fields(declared: FieldDeclaration[], context: Context): Field[] {
    this.#checkDistinct(declared, context);
    return declared.map(({ name, type }) => ({ name, type: this.#type(type, context) }));
  }

  #variant({ declaration }: Declared, { qualifier }: Type, args: Type[], outer: Context): Shape {
    const { isUnboxed, range, constructors: declared = [] } = declaration;
    this.#checkDistinct(declared, outer);
    const all = declared.map((constructor): Constructor => {
      const { name, result, fields } = constructor;
      const context = result ? contextOfGadt(result, args, outer) : outer;
      if (!fields)
        return {
          name,
          args: constructor.args.map((type) => this.#type(type, context)),
          isInline: false,
        };
      const own = this.#fields(fields, context);
      const shape: Shape = isUnboxed
        ? this.#unboxedRecord(own, context, range)
        : { kind: "record", fields: own, isFlat: false };
      const record = Object.assign(new Type(`${declaration.name}.${name}`, shape), { qualifier });
      return { name, args: [record], isInline: true };
    });
    if (isUnboxed && all.length === 1 && all[0].args.length === 1)
      return { kind: "unboxed", name: all[0].name, isRecord: false, item: all[0].args[0] };
    if (isUnboxed)
      this.#error(outer, range, "an unboxed variant has one constructor, of one argument");
    const constructors = all.filter((constructor) => constructor.args.length > 0);
    if (constructors.length > LAST_CONSTRUCTOR_TAG + 1)
      this.#error(
        outer,
        range,
        `at most ${LAST_CONSTRUCTOR_TAG + 1} constructors can have arguments`,
      );
    const constants = all
      .filter((constructor) => constructor.args.length === 0)
      .map(({ name }) => name);
    return { kind: "variant", constants, constructors };
  }

  #polymorphic(rows: Row[], context: Context): Shape {
    const cases = new Map<number, Case>();
    for (const row of rows) {
      for (const entry of this.#casesOf(row, context)) {
        const other = cases.get(entry.hash);
        if (other && (other.name !== entry.name || !other.argument !== !entry.argument)) {
          const { range } = "inherited" in row ? row.inherited : row;
          this.#error(
            context,
            range,
            `\`${entry.name} cannot be told from the earlier \`${other.name}`,
          );
        }
        cases.set(entry.hash, entry);
      }
    }
    return { kind: "polymorphic", cases: [...cases.values()] };
  }

  #casesOf(row: Row, context: Context): Case[] {
    if (!("inherited" in row)) {
      const argument = row.argument && this.#type(row.argument, context);
      return [{ name: row.name, hash: hashOfVariant(row.name), argument }];
    }
    const type = this.#type(row.inherited, context);
    const { shape } = type;
    if (shape.kind === "polymorphic") return shape.cases;
    if (type !== this.#any)
      this.#error(context, row.inherited.range, `${type.name} is no polymorphic variant`);
    return [];
  }

  #checkDistinct(parts: { name: string; range: Range }[], context: Context): void {
    const names = new Set<string>();
    for (const { name, range } of parts)
      if (names.size === names.add(name).size)
        this.#error(context, range, `${name} is declared twice`);
  }

  /** A type that is nothing but itself in a wrapper has no values, and reading one would not end. */
  #checkWrapping(type: Type, context: Context, range: Range): void {
    let depth = 0;
    for (
      let { shape } = type;
      shape.kind === "unboxed" || shape.kind === "lazy";
      { shape } = shape.item
    ) {
      if (++depth > MAX_DEPTH)
        return void this.#error(
          context,
          range,
          `${type.name} wraps only itself, or more than ${MAX_DEPTH} others`,
        );
    }
  }

  #later(name: string, context: Context, range: Range, shapeOf: () => Shape): Type {
    const type = new Type(name, () => {
      // The shape of one type may be that of another, as with inheritance and `as`.
      this.#depth++;
      const shape = shapeOf();
      this.#depth--;
      return shape;
    });
    this.#unshaped.push([type, context, range]);
    return type;
  }

  #once(parts: object[], make: () => Type): Type {
    const numbers = this.#numbers;
    const key = parts
      .map((part) => numbers.get(part) ?? numbers.set(part, numbers.size).size - 1)
      .join();
    const type = this.#made.get(key) ?? make();
    this.#made.set(key, type);
    return type;
  }

  #diagnosticsOf({ source }: Context): Diagnostics {
    const diagnostics = this.#diagnostics.get(source) ?? new Diagnostics(source);
    this.#diagnostics.set(source, diagnostics);
    return diagnostics;
  }

  /** Gives a type to go on with. */
  #error(context: Context, range: Range, message: string): Type {
    if (!this.#reported.has(range)) this.#diagnosticsOf(context).error(range, message);
    this.#reported.add(range);
    return this.#any;
  }
}

const USE_UNTYPED = "write Obj.t in its place to get it untyped";

function textOf({ source }: Context, { offset, length }: Range): string {
  return source.text.slice(offset, offset + Math.min(length, 1000)).replace(/\s+/g, " ");
}

/** A GADT's constructor has variables of its own. Those that are its result's parameters are known. */
function contextOfGadt(result: TypeExpression, args: Type[], outer: Context): Context {
  const variables = new Map<string, Type>();
  for (const [index, parameter] of (result.kind === "named" ? result.args : []).entries())
    if (parameter.kind === "variable" && index < args.length)
      variables.set(parameter.name, args[index]);
  return { ...outer, variables, hasExistentials: true };
}
