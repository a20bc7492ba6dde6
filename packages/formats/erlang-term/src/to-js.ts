import { decodeUtf8, recurse, type Recursion } from "@vm/binary";
import { flattenList } from "./children.js";
import { printableText } from "./format.js";
import { asTerm } from "./from-js.js";
import type { Term } from "./model.js";

/** How {@link toJS} settles what Erlang leaves open. */
export interface ToJSOptions {
  /** Whether a binary that is valid UTF-8 becomes a string or stays bytes. Default: "string". */
  binaries?: "string" | "bytes";
  /** Whether a list of printable characters becomes a string or numbers. Default: "array". */
  charlists?: "string" | "array";
}

/** A plain JavaScript value, or a term that has no such counterpart. */
export type PlainValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | PlainValue[]
  | { [key: string]: PlainValue }
  | Map<PlainValue, PlainValue>
  | Term;

/**
 * Converts a term to the plain value that is closest to it, which loses some distinctions.
 *
 * - `true`, `false` and `nil` become `true`, `false` and `null`; other atoms become strings.
 * - Tuples and proper lists become arrays.
 * - A map or a native record becomes an object if its keys become distinct strings, and otherwise
 *   a `Map`. Keys that would collide, such as `a` and `<<"a">>`, stay terms.
 * - Improper lists, bitstrings, funs, pids, ports and references stay terms.
 */
export function toJS(term: Term, options: ToJSOptions = {}): PlainValue {
  function* all(terms: Term[]): Generator<Term, PlainValue[], PlainValue> {
    const values: PlainValue[] = [];
    for (const element of terms) values.push(yield element);
    return values;
  }

  function* dictionary(entries: [Term, Term][]): Recursion<Term, PlainValue> {
    const keys = yield* all(entries.map(([key]) => key));
    const values = yield* all(entries.map(([, value]) => value));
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
      case "float":
        return node.value;
      case "atom":
        if (node.value === "true" || node.value === "false") return node.value === "true";
        return node.value === "nil" ? null : node.value;
      case "binary":
        return options.binaries === "bytes" ? node.value : (decodeUtf8(node.value) ?? node.value);
      case "tuple":
        return yield* all(node.elements);
      case "list":
      case "string": {
        const { elements, tail } = flattenList(node);
        if (tail) return asTerm(node);
        const text = options.charlists === "string" ? printableText(elements) : undefined;
        return text ?? (yield* all(elements));
      }
      case "map":
        return yield* dictionary(node.entries);
      case "record":
        return yield* dictionary(node.fields);
      default:
        return asTerm(node);
    }
  });
}
