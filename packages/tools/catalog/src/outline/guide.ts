import type { PathStep, Places, Span, SpanOptions } from "@vm/binary";
import type { ReadOptions } from "../adapter.js";
import type { Field } from "./field.js";
import type { Part, Parts } from "./part.js";
import type { Member } from "./slots.js";
import type { SpanTable } from "./span-table.js";

/** What an outline needs to know of a system beyond its spans, its model and its listing. */
export interface Guide<Model = unknown> {
  /** The shapes of the fields that are functions, such as `classes[].methods[]`. */
  functions?: string[];
  /** The shapes of the lists that `children` splits into functions. */
  scopes?: string[];
  /** Takes the content out of a file that is compressed or coded as a whole. */
  unwrap?(bytes: Uint8Array): Wrapped | undefined;
  /** Decodes in place of the adapter, at less cost. */
  decode?(bytes: Uint8Array, options: ReadOptions & SpanOptions): Model;
  /** Called once for a file that could be decoded. */
  read?(model: Model, bytes: Uint8Array): Reading;
}

/** The content of a file, and the way back. */
export interface Wrapped {
  bytes: Uint8Array;
  /** Tells the reader that the bytes shown are not the file's own. */
  note: string;
  wrap(bytes: Uint8Array): Uint8Array;
}

/** How to read one file. Where a method is absent or gives undefined, the usual holds. */
export interface Reading {
  /** The spans that `decode` has left out. Made one at a time, they take no memory to speak of. */
  moreSpans?(table: SpanTable): Iterable<Span>;
  /** Where the model holds a span, given how many before it have its path. Null if it does not. */
  memberOf?(parent: Field, step: PathStep, repeat: number): Member | null | undefined;
  /** Whether to leave out a member of the model that has no span. */
  hides?(parent: Field, key: string): boolean;
  describe?(field: Field): string | undefined;
  /** The path of what a field refers to. */
  target?(field: Field): string | undefined;
  children?(field: Field, usual: Parts): Parts | undefined;
  /** The listing, in place of the adapter's. */
  list?: ((places: Places) => string) | "none" | ValueListing;
}

/** A listing of the values in the tree, for a file that has no code. */
export interface ValueListing {
  /** The parts to list, each of which has a `syntax`. */
  values(root: Part): Iterable<Part>;
  /** What follows each. */
  ending: string;
}
