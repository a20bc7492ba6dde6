import { encodeUtf8 } from "@vm/binary";
import { SIZE_UNIT } from "../codes.js";
import { nameOf } from "../custom.js";
import type { CustomBlock, Text, Value } from "../model.js";
import { magnitudeOf } from "../zarith.js";
import { forced, LAST_CONSTRUCTOR_TAG } from "./tags.js";

// OCaml's generic hash is MurmurHash3 over the first parts of a value, taken breadth first.

/** `Hashtbl.hash` stops after so many numbers and strings. */
const MEANINGFUL = 10;
/** It looks at no more than so many values in all. */
const TOTAL = 100;
const RESULT_MASK = 2 ** 30 - 1;
const FLOAT_BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Is called for a value whose hash or order only OCaml knows. */
export type Refusal = (what: string) => never;

function rotate(word: number, count: number): number {
  return (word << count) | (word >>> (32 - count));
}

function mix(hash: number, word: number): number {
  const scrambled = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function finish(hash: number): number {
  const first = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) & RESULT_MASK;
}

function lowWord(value: bigint): number {
  return Number(BigInt.asIntN(32, value));
}

/** Folds a machine word so that one which fits in 32 bits has the same hash on every machine. */
function foldWord(word: bigint): number {
  return lowWord((word >> 32n) ^ (word >> 63n) ^ word);
}

/** An `int` is hashed as it lies in memory, with a low bit of 1. */
function mixInteger(hash: number, value: number | bigint): number {
  if (typeof value === "number" && Math.abs(value) < 2 ** 30) return mix(hash, 2 * value + 1);
  return mix(hash, foldWord(2n * BigInt(value) + 1n));
}

/** Both zeros are one key, and so is every NaN. */
function mixFloat(hash: number, value: number): number {
  if (Number.isNaN(value)) return mix(mix(hash, 1), 0x7ff00000);
  FLOAT_BITS.setFloat64(0, value === 0 ? 0 : value);
  return mix(mix(hash, FLOAT_BITS.getInt32(4)), FLOAT_BITS.getInt32(0));
}

/** Mixes bytes as little-endian words, the last of which may be short. */
function mixBytes(start: number, bytes: Uint8Array): number {
  let hash = start;
  for (let offset = 0; offset < bytes.length; offset += 4) {
    let word = 0;
    for (let at = Math.min(offset + 4, bytes.length) - 1; at >= offset; at--)
      word = (word << 8) | bytes[at];
    hash = mix(hash, word);
  }
  return hash;
}

export function bytesOfText({ value }: Text): Uint8Array {
  return typeof value === "string" ? (encodeUtf8(value) ?? new Uint8Array()) : value;
}

function hashOfCustom(block: CustomBlock, refuse: Refusal): number {
  if (block.type === "int32") return Number(block.value);
  if (block.type === "int64") return lowWord(BigInt(block.value) ^ (BigInt(block.value) >> 32n));
  if (block.type === "nativeint") return foldWord(BigInt(block.value));
  if (block.type === "zarith")
    return mixBytes(0, magnitudeOf({ type: "zarith", value: block.value })) + +(block.value < 0n);
  const hash = block.type === "custom" ? block.codec.hash?.(block.value) : undefined;
  return hash ?? refuse(`the hash of the custom block "${nameOf(block)}"`);
}

/** What `Hashtbl.hash` gives. */
export function hashOf(root: Value, refuse: Refusal): number {
  const queue = [root];
  let hash = 0;
  let left = MEANINGFUL;
  for (let next = 0; next < queue.length && left > 0; next++) {
    const value = forced(queue[next]);
    if (typeof value !== "object") {
      hash = mixInteger(hash, value);
      left--;
    } else if (Array.isArray(value) || value.type === "block") {
      const { tag, fields } = Array.isArray(value) ? { tag: 0, fields: value } : value;
      if (tag > LAST_CONSTRUCTOR_TAG) refuse("the hash of a function, an object or an exception");
      hash = mix(hash, fields.length * SIZE_UNIT + tag);
      queue.push(...fields.slice(0, TOTAL - queue.length));
    } else if (value.type === "string") {
      const bytes = bytesOfText(value);
      hash = mixBytes(hash, bytes) ^ bytes.length;
      left--;
    } else if (value.type === "float" || value.type === "floats") {
      const floats = value.type === "float" ? [value.value] : value.values.slice(0, left);
      hash = floats.reduce(mixFloat, hash);
      left -= floats.length;
    } else if (value.type === "code" || value.type === "infix") {
      refuse("the hash of a function");
    } else {
      hash = mix(hash, hashOfCustom(value, refuse));
      left--;
    }
  }
  return finish(hash);
}

/** The number that stands for a polymorphic variant's name. It has 31 bits and a sign. */
export function hashOfVariant(name: string): number {
  const bytes = bytesOfText({ type: "string", value: name });
  return (bytes.reduce((hash, byte) => (Math.imul(hash, 223) + byte) | 0, 0) << 1) >> 1;
}
