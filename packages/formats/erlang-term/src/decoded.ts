import type { Marked } from "./mark.js";
import type { Envelope, List, MapTerm, Term, Tuple } from "./model.js";

// These types have the values of `Term`, and either can be assigned to the other. They only let the
// type checker see that a term came out of another, and so has no mark.

/** What `decode` returns. */
export type DecodedTerm = Marked<TermOfParts & Envelope>;

/** A term inside a {@link DecodedTerm}. Among plain values it needs `asTerm`. */
export type DecodedPart = TermOfParts & {
  /**
   * Only the type checker sees this.
   * @hidden
   */
  readonly "~part"?: never;
};

/** A term whose children are each a {@link DecodedPart}. */
export type TermOfParts =
  Exclude<Term, Tuple | List | MapTerm> | TupleOfParts | ListOfParts | MapOfParts;

/** A decoded tuple. */
export interface TupleOfParts extends Tuple {
  /** The elements. */
  elements: DecodedPart[];
}

/** A decoded list. */
export interface ListOfParts extends List {
  /** The elements. */
  elements: DecodedPart[];
  /** What follows the bar in `[1|2]`. Absent for a proper list. */
  tail?: DecodedPart;
}

/** A decoded map. */
export interface MapOfParts extends MapTerm {
  /** Each key and its value, in the order of the encoding. */
  entries: [key: DecodedPart, value: DecodedPart][];
}
