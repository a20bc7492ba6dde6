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

/** Its constructor hands a subclass any object as `this`. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class
class Lender {
  constructor(object: object) {
    return object;
  }
}

/** A mark that is a private field, which is far quicker to add than a hidden property. */
class Stamp extends Lender {
  readonly #isStamped = true;

  static isOn(value: object): boolean {
    return #isStamped in value && value.#isStamped;
  }
}

let stamp: typeof Stamp | undefined;

/** Only a class sees its own private field, so all copies of this package use the first one's. */
function sharedStamp(): typeof Stamp {
  if (!Reflect.has(globalThis, IS_TERM))
    Reflect.defineProperty(globalThis, IS_TERM, { value: Stamp });
  return (stamp = (Reflect.get(globalThis, IS_TERM) as typeof Stamp | undefined) ?? Stamp);
}

/** Marks a whole term that has just been read. */
export function markDecoded<T extends Term>(term: T): Marked<T> {
  new (stamp ?? sharedStamp())(term);
  return term;
}

/** Whether a value is a marked term: a wrapper such as `atom("ok")`, or what `decode` returned. */
export function isTerm(value: unknown): value is Marked<Term> {
  if (typeof value !== "object" || value === null) return false;
  const fields = value as Record<string | symbol, unknown>;
  return (
    typeof fields.type === "string" &&
    (fields[IS_TERM] === true || (stamp ?? sharedStamp()).isOn(value))
  );
}
