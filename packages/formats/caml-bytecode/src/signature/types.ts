// Type expressions, as far as printing needs them. They form a graph, which may have cycles.
import type { RecordReader } from "../records.js";

export interface Identifier {
  name: string;
  /** What tells it from others of its name. */
  key: string;
  /** Whether it is a compilation unit or is predefined, and so is bound by no signature. */
  isGlobal: boolean;
}

export type Path =
  | { kind: "identifier"; id: Identifier }
  | { kind: "member"; parent: Path; name: string }
  | { kind: "application"; functor: Path; argument: Path };

/** A name with its arguments, as in `int list`. */
export interface Instance {
  path: Path;
  args: Type[];
}

export interface Label {
  name: string;
  isOptional: boolean;
}

export type Type =
  | { kind: "variable"; name?: string }
  | { kind: "arrow"; label?: Label; from: Type; to: Type }
  | { kind: "tuple"; items: Type[] }
  | ({ kind: "named" } & Instance)
  | ObjectType
  | VariantType
  | { kind: "forall"; variables: Type[]; body: Type }
  | { kind: "package"; path: Path; constraints: [name: string, type: Type][] };

export interface ObjectType {
  kind: "object";
  /** In the order of their names. */
  methods: { name: string; type: Type; isPrivate: boolean }[];
  /** What `..` stands for, if the type is open. */
  row?: Type;
  /** The class, if the type is written `#name`. */
  abbreviation?: Instance;
}

export interface VariantType {
  kind: "variant";
  /** In the order of their names. */
  tags: Tag[];
  /** Whether no other tag may be added. */
  isClosed: boolean;
  /** What stands for the choices that are still open, if there are any. */
  row?: Type;
  /** A type that has these tags. */
  abbreviation?: Instance;
}

export interface Tag {
  name: string;
  /** Whether the type must have it, and not only may. */
  isRequired: boolean;
  /** Whether it is used without an argument. It may also be used with some, which all must agree. */
  isConstant: boolean;
  args: Type[];
}

/** A whole path, in which `spell` gives the text of each identifier. */
export function pathText(path: Path, spell: (id: Identifier) => string): string {
  if (path.kind === "identifier") return spell(path.id);
  if (path.kind === "member") return `${pathText(path.parent, spell)}.${path.name}`;
  return `${pathText(path.functor, spell)}(${pathText(path.argument, spell)})`;
}

/** What `as 'a` names. Open types are the same if they have the same row. */
export function identityOf(type: Type): Type {
  return ("row" in type ? type.row : undefined) ?? type;
}

/** The name by which a variant type is printed, unless that would hide something. */
export function usableAbbreviation({
  tags,
  isClosed,
  abbreviation,
}: VariantType): Instance | undefined {
  const isPlain = ({ isRequired, isConstant, args }: Tag): boolean =>
    isRequired || (isClosed && args.length === (isConstant ? 0 : 1));
  return tags.every(isPlain) ? abbreviation : undefined;
}

/** The types directly inside a type that show when it is printed. */
export function visiblePartsOf(type: Type): Type[] {
  switch (type.kind) {
    case "variable":
      return [];
    case "arrow":
      return [type.from, type.to];
    case "tuple":
      return type.items;
    case "named":
      return type.args;
    case "object":
      return (
        type.abbreviation?.args ??
        type.methods.filter(({ isPrivate }) => !isPrivate).map((method) => method.type)
      );
    case "variant":
      return (
        usableAbbreviation(type)?.args ?? [
          ...type.tags.flatMap(({ args }) => args),
          ...(type.abbreviation?.args ?? []),
        ]
      );
    case "forall":
      return [type.body];
    case "package":
      return type.constraints.map(([, part]) => part);
  }
}

/** Whether a type is one of some others, or is anywhere inside them. */
export function occursIn(types: Type[], sought: Type, reader: RecordReader): boolean {
  const seen = new Set(types);
  for (const type of seen) {
    if (type === sought) return true;
    const methods = type.kind === "object" ? type.methods.map((method) => method.type) : [];
    const parts = [identityOf(type), ...visiblePartsOf(type), ...methods];
    reader.spend(parts.length + (type.kind === "variant" ? type.tags.length : 0));
    for (const part of parts) seen.add(part);
  }
  return false;
}
