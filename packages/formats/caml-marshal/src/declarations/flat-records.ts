import { isFloat as isFloatType, type Type } from "../schema/type.js";
import type { Declared, Definition } from "./scope.js";
import type { TypeDeclaration, TypeExpression } from "./syntax.js";
import { MAX_DEPTH } from "./token-stream.js";

// OCaml stores a record flat if it can see, where the record is declared, that each field is a
// float. It sees through abbreviations and unboxed types. It does not see through a signature that
// makes a type abstract, through a parameter, or into a type that is declared along with the record.

/** A field's type is followed for so many steps, which is enough for any that is not too deep. */
const MAX_STEPS = 5 * MAX_DEPTH;

/** Undefined where that depends on a signature which is not known, or the type has no end. */
type Answer = boolean | undefined;

/** Whether a record is stored as an array of floats. */
export function isFlat(record: Declared, suppliedType: (name: string) => Type | undefined): Answer {
  let steps = 0;

  function isFloat(type: TypeExpression, owner: Declared, args: (() => Answer)[]): Answer {
    if (++steps > MAX_STEPS) return undefined;
    if (type.kind === "alias") return isFloat(type.type, owner, args);
    if (type.kind === "variable") {
      const index = owner.declaration.parameters.indexOf(type.name);
      return index >= 0 && index < args.length ? args[index]() : false;
    }
    const target = type.kind === "named" ? owner.targets.get(type)?.() : undefined;
    if (type.kind !== "named" || !target) return false;
    return expands(
      target,
      type.args.map((argument) => () => isFloat(argument, owner, args)),
    );
  }

  function expands(definition: Definition, args: (() => Answer)[]): Answer {
    if (++steps > MAX_STEPS) return undefined;
    const supplied = suppliedType(definition.name);
    if (supplied && !isFloatType(supplied)) return false;
    if (definition.kind === "primitive") {
      const same = definition.sameAs?.();
      return same ? expands(same, args) : definition.name === "float";
    }
    if (definition.kind === "sealed") {
      if (definition.view) return expands(definition.view, args);
      return expands(definition.definition, args) === false ? false : undefined;
    }
    const content =
      definition.group === record.group ? undefined : contentOf(definition.declaration);
    return content ? isFloat(content, definition, args) : false;
  }

  const answers = (record.declaration.fields ?? []).map(({ type }) => {
    steps = 0;
    return isFloat(type, record, []);
  });
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

/** The type that a declaration's values are in memory, if they are not blocks of its own. */
function contentOf(declaration: TypeDeclaration): TypeExpression | undefined {
  const { manifest, fields, constructors, isUnboxed } = declaration;
  if (!isUnboxed) return manifest;
  const only = constructors?.at(0);
  return (fields ?? only?.fields)?.at(0)?.type ?? only?.args.at(0);
}
