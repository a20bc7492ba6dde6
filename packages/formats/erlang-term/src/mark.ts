import type { Term } from "./model.js";

/** Tells a term from a plain object that happens to have a `type`. */
const IS_TERM = Symbol.for("@vm/erlang-term");

/** A term that `pack` and `fromJS` know for one, and so do not turn into a map. */
export type Marked<T extends Term> = T & {
  /**
   * Only the type checker sees this.
   * @hidden
   */
  readonly "~marked"?: never;
};

/** Marks a copy of a term, so that `pack` and `fromJS` pass it through as it is. */
export function asTerm<T extends Term>(term: T): Marked<T> {
  return mark({ ...term });
}

export function mark<T extends Term>(term: T): Marked<T> {
  return Object.defineProperty(term, IS_TERM, { value: true });
}

/** Whether a value is a marked term: a wrapper such as `atom("ok")`, or what `decode` returned. */
export function isTerm(value: unknown): value is Marked<Term> {
  return (value as Record<symbol, unknown> | null | undefined)?.[IS_TERM] === true;
}
