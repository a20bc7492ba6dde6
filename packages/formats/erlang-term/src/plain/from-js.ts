import { EncodeError, encodeUtf8, formatPath, kindOf, narrowInteger, recurse } from "@vm/binary";
import type { PathStep, Recursion } from "@vm/binary";
import { asTerm, isTerm, mark, type Marked } from "../mark.js";
import type { Term, Tuple } from "../model.js";
import type { NeedsAsTerm, WithDecodedPart } from "./bare-terms.js";
import { applyHooks, isInstance, type FromJSOptions } from "./options.js";
import { atom, float, hasAtomKeys, isTuple } from "./wrappers.js";

/** A part of a decoded term needs {@link asTerm}. */
export function tuple<T extends unknown[]>(...elements: T & WithDecodedPart<T>): NeedsAsTerm;
/** A tuple as a term. Its elements are converted at once, by {@link fromJS} with no options. */
export function tuple(...elements: unknown[]): Marked<Tuple>;
export function tuple(...elements: unknown[]): Tuple | NeedsAsTerm {
  return mark({ type: "tuple", elements: elements.map((element) => fromJS(element)) });
}

/** A part of a decoded term needs {@link asTerm}. */
export function fromJS<T>(value: T & WithDecodedPart<T>, options?: FromJSOptions): NeedsAsTerm;
/**
 * Converts a plain value to a term.
 *
 * - Whole numbers and bigints become integers; other numbers become floats.
 * - Strings and `Uint8Array`s become binaries, arrays lists, and objects and `Map`s maps.
 * - `true`, `false`, `null` and `undefined` become the atoms `true`, `false`, `nil` and `undefined`.
 * - Wrappers such as {@link atom}, and the terms that this package's functions return, are kept.
 *   A part of a decoded term needs {@link asTerm}.
 */
export function fromJS(value: unknown, options?: FromJSOptions): Marked<Term>;
export function fromJS(value: unknown, options: FromJSOptions = {}): Term | NeedsAsTerm {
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

  function* convert(object: object): Recursion<unknown, Term> {
    if (isTerm(object)) return object;
    if (object instanceof Uint8Array) return { type: "binary", value: object };
    if (Array.isArray(object)) {
      const elements: Term[] = [];
      for (const [index, item] of object.entries()) elements.push(yield* child(index, item));
      return { type: isTuple(object) ? "tuple" : "list", elements };
    }
    const entries: [Term, Term][] = [];
    if (object instanceof Map) {
      for (const [key, item] of object) {
        entries.push([yield* child(entries.length, key), yield* child(entries.length, item)]);
      }
    } else {
      const kind = kindOf(object);
      if (kind !== "Object") fail(`no term stands for a ${kind}`);
      const hasAtoms = options.keys === "atom" || hasAtomKeys(object);
      for (const [key, item] of Object.entries(object)) {
        entries.push([hasAtoms ? atom(key) : yield key, yield* child(key, item)]);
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
        if (ancestors.has(node)) fail("the value contains itself");
        ancestors.add(node);
        const result = isInstance(node) ? applyHooks(options.hooks, "pack", node) : node;
        const isObject = typeof result === "object" && result !== null;
        const term = isObject ? yield* convert(result) : yield result;
        ancestors.delete(node);
        return term;
      }
      default:
        return fail(`no term stands for a ${typeof node}`);
    }
  });
  return asTerm(root);
}
