import { recurse, type Recursion } from "@vm/binary";
import { atom, encode, formatUpTo, type Atom, type Term } from "@vm/erlang-term";
import type { Printer } from "../printer.js";

/** Keys are sorted by so many characters, so that nested ones are not printed over and over. */
const SORTED_LENGTH = 200;

/**
 * A term whose text is the same for equal values and for no others. A map's keys are sorted, since
 * from OTP 26 on their order follows the atom table of the compiler's own runtime.
 */
export function comparable(term: Term): Term {
  return recurse(term, function* (node): Recursion<Term, Term> {
    switch (node.type) {
      case "tuple":
        return { type: "tuple", elements: yield* all(node.elements) };
      case "list": {
        const elements = yield* all(node.elements);
        return { type: "list", elements, tail: node.tail && (yield node.tail) };
      }
      case "map": {
        const entries: [Term, Term][] = [];
        for (const [key, value] of node.entries) entries.push([yield key, yield value]);
        return { type: "map", entries: sortBy(entries, ([key]) => formatUpTo(key, SORTED_LENGTH)) };
      }
      case "record": {
        const values = yield* all(node.fields.map(([, value]) => value));
        const fields = node.fields.map(([name], at): [Atom, Term] => [name, values[at]]);
        // A record's text does not say whether it is exported.
        const record = { ...node, fields };
        return node.exported ? record : { type: "tuple", elements: [atom("private"), record] };
      }
      case "fun":
      case "old-fun":
      case "pid":
      case "port":
      case "reference":
        // Erlang's syntax does not show all of these, so their encoding stands beside them.
        return { type: "tuple", elements: [node, { type: "binary", value: encode(node) }] };
      default:
        return node;
    }
  });
}

/** The text of a term in its comparable form, counted against the listing's limit. */
export function printTerm(term: Term, printer: Printer): string {
  return printer.count(printer.term(comparable(term)));
}

function* all(terms: Term[]): Generator<Term, Term[], Term> {
  const results: Term[] = [];
  for (const term of terms) results.push(yield term);
  return results;
}

/** Items in the order of their texts. Those with one text keep their order. */
export function sortBy<Item>(items: Item[], textOf: (item: Item) => string): Item[] {
  return items
    .map((item) => ({ item, text: textOf(item) }))
    .sort((a, b) => Number(a.text > b.text) - Number(a.text < b.text))
    .map(({ item }) => item);
}
