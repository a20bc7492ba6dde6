import { nameOf } from "../custom.js";
import { fieldsOf } from "../lists.js";
import type { Infix, Leaf, Text, Value } from "../model.js";
import { bytesOfText, type Refusal } from "./hash.js";
import { forced, LAST_CONSTRUCTOR_TAG, tagOf } from "./tags.js";

/** From so many pairs of blocks on, a comparison remembers them, since they may be shared or cyclic. */
const FORGETFUL_PAIRS = 64;
/** UTF-16 and UTF-8 order all characters before this one alike. */
const FIRST_SURROGATE = 0xd800;
/** The tags that leaves have in memory, which order values of different kinds. */
const LEAF_TAGS: Partial<Record<string, number>> = { string: 252, float: 253, floats: 254 };
const CUSTOM_TAG = 255;

/** OCaml's polymorphic `compare`. */
export class Comparer {
  constructor(
    private readonly refuse: Refusal,
    /** Is told of the work that is done, in pairs of values. */
    private readonly spend: (count: number) => void = () => undefined,
  ) {}

  compare(first: Value, second: Value): number {
    const pending = [first, second];
    let met: Map<Value, Set<Value>> | undefined;
    for (let pairs = 0; pending.length > 0;) {
      const right = forced(pending.pop() as Value);
      const left = forced(pending.pop() as Value);
      if (left === right) continue;
      const order = this.#compareHeads(left, right);
      if (order !== 0) return order;
      const [lefts, rights] = [fieldsOf(left), fieldsOf(right)];
      this.spend(lefts?.length ?? 1);
      if (!lefts || !rights) continue;
      if (++pairs > FORGETFUL_PAIRS) {
        met ??= new Map();
        const partners = met.get(left) ?? new Set();
        if (partners.has(right)) continue;
        met.set(left, partners.add(right));
      }
      for (let at = lefts.length - 1; at >= 0; at--) pending.push(lefts[at], rights[at]);
    }
    return 0;
  }

  /** Compares all but the fields of blocks. */
  #compareHeads(left: Value, right: Value): number {
    const [leftNumber, rightNumber] = [integerOf(left), integerOf(right)];
    if (leftNumber !== undefined && rightNumber !== undefined)
      return compareNumbers(leftNumber, rightNumber);
    if (typeof left !== "object") return -1;
    if (typeof right !== "object") return 1;
    const order = this.#rankOf(left) - this.#rankOf(right);
    if (order !== 0) return order;
    const [lefts, rights] = [fieldsOf(left), fieldsOf(right)];
    if (lefts && rights) return lefts.length - rights.length;
    return this.#compareLeaves(left as Leaf, right as Leaf);
  }

  #rankOf(value: Exclude<Value, number | bigint>): number {
    const tag = tagOf(value);
    const { type } = value as Leaf | Infix;
    if ((tag ?? 0) > LAST_CONSTRUCTOR_TAG || type === "code" || type === "infix")
      this.refuse("the order of functions, objects or exceptions");
    return tag ?? LEAF_TAGS[type] ?? CUSTOM_TAG;
  }

  #compareLeaves(left: Leaf, right: Leaf): number {
    if (left.type === "string" && right.type === "string") return this.#compareTexts(left, right);
    if (left.type === "float" && right.type === "float")
      return compareNumbers(left.value, right.value);
    if (left.type === "floats" && right.type === "floats")
      return (
        left.values.length - right.values.length || this.#compareAll(left.values, right.values)
      );
    if (left.type === "int32" || left.type === "int64" || left.type === "nativeint") {
      if (right.type === left.type) return compareNumbers(left.value, right.value);
    }
    if (left.type === "custom" && right.type === "custom" && left.codec.compare) {
      if (right.codec.name === left.codec.name) return left.codec.compare(left.value, right.value);
    }
    return this.refuse(`the order of the custom block "${nameOf(left as never)}"`);
  }

  #compareTexts(left: Text, right: Text): number {
    const [first, second] = [left.value, right.value];
    if (typeof first === "string" && typeof second === "string") {
      const shared = Math.min(first.length, second.length);
      let at = 0;
      while (at < shared && first.charCodeAt(at) === second.charCodeAt(at)) at++;
      this.spend(at >> 4);
      if (at === shared) return first.length - second.length;
      const [one, other] = [first.charCodeAt(at), second.charCodeAt(at)];
      if (one < FIRST_SURROGATE || other < FIRST_SURROGATE) return one - other;
    }
    this.spend((first.length + second.length) >> 4);
    return this.#compareAll(bytesOfText(left), bytesOfText(right));
  }

  #compareAll(lefts: ArrayLike<number>, rights: ArrayLike<number>): number {
    const shared = Math.min(lefts.length, rights.length);
    let at = 0;
    while (at < shared && compareNumbers(lefts[at], rights[at]) === 0) at++;
    this.spend(at >> 4);
    return at < shared ? compareNumbers(lefts[at], rights[at]) : lefts.length - rights.length;
  }
}

/** Zarith orders its large integers among the `int`s. */
function integerOf(value: Value): number | bigint | undefined {
  if (typeof value !== "object") return value;
  return "type" in value && value.type === "zarith" ? value.value : undefined;
}

/** NaN is equal to itself, and less than any other float. */
function compareNumbers(left: number | bigint, right: number | bigint): number {
  if (left < right) return -1;
  return left > right ? 1 : Number(Number.isNaN(right)) - Number(Number.isNaN(left));
}
