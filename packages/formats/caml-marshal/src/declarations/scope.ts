import type { Source } from "@vm/asm";
import type { Type } from "../schema/type.js";
import type { NamedType, TypeDeclaration } from "./syntax.js";

/** Finds what a name stands for. It waits until it is called, since modules may be recursive. */
export type Lookup = () => Definition | undefined;

/** A type that a source declares. */
export interface Declared {
  kind: "declared";
  /** With the modules that it is in. */
  name: string;
  declaration: TypeDeclaration;
  source: Source;
  targets: Map<NamedType, Lookup>;
  /** The declarations that are joined to it by `and`, and itself. */
  group: TypeDeclaration[];
  /** The names that its text could have used, for a suggestion. */
  scope: Scope;
}

/** A type that has no declaration in OCaml, or whose plain values are not those of its declaration. */
export interface Primitive {
  kind: "primitive";
  name: string;
  arity: number;
  /** Present if it is another name for a type, as a map's `key` is. */
  sameAs?: Lookup;
  /** Gives the reason instead, if it has no plain values. */
  make(args: Type[], resolve: (definition: Definition) => Type): Type | string;
}

/** A type seen through a signature. It lies in memory as before, but less may be known of it. */
export interface Sealed {
  kind: "sealed";
  name: string;
  definition: Definition;
  /** What the signature says of it. Undefined if the signature is unknown. */
  view: Definition | undefined;
}

export type Definition = Declared | Primitive | Sealed;

/** What `with type` has said of a signature's types. */
export type Constraints = ReadonlyMap<string, Definition>;

/** Makes the module that a signature describes, under a name. */
export type Signature = (name: string, constraints: Constraints) => Module;

/** The names that a module defines. */
export class Module {
  types = new Map<string, Definition>();
  modules = new Map<string, Module>();
  signatures = new Map<string, Signature>();
  /** Whether its `compare` or its `hash` is known to be OCaml's structural one. */
  functions = new Map<string, boolean>();
  /** The module behind its signature, whose types can be named although OCaml hides them. */
  hidden: Module | undefined = undefined;
  /** Present for a functor. */
  apply: ((argument: Module, name: string) => Module) | undefined = undefined;

  /** A module that is not known may define anything. */
  constructor(public isKnown = true) {}

  get size(): number {
    return this.types.size + this.modules.size + this.signatures.size + 1;
  }

  typeNamed(name: string): Definition | undefined {
    return this.types.get(name) ?? this.hidden?.types.get(name);
  }

  moduleNamed(name: string): Module | undefined {
    return this.modules.get(name) ?? this.hidden?.modules.get(name);
  }

  include(other: Module): this {
    for (const [name, type] of other.types) this.types.set(name, type);
    for (const [name, module] of other.modules) this.modules.set(name, module);
    for (const [name, signature] of other.signatures) this.signatures.set(name, signature);
    if (!other.isKnown) {
      this.functions.set("compare", false).set("hash", false);
      this.isKnown = false;
    }
    for (const [name, isStructural] of other.functions) this.functions.set(name, isStructural);
    return this;
  }
}

/** The names that can be used at a place in a source. */
export class Scope {
  constructor(
    readonly outer?: Scope,
    readonly names = new Module(),
  ) {}

  /** The innermost answer. */
  find<Found>(look: (names: Module) => Found | undefined): Found | undefined {
    return look(this.names) ?? this.outer?.find(look);
  }

  /** All that is visible now, which later declarations leave as it is. */
  flatten(): Module {
    return (this.outer?.flatten() ?? new Module()).include(this.names);
  }
}

/** Hides what a signature does not show of a module. `seal` does the same for the modules in it. */
export function sealWith(
  module: Module,
  signature: Module,
  seal: (module: Module, signature: Module) => Module,
): Module {
  const sealed = new Module().include(signature);
  sealed.isKnown = signature.isKnown || module.isKnown;
  for (const [name, definition] of module.types) {
    const view = signature.types.get(name);
    if (view || !signature.isKnown)
      sealed.types.set(name, { kind: "sealed", name: definition.name, definition, view });
  }
  for (const [name, inner] of module.modules) {
    const view = signature.modules.get(name) ?? (signature.isKnown ? undefined : new Module(false));
    // A signature that says `module M = N` hides nothing.
    if (view) sealed.modules.set(name, view === inner ? inner : seal(inner, view));
  }
  for (const [name, isStructural] of module.functions) {
    if (sealed.functions.has(name)) sealed.functions.set(name, isStructural);
  }
  const { apply } = module;
  if (apply) {
    sealed.apply = (argument, name) =>
      seal(apply(argument, name), signature.apply?.(argument, name) ?? new Module(false));
  }
  sealed.hidden = module.hidden ?? module;
  return sealed;
}

/** The definition behind any signatures. */
export function unsealed(definition: Definition): Declared | Primitive {
  let inner = definition;
  while (inner.kind === "sealed") inner = inner.definition;
  return inner;
}

/** The modules that must be named before a type's constructors and fields in a scope, such as `Scene.`. */
export function qualifierIn(scope: Scope, definition: Declared): string {
  const path = definition.name.split(".");
  const name = path.pop() ?? "";
  for (let start = path.length; start >= 0; start--) {
    const [first, ...rest] = path.slice(start);
    const found =
      start === path.length
        ? scope.find((names) => names.types.get(name))
        : rest
            .reduce(
              (module, step) => module?.moduleNamed(step),
              scope.find((names) => names.modules.get(first)),
            )
            ?.typeNamed(name);
    if (found && unsealed(found) === definition) return [...path.slice(start), ""].join(".");
  }
  return "";
}
