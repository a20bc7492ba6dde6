import { decodeUtf8 } from "@vm/binary";
import type { Executable, Instruction, Pool, Real } from "./model.js";
import { Type } from "./opcodes.js";

/** How many elements a set can have. */
export const SET_SIZE = 64;
/** A character is one byte. */
export const MAX_CHARACTER = 255;
/** The least integer. */
export const MIN_INTEGER = -(2 ** 31);
/** The greatest integer. */
export const MAX_INTEGER = 2 ** 31 - 1;

/** A set's elements, in order. Element n is bit n. */
export function elementsOf(bits: bigint): number[] {
  const all = Array.from({ length: SET_SIZE }, (_, element) => element);
  return all.filter((element) => (bits >> BigInt(element)) & 1n);
}

/** The inverse of {@link elementsOf}. */
export function bitsOf(elements: readonly number[]): bigint {
  return elements.reduce((bits, element) => bits | (1n << BigInt(element)), 0n);
}

/** A real constant's value. */
export function numberOf(real: Real): number {
  return typeof real === "number" ? real : new Float64Array(BigUint64Array.of(real.bits).buffer)[0];
}

/** The real constant that has these bits. */
export function realOf(bits: bigint): Real {
  const value = numberOf({ bits });
  return Number.isFinite(value) ? value : { bits };
}

/** A string constant's bytes. */
export function bytesOf(text: string | Uint8Array): Uint8Array {
  return typeof text === "string" ? new TextEncoder().encode(text) : text;
}

/** The string constant that has these bytes. */
export function stringOf(bytes: Uint8Array): string | Uint8Array {
  return decodeUtf8(bytes) ?? bytes.slice();
}

/** The pool that `ldc` takes a type from. Undefined if q is the value, or the type has no values. */
export function poolOf(type: Type, { booleans }: Pick<Executable, "booleans">): Pool | undefined {
  switch (type) {
    case Type.Boolean:
      return booleans === "pooled" ? "integers" : undefined;
    case Type.Address:
    case Type.Integer:
      return "integers";
    case Type.Real:
      return "reals";
    case Type.String:
      return "strings";
    case Type.Set:
      return "sets";
    default:
      return undefined;
  }
}

/** The constants of a file, as `ldc` refers to them. */
export class Constants {
  /** The strings with their terminators, as the file has them. */
  readonly characters: Uint8Array;
  /** The bits of each set. */
  readonly sets: readonly bigint[];

  constructor(
    /** The file. */
    readonly file: Executable,
  ) {
    const strings = file.strings.map(bytesOf);
    this.characters = new Uint8Array(strings.reduce((sum, { length }) => sum + length + 1, 0));
    let offset = 0;
    for (const bytes of strings) {
      this.characters.set(bytes, offset);
      offset += bytes.length + 1;
    }
    this.sets = file.sets.map(bitsOf);
  }

  /** How many values of q a pool has. */
  sizeOf(pool: Pool): number {
    return pool === "strings" ? this.characters.length : this.file[pool].length;
  }

  /** Whether the operands of an `ldc` name a constant. */
  has({ p, q }: Pick<Instruction, "p" | "q">): boolean {
    const pool = poolOf(p, this.file);
    if (pool) return q < this.sizeOf(pool);
    return p === Type.Boolean || (p === Type.Character && q <= MAX_CHARACTER);
  }

  /** The constant that they name: a set's bits, a string's offset, or a number. */
  valueAt(type: Type, q: number): number | bigint {
    const { file } = this;
    const pool = poolOf(type, file);
    if (pool === "sets") return this.sets[q];
    if (pool === "reals") return numberOf(file.reals[q]);
    const value = pool === "integers" ? file.integers[q] : q;
    return type === Type.Boolean ? Number(value !== 0) : value;
  }

  /** The string that starts at an offset, which may be inside another. */
  stringAt(offset: number): Uint8Array {
    return this.characters.subarray(offset, this.characters.indexOf(0, offset));
  }
}
