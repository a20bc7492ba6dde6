// Interfaces in the layout of OCaml 4.13, for types that no source could give.
import { list, text } from "@vm/caml-marshal";

const typeOf = (description) => [description, 0, 0, 0];

export const VARIABLE = typeOf([0]);
export const arrowOf = (from, to) => typeOf({ type: "block", tag: 1, fields: [0, from, to, 0] });
export const tupleOf = (...items) => typeOf({ type: "block", tag: 2, fields: [list(items)] });

export function nested(count, wrap) {
  return Array.from({ length: count }).reduce((type) => wrap(type), VARIABLE);
}

/** An interface with one value, `x`. */
export function interfaceWith(type) {
  const item = [[text("x"), 1], [type, 0, 0, 0, 0], 0];
  const values = [[text("M"), list([item])], 0, 0].map((value) => ({ value }));
  return { kind: "interface", version: 30, values };
}
