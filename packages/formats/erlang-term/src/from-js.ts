import { EncodeError, encodeUtf8, formatPath, narrowInteger, recurse } from "@vm/binary";
import type { PathStep, Recursion } from "@vm/binary";
import type { Atom, ByteList, Float, Term, Tuple } from "./model.js";

/** How {@link fromJS} settles what JavaScript leaves open. */
export interface FromJSOptions {
  /** What the keys of a plain object become. Default: "binary". */
  keys?: "binary" | "atom";
}

/** Tells a term from a plain object that happens to have a `type`. */
const IS_TERM = Symbol.for("@vm/erlang-term");

/** Marks a copy of a term so that {@link fromJS} passes it through as it is. */
export function asTerm<T extends Term>(term: T): T {
  return Object.defineProperty({ ...term }, IS_TERM, { value: true });
}

/** An atom. */
export function atom(value: string): Atom {
  return asTerm({ type: "atom", value });
}

/** A float, even if the value is whole. */
export function float(value: number): Float {
  return asTerm({ type: "float", value });
}

/** A list of code points, which is what `"text"` means in Erlang. */
export function charlist(value: string): ByteList {
  return asTerm({ type: "string", value });
}

/** A tuple whose elements are converted by {@link fromJS}. */
export function tuple(...elements: unknown[]): Tuple {
  return asTerm({ type: "tuple", elements: elements.map((element) => fromJS(element)) });
}

/**
 * Converts a plain value to a term.
 *
 * - Whole numbers and bigints become integers; other numbers become floats.
 * - Strings and `Uint8Array`s become binaries, arrays lists, and objects and `Map`s maps.
 * - `true`, `false`, `null` and `undefined` become the atoms `true`, `false`, `nil` and `undefined`.
 * - What {@link atom}, {@link tuple}, {@link float}, {@link charlist}, {@link asTerm} and this
 *   function return is kept. A decoded term needs {@link asTerm}.
 */
export function fromJS(value: unknown, options: FromJSOptions = {}): Term {
  const path: PathStep[] = [];
  const ancestors = new Set<object>();

  function fail(reason: string): never {
    throw new EncodeError(formatPath(path), reason);
  }

  function* child(step: PathStep, item: unknown): Recursion<unknown, Term> {
    path.push(step);
    const term = yield item;
    path.pop();
    return term;
  }

  function* container(object: object): Recursion<unknown, Term> {
    if (Array.isArray(object)) {
      const elements: Term[] = [];
      for (const [index, item] of object.entries()) elements.push(yield* child(index, item));
      return { type: "list", elements };
    }
    const entries: [Term, Term][] = [];
    if (object instanceof Map) {
      for (const [key, item] of object) {
        entries.push([yield* child(entries.length, key), yield* child(entries.length, item)]);
      }
    } else {
      const kind = Object.prototype.toString.call(object).slice("[object ".length, -1);
      if (kind !== "Object") fail(`no term stands for a ${kind}`);
      for (const [key, item] of Object.entries(object)) {
        entries.push([options.keys === "atom" ? atom(key) : yield key, yield* child(key, item)]);
      }
    }
    return { type: "map", entries };
  }

  const root = recurse(value, function* (node): Recursion<unknown, Term> {
    switch (typeof node) {
      case "bigint":
        return { type: "integer", value: narrowInteger(node) };
      case "number":
        if (!Number.isFinite(node)) fail(`no term stands for ${node}`);
        return Number.isSafeInteger(node) && !Object.is(node, -0)
          ? { type: "integer", value: node }
          : float(node);
      case "string":
        return { type: "binary", value: encodeUtf8(node) ?? fail("the text is not well formed") };
      case "boolean":
      case "undefined":
        return atom(String(node));
      case "object": {
        if (node === null) return atom("nil");
        if (IS_TERM in node) return node as unknown as Term;
        if (node instanceof Uint8Array) return { type: "binary", value: node };
        if (ancestors.has(node)) fail("the value contains itself");
        ancestors.add(node);
        const term = yield* container(node);
        ancestors.delete(node);
        return term;
      }
      default:
        return fail(`no term stands for a ${typeof node}`);
    }
  });
  return asTerm(root);
}
