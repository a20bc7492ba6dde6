import { suggest } from "@vm/asm";

/** Thrown for a request that a session cannot carry out, such as an expression with an unknown name. */
export class DebugError extends Error {
  override readonly name = "DebugError";
}

/** Says that a variable exists, but has no value at this step. */
export class NoValueError extends DebugError {}

/** An error that ends by offering the nearest of some names, if one is near. */
export function unknownName(reason: string, name: string, known: Iterable<string>): DebugError {
  const guess = suggest(name, known);
  return new DebugError(`${reason}${guess ? `; did you mean "${guess}"?` : ""}`);
}
