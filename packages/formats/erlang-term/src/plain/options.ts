import type { MappableOptions } from "@vm/binary";
import type { Limits } from "../limits.js";
import type { Marked } from "../mark.js";
import type { Term } from "../model.js";
import type { VersionOptions } from "../version.js";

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
  | Marked<Term>;

/**
 * Converts between a class of yours and what stands for it in Erlang. Each method returns undefined
 * for a value that is not its own. It may be asked twice about one value, so it must change nothing.
 */
export interface Hook {
  /** Gets each instance of a class, other than an array or bytes, and returns what to write. */
  pack?(value: object): unknown;
  /** Gets each map and tuple, after the values inside it, and returns what takes its place. */
  unpack?(value: object): unknown;
}

/** How `toJS` and `unpack` settle what Erlang leaves open. */
export interface ToJSOptions {
  /** Whether a binary that is valid UTF-8 becomes a string or stays bytes. Default: "string". */
  binaries?: "string" | "bytes";
  /** Whether a list of printable characters becomes a string or numbers. Default: "array". */
  charlists?: "string" | "array";
  /** Whether to wrap atoms, floats, tuples and atom keys, so that nothing is lost. Default: false. */
  exact?: boolean;
  /** Conversions to classes of your own. The first that answers is taken. */
  hooks?: readonly Hook[];
}

/** How `fromJS` and `pack` settle what JavaScript leaves open. */
export interface FromJSOptions {
  /** What the keys of a plain object become. Default: "binary". */
  keys?: "binary" | "atom";
  /** Conversions from classes of your own. The first that answers is taken. */
  hooks?: readonly Hook[];
}

/** The options of `unpack`. */
export interface UnpackOptions extends ToJSOptions, Partial<Limits>, MappableOptions {}

/** The options of `pack`. */
export interface PackOptions extends FromJSOptions, VersionOptions {}

/** What the first hook that knows a value makes of it, or else the value. */
export function applyHooks(
  hooks: readonly Hook[] | undefined,
  direction: keyof Hook,
  value: object,
): unknown {
  if (!hooks) return value;
  for (const hook of hooks) {
    const result = hook[direction]?.(value);
    if (result !== undefined) return result;
  }
  return value;
}

/** Whether an object is one that hooks are asked about. Each context has an `Object` of its own. */
export function isInstance(value: object): boolean {
  if (Array.isArray(value) || value instanceof Uint8Array) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}
