import { Diagnostics, type Source } from "@vm/asm";
import { Module, Scope, sealWith } from "./scope.js";
import type { Constraints, Declared, Lookup, Signature } from "./scope.js";
import { KEY_FUNCTIONS } from "./syntax.js";
import type { Item, ModuleExpression, NamedType, TypeDeclaration } from "./syntax.js";
import { MAX_DEPTH } from "./token-stream.js";

/** Functors can multiply a short text. This bounds the names that are defined or copied in all. */
const MAX_NAMES = 4_000_000;
/** Working out a module costs as much as copying so many names. */
const MODULE_WEIGHT = 10;
const NO_CONSTRAINTS: Constraints = /* @__PURE__ */ new Map();

/** What all the sources of one schema may still cost. */
export class Allowance {
  names = MAX_NAMES;
  depth = MAX_DEPTH;
}

/** Works out which type each name in a source stands for, by following its modules and functors. */
export class ModuleEvaluator {
  constructor(
    private readonly source: Source,
    private readonly allowance: Allowance,
  ) {}

  /** The module that some items make in a scope of their own. Its `name` starts those of its types. */
  structure(
    items: Item[],
    scope: Scope,
    name: string,
    isSignature: boolean,
    constraints = NO_CONSTRAINTS,
  ): Module {
    const module = new Module();
    for (const item of items) {
      const defined = this.#item(item, scope, name, isSignature, constraints);
      this.#spend(defined.size);
      scope.names.include(defined);
      if (item.kind !== "open") module.include(defined);
    }
    return module;
  }

