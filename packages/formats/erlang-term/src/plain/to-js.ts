import { decodeUtf8, recurse, type Recursion } from "@vm/binary";
import { flattenList } from "../children.js";
import { asTerm } from "../mark.js";
import type { Atom, Term } from "../model.js";
import { printableText } from "../printable.js";
import { applyHooks, type PlainValue, type ToJSOptions } from "./options.js";
import { atomKeys, atomValue, charlist, float, toTuple } from "./wrappers.js";

/**
 * Converts a term to the plain value that is closest to it, which loses some distinctions.
 *
 * - `true`, `false` and `nil` become `true`, `false` and `null`; other atoms become strings.
 * - Tuples and proper lists become arrays.
 * - A map or a native record becomes an object if its keys become distinct strings, and otherwise
 *   a `Map`. Keys that would collide, such as `a` and `<<"a">>`, stay terms.
 * - Improper lists, bitstrings, funs, pids, ports and references stay terms.
 *
 * With `exact` it loses none: `fromJS` gives the same term back.
 */
export function toJS(term: Term, options: ToJSOptions = {}): PlainValue {
  const isExact = options.exact === true;
  const hooked = (value: object): PlainValue =>
    applyHooks(options.hooks, "unpack", value) as PlainValue;

  function* all(terms: Term[]): Generator<Term, PlainValue[], PlainValue> {
    const values: PlainValue[] = [];
    for (const element of terms) values.push(yield element);
    return values;
  }

  function* dictionary(entries: [Term, Term][]): Generator<Term, object, PlainValue> {
    const keys = yield* all(entries.map(([key]) => key));
    const values = yield* all(entries.map(([, value]) => value));
    if (isExact && entries.length > 0 && entries.every(([key]) => key.type === "atom")) {
      const fields = entries.map(([key], index) => [(key as Atom).value, values[index]] as const);
      return atomKeys(Object.fromEntries(fields));
    }
    if (new Set(keys).size < keys.length) {
      return new Map(entries.map(([key], index) => [asTerm(key), values[index]]));
    }
    return keys.every((key) => typeof key === "string")
      ? Object.fromEntries(keys.map((key, index) => [key, values[index]]))
      : new Map(keys.map((key, index) => [key, values[index]]));
  }

  return recurse(term, function* (node): Recursion<Term, PlainValue> {
    switch (node.type) {
      case "integer":
        return node.value;
      case "float":
        return isExact ? float(node.value) : node.value;
      case "atom":
        return atomValue(node.value, isExact);
      case "binary":
        return options.binaries === "bytes" ? node.value : (decodeUtf8(node.value) ?? node.value);
      case "tuple": {
        const elements = yield* all(node.elements);
        return hooked(isExact ? toTuple(elements) : elements);
      }
      case "list":
      case "string": {
        const { elements, tail } = flattenList(node);
        if (tail) return asTerm(node);
        const text = options.charlists === "string" ? printableText(elements) : undefined;
        if (text === undefined) return yield* all(elements);
        return isExact ? charlist(text) : text;
      }
      case "map":
        return hooked(yield* dictionary(node.entries));
      case "record":
        return isExact ? asTerm(node) : hooked(yield* dictionary(node.fields));
      default:
        return asTerm(node);
    }
  });
}
