import { box, separated, SPACE, type Doc } from "./boxes.js";
import type { Dialect } from "./dialect.js";

export interface PrintedModuleType {
  doc: Doc;
  isFunctor: boolean;
}

/** A functor's parameter. `()` has no type, and `_` no name. */
export interface PrintedParameter {
  name?: string;
  type?: PrintedModuleType;
}

/** From OCaml 4.13 the type of a module has a box, even if it is no functor. */
export function boxed({ doc, isFunctor }: PrintedModuleType, dialect: Dialect): Doc {
  return dialect.boxesModuleTypes && !isFunctor ? box(2, doc) : doc;
}

/**
 * All that comes before a functor's result. A parameter without a name is `S ->` at either end, and
 * `(_ : S)` between those that have one.
 */
export function printParameters(parameters: PrintedParameter[], dialect: Dialect): Doc {
  if (!dialect.hasFunctorParameters) return printOneByOne(parameters, dialect);
  const start = parameters.findIndex(needsBrackets);
  if (start < 0) return parameters.map(asArrow);
  const end = parameters.findLastIndex(needsBrackets) + 1;
  const named = separated(
    parameters.slice(start, end).map((parameter) => inBrackets(parameter, dialect)),
    SPACE,
  );
  return [
    parameters.slice(0, start).map(asArrow),
    dialect.hasShortFunctors ? box(0, named) : box(2, "functor", SPACE, named),
    [SPACE, "->", SPACE],
    parameters.slice(end).map(asArrow),
  ];
}

/** Before OCaml 4.10 each run of named parameters has its own `functor`, and stays on one line. */
function printOneByOne(parameters: PrintedParameter[], dialect: Dialect): Doc {
  const isNamed = parameters.map(needsBrackets);
  return parameters.map((parameter, index): Doc => {
    if (!isNamed[index]) return asArrow(parameter);
    const opening = isNamed[index - 1] ? [] : ["functor", SPACE];
    return [opening, inBrackets(parameter, dialect), " ", isNamed[index + 1] ? [] : ["->", SPACE]];
  });
}

function needsBrackets({ name, type }: PrintedParameter): boolean {
  return name !== undefined || !type;
}

function inBrackets({ name = "_", type }: PrintedParameter, dialect: Dialect): Doc {
  return type ? [`(${name} : `, boxed(type, dialect), ")"] : "()";
}

function asArrow({ type }: PrintedParameter): Doc {
  return type ? [type.isFunctor ? ["(", type.doc, ")"] : type.doc, " ->", SPACE] : [];
}