  /** Ties each use of a name to what it means in a scope as that is now. */
  targetsOf(uses: NamedType[], scope: Scope): Map<NamedType, Lookup> {
    this.#spend(uses.length);
    return new Map(uses.map((use) => [use, this.#lookup(use, scope)]));
  }

  #spend(count: number): void {
    this.allowance.names -= count;
    if (this.allowance.names < 0) this.#refuse(`its modules define more than ${MAX_NAMES} names`);
  }

  #lookup({ module, name, opened = [] }: NamedType, outer: Scope): Lookup {
    const scope = opened.reduce(
      (around, path) => new Scope(around, this.#module(path, around, nameOf(path))),
      outer,
    );
    if (module) {
      const found = this.#module(module, scope, nameOf(module));
      return () => found.typeNamed(name);
    }
    const definition = scope.find((names) => names.types.get(name));
    return () => definition;
  }

  /** The names that an item defines, or brings into scope. */
  #item(
    item: Item,
    scope: Scope,
    path: string,
    isSignature: boolean,
    constraints: Constraints,
  ): Module {
    const defined = new Module();
    switch (item.kind) {
      case "types": {
        const inner = new Scope(scope);
        const group = item.declarations.map((declaration) => {
          const definition = this.#declare(declaration, item.declarations, scope, path);
          defined.types.set(declaration.name, constraints.get(declaration.name) ?? definition);
          return definition;
        });
        if (item.isRecursive) inner.names.include(defined);
        for (const member of group) member.targets = this.targetsOf(member.declaration.uses, inner);
        // What is derived for `t` has no suffix, and need not agree with OCaml's own.
        if (item.declarations.some(({ derives }) => derives) && defined.types.has("t"))
          for (const name of KEY_FUNCTIONS) defined.functions.set(name, false);
        return defined;
      }
      case "modules": {
        const inner = new Scope(scope);
        for (const { name } of item.bindings) defined.modules.set(name, new Module(false));
        if (item.isRecursive) inner.names.include(defined);
        for (const { name, module } of item.bindings) {
          const made = this.#module(module, inner, join(path, name));
          if (item.isRecursive) Object.assign(defined.modules.get(name) ?? {}, made);
          else defined.modules.set(name, made);
        }
        return defined;
      }
      case "signature":
        defined.signatures.set(item.name, this.#signatureOf(item.type, this.#snapshot(scope)));
        return defined;
      case "function": {
        const { name, alias } = item;
        const within = alias?.name === name ? this.#within(alias.module, scope, path) : undefined;
        defined.functions.set(name, within?.find((names) => names.functions.get(name)) ?? false);
        return defined;
      }
      default:
        if (item.kind === "open" || !isSignature) return this.#module(item.module, scope, path);
        return this.#signatureOf(item.module, scope)(path, constraints);
    }
  }

  #declare(
    declaration: TypeDeclaration,
    group: TypeDeclaration[],
    scope: Scope,
    path: string,
  ): Declared {
    const name = join(path, declaration.name);
    const { source } = this;
    return { kind: "declared", name, declaration, source, group, scope, targets: new Map() };
  }

  #module(expression: ModuleExpression, scope: Scope, name: string): Module {
    return this.#nested(() => {
      switch (expression.kind) {
        case "path": {
          const within = this.#within(expression.module, scope, name);
          const found = within.find((names) => names.moduleNamed(expression.name));
          // An interface that is not named as one may include a signature.
          const signature = within.find((names) => names.signatures.get(expression.name));
          return found ?? signature?.(name, NO_CONSTRAINTS) ?? new Module(false);
        }
        case "items":
          return this.structure(expression.items, new Scope(scope), name, expression.isSignature);
        case "functor":
          return this.#functor(expression, scope, (inner, own) =>
            this.#module(expression.body, inner, own),
          );
        case "application": {
          const functor = this.#module(expression.functor, scope, name);
          return (
            functor.apply?.(this.#module(expression.argument, scope, name), name) ??
            new Module(false)
          );
        }
        case "typed": {
          const signature = this.#signatureOf(expression.type, scope)(name, NO_CONSTRAINTS);
          if (!expression.module) return signature;
          return this.seal(this.#module(expression.module, scope, name), signature);
        }
        case "unknown":
          return new Module(false);
        default:
          return this.#signatureOf(expression, scope)(name, NO_CONSTRAINTS);
      }
    });
  }

  /** Where to look for the last name of a path: in the module before it, if there is one. */
  #within(module: ModuleExpression | undefined, scope: Scope, name: string): Scope {
    return module ? new Scope(undefined, this.#module(module, scope, name)) : scope;
  }

  /** A module as it is seen from outside its signature. */
  seal(module: Module, signature: Module): Module {
    return this.#nested(() => {
      this.#spend(module.size + signature.size);
      return sealWith(module, signature, (inner, view) => this.seal(inner, view));
    });
  }

  #signatureOf(expression: ModuleExpression, scope: Scope): Signature {
    return (name, constraints) =>
      this.#nested(() => {
        switch (expression.kind) {
          case "path": {
            const within = this.#within(expression.module, scope, name);
            const found = within.find((names) => names.signatures.get(expression.name));
            return found?.(name, constraints) ?? new Module(false);
          }
          case "items":
            return this.structure(expression.items, new Scope(scope), name, true, constraints);
          case "functor":
            return this.#functor(expression, scope, (inner, own) =>
              this.#signatureOf(expression.body, inner)(own, NO_CONSTRAINTS),
            );
          case "with": {
            const all = new Map(constraints);
            for (const declaration of expression.constraints) {
              const definition = this.#declare(declaration, [declaration], scope, name);
              definition.targets = this.targetsOf(declaration.uses, scope);
              all.set(declaration.name, definition);
            }
            const module = new Module().include(
              this.#signatureOf(expression.type, scope)(name, all),
            );
            for (const { name: own } of expression.constraints)
              module.types.set(own, all.get(own) as Declared);
            return module;
          }
          case "typeOf":
            return this.#module(expression.module, scope, name);
          default:
            return new Module(false);
        }
      });
  }

  #functor(
    { parameter, type }: ModuleExpression & { kind: "functor" },
    scope: Scope,
    makeBody: (scope: Scope, name: string) => Module,
  ): Module {
    const outer = this.#snapshot(scope);
    const functor = new Module();
    functor.apply = (argument, name) => {
      const inner = new Scope(outer);
      const signature = this.#signatureOf(type, outer)(parameter, NO_CONSTRAINTS);
      inner.names.modules.set(parameter, this.seal(argument, signature));
      return makeBody(inner, name);
    };
    return functor;
  }

  /** A functor or a signature is worked out when it is used, with the names of where it was written. */
  #snapshot(scope: Scope): Scope {
    const snapshot = new Scope();
    this.#spend(snapshot.names.include(scope.flatten()).size);
    return snapshot;
  }

  #nested(make: () => Module): Module {
    this.#spend(MODULE_WEIGHT);
    if (--this.allowance.depth < 0) this.#refuse(`its modules nest more than ${MAX_DEPTH} deep`);
    const module = make();
    this.allowance.depth++;
    return module;
  }

  #refuse(reason: string): never {
    const message = `this source cannot be read, since ${reason}`;
    return new Diagnostics(this.source).fatal({ offset: 0, length: 1 }, message);
  }
}

function join(path: string, name: string): string {
  return path ? `${path}.${name}` : name;
}

/** A module in a type's path, as it is written. */
export function nameOf(module: ModuleExpression | undefined): string {
  if (module?.kind === "application")
    return `${nameOf(module.functor)}(${nameOf(module.argument)})`;
  return module?.kind === "path" ? join(nameOf(module.module), module.name) : "";
}
