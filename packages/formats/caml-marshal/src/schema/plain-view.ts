import { countOf, suggest } from "@vm/asm";
import { EncodeError, kindOf } from "@vm/binary";
import type { Field, Type } from "./type.js";
import { Walk } from "./walk.js";

const SHOWN_LENGTH = 40;
const SHOWN_NAMES = 8;

/** Looks at the parts of a plain value, checks their shapes, and knows where it is. */
export class PlainView extends Walk {
  fail(reason: string, cause?: unknown): never {
    throw new EncodeError(this.path, reason, cause === undefined ? undefined : { cause });
  }

  /** `form` says what a value of the type is in JavaScript. */
  mismatch(plain: unknown, type: Type, form: string): never {
    return this.fail(`expected ${type.name} (${form}), found ${describe(plain)}`);
  }

  array(plain: unknown, type: Type, length?: number): unknown[] {
    if (Array.isArray(plain) && (length === undefined || plain.length === length)) return plain;
    return this.mismatch(plain, type, length === undefined ? "an array" : `an array of ${length}`);
  }

  /** The values of a record's fields. A field that the type lacks would be lost, so it is refused. */
  record(plain: unknown, fields: Field[], type: Type): unknown[] {
    if (kindOf(plain) !== "Object") this.mismatch(plain, type, "an object");
    const record = plain as Record<string, unknown>;
    const keys = Object.keys(record);
    if (keys.length !== fields.length || fields.some(({ name }, at) => name !== keys[at])) {
      const names = new Set(fields.map(({ name }) => name));
      const extra = keys.find((key) => !names.has(key));
      if (extra !== undefined) this.#unknown("field", extra, [...names], type);
    }
    return fields.map(({ name }) =>
      name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name],
    );
  }

  /** Which of the constructors a value names. It may still have the wrong arguments. */
  constructorName(plain: unknown, isKnown: (name: string) => boolean, type: Type): string {
    const name = typeof plain === "string" ? plain : (plain as { tag?: unknown } | null)?.tag;
    if (typeof name !== "string") this.mismatch(plain, type, "a name, or { tag, args }");
    return isKnown(name) ? name : this.#unknown("constructor", name, namesOf(type), type);
  }

  /** The arguments of a constructor that has `count` of them. One that has none is just its name. */
  args(plain: unknown, name: string, count: number, type: Type): unknown[] {
    if (count === 0) return plain === name ? [] : this.mismatch(plain, type, `just "${name}"`);
    const { tag, args } = (plain ?? {}) as { tag?: unknown; args?: unknown };
    const form = `{ tag: "${name}", args } with ${countOf(count, "argument")}`;
    if (tag !== name || !Array.isArray(args) || Object.keys(plain as object).length > 2)
      return this.mismatch(plain, type, form);
    this.enter("args");
    return args.length === count ? args : this.mismatch(args, type, form);
  }

  /** The entries of a `Map`, or of an array of pairs. */
  entries(plain: unknown, type: Type): [unknown, unknown][] {
    if (kindOf(plain) === "Map") return [...(plain as Map<unknown, unknown>)];
    const isPair = (entry: unknown): boolean => Array.isArray(entry) && entry.length === 2;
    if (Array.isArray(plain) && Array.from(plain).every(isPair))
      return plain as [unknown, unknown][];
    return this.mismatch(plain, type, "a Map, or an array of pairs");
  }

  /** The elements of a `Set`, or of an array. */
  elements(plain: unknown, type: Type): unknown[] {
    if (kindOf(plain) === "Set") return [...(plain as Set<unknown>)];
    return Array.isArray(plain) ? plain : this.mismatch(plain, type, "a Set, or an array");
  }

  #unknown(what: string, word: string, names: string[], type: Type): never {
    const guess = suggest(word, names);
    const some = names.slice(0, SHOWN_NAMES).join(", ") + (names.length > SHOWN_NAMES ? ", …" : "");
    const advice = guess ? `did you mean "${guess}"?` : `it has ${some}`;
    return this.fail(`${type.name} has no ${what} ${describe(word)}; ${advice}`);
  }
}

function namesOf({ shape }: Type): string[] {
  if (shape.kind === "polymorphic") return shape.cases.map(({ name }) => name);
  if (shape.kind !== "variant") return [];
  return [...shape.constants, ...shape.constructors.map(({ name }) => name)];
}

function describe(plain: unknown): string {
  if (plain === undefined) return "nothing";
  if (typeof plain === "string")
    return JSON.stringify(plain.length > SHOWN_LENGTH ? `${plain.slice(0, SHOWN_LENGTH)}…` : plain);
  if (typeof plain === "bigint")
    return BigInt.asIntN(256, plain) === plain ? `${plain}n` : "a bigint";
  if (typeof plain === "number" || typeof plain === "boolean" || plain === null)
    return String(plain);
  if (Array.isArray(plain)) return `an array of ${plain.length}`;
  const kind = kindOf(plain);
  return kind === "Object" ? "an object" : `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}
