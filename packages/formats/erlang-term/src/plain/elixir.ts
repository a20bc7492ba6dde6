import type { Marked } from "../mark.js";
import type { Atom } from "../model.js";
import type { Hook } from "./options.js";
import { atom, atomKeys, isAtom, tupleOf, type TupleArray } from "./wrappers.js";

/** What Elixir puts before the name of each of its modules. */
const PREFIX = "Elixir.";
const MILLISECOND_DIGITS = 3;

/** An Elixir struct: `struct("MyApp.User", { name: "Ann" })` is `%MyApp.User{name: "Ann"}`. */
export function struct<T extends object>(
  module: string,
  fields: T,
): T & { __struct__: Marked<Atom> } {
  const name = module.startsWith(PREFIX) ? module : PREFIX + module;
  return atomKeys({ ...fields, __struct__: atom(name) });
}

/** The module of an unpacked struct, such as "MyApp.User". Undefined for any other value. */
export function structName(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null || !("__struct__" in value)) return undefined;
  const name = nameOf(value.__struct__);
  return name?.startsWith(PREFIX) ? name.slice(PREFIX.length) : name;
}

/** A keyword list: `keywords({ timeout: 5 })` is `[timeout: 5]`. Give pairs to repeat a key. */
export function keywords(fields: object | Iterable<readonly [string, unknown]>): TupleArray[] {
  const pairs = Symbol.iterator in fields ? Array.from(fields) : Object.entries(fields);
  return pairs.map(([key, value]) => tupleOf(atom(key), value));
}

/**
 * An unpacked keyword list as an object. Undefined for any other value. Of a repeated key it has
 * the first value, which is the one that `Keyword.get` gives.
 */
export function fromKeywords(list: unknown): Record<string, unknown> | undefined {
  if (!Array.isArray(list)) return undefined;
  const fields = new Map<string, unknown>();
  for (const pair of list as unknown[]) {
    if (!Array.isArray(pair) || pair.length !== 2) return undefined;
    const key = nameOf(pair[0]);
    if (key === undefined) return undefined;
    if (!fields.has(key)) fields.set(key, pair[1]);
  }
  return Object.fromEntries(fields);
}

/**
 * Converts between a `Date` and Elixir's `DateTime`. A `Date` has only the instant, to a
 * millisecond, so the time zone and any finer digits are lost, and what is written is in UTC.
 */
export const dateHook: Hook = {
  pack(date) {
    if (!(date instanceof Date) || Number.isNaN(date.getTime())) return undefined;
    return struct("DateTime", {
      calendar: atom("Elixir.Calendar.ISO"),
      year: date.getUTCFullYear(),
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
      hour: date.getUTCHours(),
      minute: date.getUTCMinutes(),
      second: date.getUTCSeconds(),
      microsecond: tupleOf(1000 * date.getUTCMilliseconds(), MILLISECOND_DIGITS),
      time_zone: "Etc/UTC",
      zone_abbr: "UTC",
      utc_offset: 0,
      std_offset: 0,
    });
  },

  unpack(value) {
    if (structName(value) !== "DateTime") return undefined;
    const fields = value as Record<string, unknown>;
    if (nameOf(fields.calendar) !== "Elixir.Calendar.ISO") return undefined;
    const number = (field: unknown): number => (typeof field === "number" ? field : NaN);
    const [microseconds] = Array.isArray(fields.microsecond) ? fields.microsecond.map(number) : [];
    const offset = number(fields.utc_offset) + number(fields.std_offset);
    // `Date.UTC` would take the years up to 99 for the 1900s.
    const date = new Date(0);
    date.setUTCFullYear(number(fields.year), number(fields.month) - 1, number(fields.day));
    const seconds = number(fields.second) - offset;
    date.setUTCHours(number(fields.hour), number(fields.minute), seconds, microseconds / 1000);
    return Number.isNaN(date.getTime()) ? undefined : date;
  },
};

/** The name of an atom, whether it was unpacked exactly or not. */
function nameOf(value: unknown): string | undefined {
  if (isAtom(value)) return value.value;
  if (value === null) return "nil";
  return typeof value === "string" || typeof value === "boolean" ? String(value) : undefined;
}
