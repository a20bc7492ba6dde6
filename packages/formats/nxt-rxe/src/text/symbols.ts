import type { Range, SymbolIndex } from "@vm/asm";
import type { Clump, Field } from "../model.js";
import type { OperandKind } from "../opcodes.js";

/** A name in the place of an argument. */
export interface NameUse extends Range {
  kind: OperandKind;
  name: string;
  clump: Clump;
}

/**
 * Reports the variables, and each use of a name. A field is a variable whose scope is its cluster,
 * so `p.x` uses both `p` and its `x`. `places` has where each variable and field is named.
 */
export function reportNames(
  symbols: SymbolIndex,
  variables: Field[],
  places: ReadonlyMap<Field, Range>,
  uses: NameUse[],
): void {
  const paths = new Set<string>();

  function define(field: Field, position: number, scope?: string): void {
    const { name = String(position), type } = field;
    const path = pathOf(scope, name);
    const place = places.get(field);
    if (place) {
      symbols.define(place, name, "variable", scope);
      paths.add(path);
    }
    if (typeof type === "string" || !("cluster" in type)) return;
    type.cluster.forEach((part, index) => define(part, index, path));
  }

  function useVariable({ name, offset }: NameUse): void {
    const isWhole = roots.has(name);
    let scope: string | undefined;
    for (const part of isWhole ? [name] : name.split(".")) {
      const start = scope === undefined ? offset : offset + scope.length + 1;
      const path = pathOf(scope, part);
      const range = { offset: start, length: part.length };
      if (paths.has(path)) symbols.use(range, part, scope, "variable");
      scope = path;
    }
  }

  const roots = new Set(variables.map(({ name }) => name));
  variables.forEach((variable, index) => define(variable, index));
  for (const use of uses) {
    if (use.kind === "data") useVariable(use);
    else if (use.kind === "jump") symbols.use(use, use.name, use.clump.name, "label");
    else if (use.kind === "clump") symbols.use(use, use.name, undefined, "function");
  }
}

function pathOf(scope: string | undefined, name: string): string {
  return scope === undefined ? name : `${scope}.${name}`;
}
