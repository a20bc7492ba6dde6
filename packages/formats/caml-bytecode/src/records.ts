import { DecodeError, decodeLatin1, encodeUtf8 } from "@vm/binary";
import { fieldsOf, type Value } from "@vm/caml-marshal";
import { FREE_STEPS, MAX_DEPTH, STEPS_FOR_EACH_BLOCK } from "./limits.js";

const CHARACTERS_IN_A_STEP = 8;

/** Many records may share one long string. */
const latin1Texts = /* @__PURE__ */ new WeakMap<Uint8Array, string>();

/** The tag of a block, which says which constructor with arguments it is. -1 for any other value. */
export function tagOf(value: Value | undefined): number {
  if (typeof value !== "object") return -1;
  return Array.isArray(value) ? 0 : value.type === "block" ? value.tag : -1;
}

/** The text of a string. One that is not UTF-8 is Latin-1, which OCaml 4 allows in names. */
export function stringOf(value: Value | undefined): string | undefined {
  const content = contentOf(value);
  if (typeof content !== "object") return content;
  const text = latin1Texts.get(content) ?? decodeLatin1(content);
  latin1Texts.set(content, text);
  return text;
}

/** What `read` gives, or undefined if it meets a record of an unknown shape. */
export function ifUnderstood<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DecodeError && error.code === "unsupported") return undefined;
    throw error;
  }
}

function contentOf(value: Value | undefined): string | Uint8Array | undefined {
  const isString = typeof value === "object" && "type" in value && value.type === "string";
  return isString ? value.value : undefined;
}

/**
 * Reads the compiler's own records, which are marshalled values with no types. A value of another
 * shape than the one asked for gets a `DecodeError`, and so does work beyond the limits.
 */
export class RecordReader {
  #stepsLeft = FREE_STEPS;
  #depth = 0;
  /** Counting the blocks is slow, and is left until the free steps are spent. */
  #uncounted: Value[];

  constructor(
    roots: Value[],
    /** The part of the model that errors name. */
    private readonly path: string,
  ) {
    this.#uncounted = roots;
  }

  expected(what: string): never {
    throw new DecodeError("unsupported", 0, this.path, `expected ${what}`);
  }

  spend(steps: number): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft >= 0) return;
    this.#stepsLeft += stepsEarnedBy(this.#uncounted);
    this.#uncounted = [];
    if (this.#stepsLeft < 0)
      throw new DecodeError("limit", 0, this.path, "shared records expand to too much");
  }

  /** Pays for one use of a text, and returns it. */
  spendOn(text: string): string {
    this.spend(1 + Math.floor(text.length / CHARACTERS_IN_A_STEP));
    return text;
  }

  /** Does one call of a recursion. */
  nested<Result>(work: () => Result, levels = 1): Result {
    this.spend(levels);
    if (this.#depth + levels > MAX_DEPTH)
      throw new DecodeError("limit", 0, this.path, "types or modules nest too deep");
    this.#depth += levels;
    const result = work();
    this.#depth -= levels;
    return result;
  }

  /** The fields of a block that has at least so many. */
  fields(value: Value | undefined, count: number, what: string): Value[] {
    const fields = fieldsOf(value);
    return fields && fields.length >= count ? fields : this.expected(what);
  }

  list<Item>(value: Value, read: (item: Value) => Item): Item[] {
    const items: Item[] = [];
    // Each cell is paid for, so a list that never ends meets the limit.
    for (let cell = value; cell !== 0; cell = cell[1]) {
      if (!Array.isArray(cell) || cell.length !== 2) this.expected("a list");
      this.spend(1);
      items.push(read(cell[0]));
    }
    return items;
  }

  option<Item>(value: Value, read: (item: Value) => Item): Item | undefined {
    return value === 0 ? undefined : read(this.fields(value, 1, "an option")[0]);
  }

  /** The name of a constant constructor, from those of its type in their order. */
  choice<const Name>(value: Value, names: readonly Name[]): Name {
    const name = typeof value === "number" && value >= 0 ? names.at(value) : undefined;
    return name ?? this.expected(`one of ${names.length} constant constructors`);
  }

  flag(value: Value): boolean {
    return this.choice(value, [false, true]);
  }

  text(value: Value | undefined): string {
    return this.spendOn(stringOf(value) ?? this.expected("a string"));
  }

  bytes(value: Value): Uint8Array {
    this.text(value);
    const content = contentOf(value) ?? "";
    return typeof content === "string" ? (encodeUtf8(content) ?? this.expected("bytes")) : content;
  }

  /** The fields between the two branches of each node of a `Map` or a `Set`, in the keys' order. */
  entries(tree: Value, width: number): Value[][] {
    if (tree === 0) return [];
    const fields = this.fields(tree, width + 2, "a node of a map");
    return this.nested(() => {
      const entries = [
        ...this.entries(fields[0], width),
        fields.slice(1, 1 + width),
        ...this.entries(fields[1 + width], width),
      ];
      this.spend(entries.length >> 3);
      return entries;
    });
  }
}

function stepsEarnedBy(roots: Value[]): number {
  let steps = 0;
  const seen = new Set(roots);
  for (const value of seen) {
    const size = contentOf(value)?.length ?? 0;
    steps += STEPS_FOR_EACH_BLOCK + size;
    for (const field of fieldsOf(value) ?? []) if (typeof field === "object") seen.add(field);
  }
  return steps;
}
