import type { Range } from "@vm/asm";

// As much of OCaml's syntax as decides how values lie in memory.

/** A name, perhaps inside a module, as in `Scene.Light.t`. */
export interface Path {
  module: ModuleExpression | undefined;
  name: string;
}

export interface NamedType extends Path {
  kind: "named";
  args: TypeExpression[];
  /** The modules that are opened around it, as in `M.(t list)`, from the outermost. */
  opened?: ModuleExpression[];
  /** The place of the path. */
  range: Range;
}

/** A case of a polymorphic variant, or another variant whose cases it has too. */
export type Row =
  | { name: string; argument: TypeExpression | undefined; range: Range }
  | { inherited: TypeExpression };

export type TypeExpression =
  | NamedType
  | ({ range: Range } & (
      | { kind: "variable"; name: string }
      | { kind: "wildcard" }
      | { kind: "tuple"; items: TypeExpression[] }
      | { kind: "polymorphic"; rows: Row[] }
      | { kind: "alias"; type: TypeExpression; name: string }
      /** A type that has no plain values, such as "a function". */
      | { kind: "unsupported"; what: string }
    ));

export interface FieldDeclaration {
  name: string;
  type: TypeExpression;
  range: Range;
}

export interface ConstructorDeclaration {
  name: string;
  args: TypeExpression[];
  /** Present for an inline record, and then there are no `args`. */
  fields?: FieldDeclaration[];
  /** Present for the constructor of a GADT. */
  result?: TypeExpression;
  range: Range;
}

export interface TypeDeclaration {
  name: string;
  parameters: string[];
  /** The type that it is another name for. */
  manifest?: TypeExpression;
  fields?: FieldDeclaration[];
  constructors?: ConstructorDeclaration[];
  isExtensible?: true;
  isUnboxed: boolean;
  /** Whether a preprocessor is asked to make a `compare` or a `hash` for it. */
  derives: boolean;
  /** Every use of a type's name in it. */
  uses: NamedType[];
  range: Range;
}

/** A module, or the type of one. Where it stands says which. */
export type ModuleExpression =
  | ({ kind: "path" } & Path)
  | { kind: "items"; items: Item[]; isSignature: boolean }
  | { kind: "functor"; parameter: string; type: ModuleExpression; body: ModuleExpression }
  | { kind: "application"; functor: ModuleExpression; argument: ModuleExpression }
  /** A module of a type. In an interface only the type is there. */
  | { kind: "typed"; module: ModuleExpression | undefined; type: ModuleExpression }
  | { kind: "with"; type: ModuleExpression; constraints: TypeDeclaration[] }
  | { kind: "typeOf"; module: ModuleExpression }
  | { kind: "unknown" };

export interface ModuleBinding {
  name: string;
  module: ModuleExpression;
}

/** The two functions that a functor for maps, sets or tables takes from its argument. */
export const KEY_FUNCTIONS = ["compare", "hash"];

export type Item =
  | { kind: "types"; declarations: TypeDeclaration[]; isRecursive: boolean }
  | { kind: "modules"; bindings: ModuleBinding[]; isRecursive: boolean }
  | { kind: "signature"; name: string; type: ModuleExpression }
  | { kind: "open" | "include"; module: ModuleExpression }
  /** One of the {@link KEY_FUNCTIONS}. It has an `alias` if it is just another function. */
  | { kind: "function"; name: string; alias: Path | undefined };
