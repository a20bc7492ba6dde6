import type { Literal } from "../bril/program.js";
import type { Type } from "../bril/types.js";

/** The kind of a value. Bril checks types as it runs, so each variable and cell has one. */
export enum Tag {
  /** Nothing has been assigned. */
  Unset = 0,
  /** The result of `undef`. */
  Undef = 1,
  Int = 2,
  Float = 3,
  Char = 4,
  Pointer = 5,
  /** The last, so that a heap cell can add the value to its tag. */
  Bool = 6,
}

export const TAG_BITS = 3;
export const TAG_MASK = 7;
export const TAG_NAMES = ["unset", "undef", "an int", "a float", "a char", "a pointer", "a bool"];

/** A set of tags, one bit each. */
export type Kinds = number;

export const EVERY_KIND: Kinds = 0x7f;
export const ASSIGNED: Kinds = EVERY_KIND & ~(1 << Tag.Unset);
export const DEFINED: Kinds = ASSIGNED & ~(1 << Tag.Undef);

/** The tags that a type allows. As in brili, any pointer passes for any pointer type. */
export function kindsOf(type: Type | undefined): Kinds {
  switch (type) {
    case "int":
      return 1 << Tag.Int;
    case "float":
      return 1 << Tag.Float;
    case "char":
      return 1 << Tag.Char;
    case "bool":
      return 1 << Tag.Bool;
    case "any":
    case undefined:
      return ASSIGNED;
    default:
      return 1 << Tag.Pointer;
  }
}

export function tagsIn(kinds: Kinds): Tag[] {
  return [...TAG_NAMES.keys()].filter((tag) => kinds & (1 << tag));
}

export function describeKinds(kinds: Kinds): string {
  return tagsIn(kinds)
    .map((tag) => TAG_NAMES[tag])
    .join(" or ");
}

export function tagOfLiteral(value: Literal): Tag {
  if (typeof value === "bigint") return Tag.Int;
  if (typeof value === "number") return Tag.Float;
  return typeof value === "boolean" ? Tag.Bool : Tag.Char;
}

/** A bool or a char as the number that stands for it. */
export function wordOfLiteral(value: boolean | string): number {
  return typeof value === "string" ? (value.codePointAt(0) ?? 0) : Number(value);
}

export const SLOT_SIZE = 16;

/** Variables, each at the same index of every array. */
export class Slots {
  /** An int, or how many cells a pointer is past the start of its allocation. */
  readonly longs: BigInt64Array;
  /** The same memory as `longs`. */
  readonly floats: Float64Array;
  /** The memory of `longs` as 32-bit halves, the low one first. */
  readonly halves: Int32Array;
  /** A bool, a char, or the handle of a pointer's allocation. */
  readonly words: Int32Array;
  /** The tag. Above it, a pointer has the generation of its handle. */
  readonly metas: Int32Array;

  constructor(
    readonly length: number,
    previous?: Slots,
  ) {
    this.longs = new BigInt64Array(length);
    this.floats = new Float64Array(this.longs.buffer);
    this.halves = new Int32Array(this.longs.buffer);
    this.words = new Int32Array(length);
    this.metas = new Int32Array(length);
    if (!previous) return;
    this.longs.set(previous.longs);
    this.words.set(previous.words);
    this.metas.set(previous.metas);
  }

  tag(slot: number): Tag {
    return this.metas[slot] & TAG_MASK;
  }

  copy(to: number, from: number, count: number): void {
    this.longs.copyWithin(to, from, from + count);
    this.words.copyWithin(to, from, from + count);
    this.metas.copyWithin(to, from, from + count);
  }

  /** Takes a slot's value away. A `phi` reads its mark without looking at the tag. */
  clear(slot: number): void {
    this.metas[slot] = Tag.Unset;
    this.longs[slot] = 0n;
  }

  write(slot: number, value: Literal): void {
    this.metas[slot] = tagOfLiteral(value);
    if (typeof value === "bigint") this.longs[slot] = value;
    else if (typeof value === "number") this.floats[slot] = value;
    else this.words[slot] = wordOfLiteral(value);
  }

  /** A slot's value as a literal. Undefined if no literal can spell it. */
  read(slot: number): Literal | undefined {
    switch (this.tag(slot)) {
      case Tag.Int:
        return this.longs[slot];
      case Tag.Float:
        return this.floats[slot];
      case Tag.Bool:
        return this.words[slot] !== 0;
      case Tag.Char:
        return String.fromCodePoint(this.words[slot]);
      default:
        return undefined;
    }
  }
}

/**
 * What `float2bits` gives for every NaN. Which NaN an operation makes depends on the processor and
 * on the optimiser, and a run must depend on neither.
 */
export const NAN_BITS = 0x7ff8000000000000n;
