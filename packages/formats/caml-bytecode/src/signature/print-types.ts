import type { RecordReader } from "../records.js";
import { box, OUTDENTING_SPACE, packedBox, separated, SPACE, wholeBox } from "./boxes.js";
import type { Doc } from "./boxes.js";
import type { Dialect } from "./dialect.js";
import type { External } from "./items.js";
import type { Scope } from "./scope.js";
import type { Instance, Label, ObjectType, Tag, Type, VariantType } from "./types.js";
import { identityOf, usableAbbreviation } from "./types.js";
import { Variables } from "./variables.js";
import { spellName, spellVariable } from "./words.js";

/** A signature that is being printed. */
export interface Context {
  reader: RecordReader;
  dialect: Dialect;
  scope: Scope;
}

/** How tightly a type's syntax holds together. One that is too loose for its place is bracketed. */
export enum Tightness {
  Any,
  Arrow,
  Tuple,
  Atom,
}

type Printed = [tightness: Tightness, doc: Doc];

/** Prints the types of one declaration, which share their variables. */
export class TypePrinter {
  readonly variables: Variables;
  /** Quantified variables that have a name, but whose open type is yet to be spelt out. */
  readonly #unspelt = new Set<Type>();

  constructor(readonly context: Context) {
    this.variables = new Variables(context.reader, context.dialect);
  }

  /** `attributes` are for the arguments of an external function, and then for its result. */
  print(type: Type, place = Tightness.Any, attributes: External["passing"] = []): Doc {
    const { variables } = this;
    const isUnspelt = this.#unspelt.delete(identityOf(type));
    if (type.kind !== "arrow" && attributes[0]) return attributed(this.print(type), attributes[0]);
    if (type.kind === "variable" || (variables.isNamed(type) && !isUnspelt))
      return this.variable(type);
    const alias = variables.isAliased(type) && type.kind !== "forall" && this.variable(type);
    const [tightness, doc] = this.#spellOut(type, attributes);
    if (alias) return bracketed([Tightness.Any, box(0, doc, SPACE, "as ", alias)], place);
    return bracketed([tightness, doc], place);
  }

  /** What a type is, even though it has a name. */
  printDefinition(type: Type): Doc {
    return this.#spellOut(type, [])[1];
  }

  variable(type: Type): string {
    return spellVariable(this.variables.nameOf(type), this.context.dialect);
  }

  name(name: string): string {
    return this.context.reader.spendOn(spellName(name, this.context.dialect));
  }

  /** What comes before a function's arrow. The type of an optional argument is an option. */
  printArgument(
    label: Label | undefined,
    type: Type,
    attribute?: External["passing"][number],
  ): Doc {
    const mark = label ? `${label.isOptional ? "?" : ""}${this.name(label.name)}:` : "";
    const shown = label?.isOptional ? contentOfOption(type) : type;
    if (!shown) return [mark, "<hidden>"];
    if (attribute) return [mark, attributed(this.print(shown), attribute)];
    return [mark, this.print(shown, Tightness.Tuple)];
  }

  /** Types with a mark, such as ` *`, and a break between each two. */
  printAll(types: Type[], mark: string, place = Tightness.Any): Doc {
    return separated(
      types.map((type) => this.print(type, place)),
      mark,
      SPACE,
    );
  }

  #spellOut(type: Type, attributes: External["passing"]): Printed {
    return this.context.reader.nested((): Printed => {
      switch (type.kind) {
        case "variable":
          return [Tightness.Atom, this.variable(type)];
        case "arrow": {
          const from = this.printArgument(type.label, type.from, attributes[0]);
          const to = this.print(type.to, Tightness.Arrow, attributes.slice(1));
          return [Tightness.Arrow, box(0, from, " ->", SPACE, to)];
        }
        case "tuple":
          return [Tightness.Tuple, box(0, this.printAll(type.items, " *", Tightness.Atom))];
        case "named":
          return [Tightness.Atom, this.#instance(type)];
        case "object":
          return [Tightness.Atom, this.#object(type)];
        case "variant":
          return [Tightness.Atom, this.#variant(type)];
        case "forall":
          return [Tightness.Any, this.#forall(type.variables, type.body)];
        case "package": {
          const constraints = type.constraints.map(([name, part], index) => [
            this.context.reader.spendOn(` ${index === 0 ? "with" : "and"} type ${name} = `),
            this.print(part),
          ]);
          const path = this.context.scope.print("module type", type.path);
          return [Tightness.Atom, box(1, "(module ", path, constraints, ")")];
        }
      }
    });
  }

  #instance({ path, args }: Instance, mark = ""): Doc {
    const before =
      args.length === 0
        ? []
        : args.length === 1
          ? [this.print(args[0], Tightness.Atom), SPACE]
          : [box(1, "(", this.printAll(args, ","), ")"), SPACE];
    return box(0, before, mark, this.context.scope.print("type", path));
  }

  #object({ methods, row, abbreviation }: ObjectType): Doc {
    if (abbreviation) return this.#instance(abbreviation, "#");
    const parts = methods
      .filter(({ isPrivate }) => !isPrivate)
      .map(({ name, type }): Doc => [this.name(name), " : ", this.print(type)]);
    return box(2, "< ", separated(row ? [...parts, ".."] : parts, ";", SPACE), " >");
  }

  #variant(type: VariantType): Doc {
    const required = type.tags.filter(({ isRequired }) => isRequired);
    const hasChoice = required.length < type.tags.length;
    const abbreviation = usableAbbreviation(type);
    if (abbreviation && !type.row) return this.#instance(abbreviation);
    const tags = abbreviation
      ? this.#instance(abbreviation)
      : separated(
          type.tags.map((tag) => this.#tag(tag)),
          OUTDENTING_SPACE,
          "| ",
        );
    const names = required.map(({ name }) => this.context.reader.spendOn(`\`${name}`));
    const lowerBound =
      hasChoice && names.length > 0
        ? [OUTDENTING_SPACE, "> ", packedBox(0, separated(names, SPACE))]
        : [];
    const opening = type.isClosed ? (hasChoice ? "[< " : "[ ") : hasChoice ? "[? " : "[> ";
    return packedBox(0, opening, wholeBox(0, wholeBox(0, tags), lowerBound), SPACE, "]");
  }

  #tag({ name, isConstant, args }: Tag): Doc {
    const of = args.length === 0 ? [] : [" of", SPACE, isConstant ? ["&", SPACE] : []];
    return wholeBox(2, "`", this.name(name), of, this.printAll(args, " &"));
  }

  #forall(variables: Type[], body: Type): Doc {
    for (const variable of variables) this.#unspelt.add(variable);
    const names = variables.map((variable) => this.variable(variable));
    const doc = packedBox(2, separated(names, SPACE), ".", SPACE, this.print(body));
    for (const variable of variables) this.#unspelt.delete(variable);
    this.variables.forget(variables);
    return doc;
  }
}

function bracketed([tightness, doc]: Printed, place: Tightness): Doc {
  return tightness < place ? box(1, "(", doc, ")") : doc;
}

function attributed(doc: Doc, attribute: string): Doc {
  return box(1, "(", doc, ` [@${attribute}])`);
}

function contentOfOption(type: Type): Type | undefined {
  if (type.kind !== "named" || type.path.kind !== "identifier") return undefined;
  const { name, isGlobal } = type.path.id;
  return isGlobal && name === "option" ? type.args.at(0) : undefined;
}
