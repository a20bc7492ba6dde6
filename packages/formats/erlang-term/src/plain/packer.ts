/// <reference lib="es2024.string" />
import {
  bigintToBytes,
  decodeLatin1,
  EncodeError,
  encodeLatin1,
  formatPath,
  kindOf,
} from "@vm/binary";
import type { Bytes, PathStep } from "@vm/binary";
import { isTooLong } from "../atoms.js";
import { VERSION } from "../constants.js";
import { MAX_RECURSION } from "../limits.js";
import { isTerm } from "../mark.js";
import type { Term } from "../model.js";
import { Tag } from "../tags.js";
import { floatText, minorVersionOf } from "../version.js";
import { applyHooks, isInstance, type Hook, type PackOptions } from "./options.js";
import { hasAtomKeys, isTuple } from "./wrappers.js";

const FIRST_ROOM = 8192;
/** More memory than this is not kept for the next call. */
const KEPT_ROOM = 2 ** 20;
/** Up to this length a loop writes a text sooner than a native call does. */
const SHORT_TEXT = 48;
/** Few values are deeper, so only from here on is a value looked for inside itself. */
const SHALLOW = 12;

const encoder = /* @__PURE__ */ new TextEncoder();
/** Absent while in use, since a getter or a hook may pack a value of its own. */
let spare: [Bytes, DataView] | undefined;

/**
 * Writes plain values straight to bytes. What only a tree of terms can decide, such as whether two
 * maps are the same key, it refuses, and {@link Packer.other} writes the terms that are not wrappers.
 */
export class Packer {
  protected readonly minorVersion: number | undefined;
  protected view: DataView;
  private bytes: Bytes;
  protected length = 0;
  private readonly hooks: readonly Hook[] | undefined;
  private readonly hasAtomKeys: boolean;
  /** By depth, the step to the value that is being written, and the value that it is in. */
  protected readonly path: PathStep[] = [];
  private readonly ancestors: object[] = [];
  private isInKey = false;

  constructor(options: PackOptions) {
    this.minorVersion = minorVersionOf(options);
    this.hooks = options.hooks;
    this.hasAtomKeys = options.keys === "atom";
    [this.bytes, this.view] = spare ?? memoryOf(FIRST_ROOM);
    spare = undefined;
  }

  write(value: unknown): Bytes {
    this.u8(VERSION);
    this.value(value, 0);
    if (this.bytes.length <= KEPT_ROOM) spare = [this.bytes, this.view];
    return this.bytes.slice(0, this.length);
  }

  /** Writes a term that is not an atom or a float. */
  protected other(term: Term, depth: number): void {
    if (term.type !== "string") this.giveUp(`a term of the type ${term.type}`, depth);
    const codes = term.value.length <= 0xffff && encodeLatin1(term.value);
    if (!codes)
      return this.array(
        Array.from(term.value, (each) => each.codePointAt(0)),
        depth,
      );
    this.u8(Tag.String);
    this.u16(codes.length);
    this.raw(codes);
  }

  /** Writes the key of an object's field number `index`, as a binary. */
  protected key(key: string, _index: number, depth: number): void {
    this.text(key, depth);
  }

  private value(value: unknown, depth: number): void {
    if (typeof value === "string") this.text(value, depth);
    else if (typeof value === "number") this.number(value, depth);
    else if (value === null) this.atom("nil", depth);
    else if (typeof value === "object") this.object(value, depth);
    else if (typeof value === "boolean") this.atom(value ? "true" : "false", depth);
    else if (value === undefined) this.atom("undefined", depth);
    else if (typeof value === "bigint") this.bigint(value, depth);
    else this.fail(`no term stands for a ${typeof value}`, depth);
  }

  private object(value: object, depth: number): void {
    this.ancestors[depth] = value;
    if (depth >= SHALLOW) this.checkDepth(value, depth);
    const result = this.hooks && isInstance(value) ? applyHooks(this.hooks, "pack", value) : value;
    if (typeof result !== "object" || result === null) this.value(result, depth);
    else if (Array.isArray(result)) this.array(result, depth);
    else if (isTerm(result)) this.term(result, depth);
    else if (result instanceof Uint8Array) this.binary(result);
    else if (this.isInKey) this.giveUp("a map as a key", depth);
    else if (result instanceof Map) this.map(result, depth);
    else this.fields(result as Record<string | symbol, unknown>, depth);
  }

  private checkDepth(value: object, depth: number): void {
    const { ancestors } = this;
    if (ancestors.indexOf(value) < depth) {
      const first = ancestors.findIndex((each, index) => ancestors.indexOf(each) < index);
      this.fail("the value contains itself", first);
    }
    if (depth >= MAX_RECURSION) this.giveUp("a value so deep", depth);
  }

  private binary(bytes: Uint8Array): void {
    this.head(Tag.Binary, bytes.length);
    this.raw(bytes);
  }

  private array(items: unknown[], depth: number): void {
    const { length } = items;
    const isList = !isTuple(items);
    if (isList ? length > 0 : length > 0xff) this.head(isList ? Tag.List : Tag.LargeTuple, length);
    else if (!isList) this.u16((Tag.SmallTuple << 8) | length);
    for (let index = 0; index < length; index++) {
      this.path[depth] = index;
      this.value(items[index], depth + 1);
    }
    if (isList) this.u8(Tag.Nil);
  }

  private fields(object: Record<string | symbol, unknown>, depth: number): void {
    // Asking an object for its kind is slow, and a literal's is known.
    const isLiteral =
      object.constructor === Object && !(object[Symbol.iterator] ?? object[Symbol.toStringTag]);
    if (!isLiteral && kindOf(object) !== "Object") {
      this.fail(`no term stands for a ${kindOf(object)}`, depth);
    }
    const hasAtoms = this.hasAtomKeys || hasAtomKeys(object);
    const start = this.head(Tag.Map, 0);
    let size = 0;
    for (const key in object) {
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      this.path[depth] = key;
      if (hasAtoms) this.atom(key, depth + 1);
      else this.key(key, size, depth + 1);
      this.value(object[key], depth + 1);
      size++;
    }
    this.view.setUint32(start, size);
  }

  /** A key that holds no map and no tree has one encoding, so equal keys have equal bytes. */
  private map(map: Map<unknown, unknown>, depth: number): void {
    const start = this.head(Tag.Map, 0);
    const keys = new Set<string>();
    for (const [key, value] of map) {
      const index = (this.path[depth] = keys.size);
      const keyStart = this.length;
      this.isInKey = true;
      this.value(key, depth + 1);
      this.isInKey = false;
      keys.add(decodeLatin1(this.bytes, keyStart, this.length));
      if (keys.size === index) this.fail(`the key of entry ${index} repeats an earlier one`, depth);
      this.value(value, depth + 1);
    }
    this.view.setUint32(start, keys.size);
  }

  private term(term: Term, depth: number): void {
    if (term.type === "atom" && !term.tag) this.atom(term.value, depth);
    else if (term.type === "float" && !term.text) this.float(term.value, depth);
    else if (this.isInKey) this.giveUp(`a term of the type ${term.type} as a key`, depth);
    else this.other(term, depth);
  }

  private text(text: string, depth: number): void {
    const start = this.claim(5);
    const size = this.utf8(text, depth);
    this.bytes[start] = Tag.Binary;
    this.view.setUint32(start + 1, size);
  }

  private atom(name: string, depth: number): void {
    if (typeof name !== "string" || isTooLong(name)) {
      this.fail("an atom is at most 255 characters", depth);
    }
    const start = this.length;
    const isLatin1 = (this.minorVersion ?? 2) < 2 && !/[^\0-\xff]/.test(name);
    if (isLatin1) {
      this.u8(Tag.Atom);
      this.u16(name.length);
      return void this.lowBytes(name);
    }
    this.claim(2);
    const size = this.utf8(name, depth);
    if (size <= 0xff) return this.view.setUint16(start, (Tag.SmallAtomUtf8 << 8) | size);
    this.length = start;
    this.u8(Tag.AtomUtf8);
    this.u16(size);
    this.utf8(name, depth);
  }

  /** Writes a text, and returns its size. */
  private utf8(text: string, depth: number): number {
    const start = this.length;
    if (text.length <= SHORT_TEXT && this.lowBytes(text) < 0x80) return text.length;
    return this.anyText(text, start, depth);
  }

  /** Writes the low byte of each character, and returns all the bits that any character has. */
  private lowBytes(text: string): number {
    const start = this.claim(text.length);
    const { bytes } = this;
    let bits = 0;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      bytes[start + index] = code;
      bits |= code;
    }
    return bits;
  }

  private anyText(text: string, start: number, depth: number): number {
    this.length = start;
    this.claim(3 * text.length);
    const { written } = encoder.encodeInto(text, this.bytes.subarray(start, this.length));
    if (written > text.length && !text.isWellFormed()) {
      this.fail("the text is not well formed", depth);
    }
    this.length = start + written;
    return written;
  }

  private number(value: number, depth: number): void {
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) return this.float(value, depth);
    if (value >= 0 && value <= 0xff) return this.u16((Tag.SmallInteger << 8) | value);
    if (value === (value | 0)) return void this.head(Tag.Integer, value);
    const start = this.claim(3);
    for (let rest = Math.abs(value); rest > 0; rest = Math.floor(rest / 256)) this.u8(rest % 256);
    this.view.setUint16(start, (Tag.SmallBig << 8) | (this.length - start - 3));
    this.bytes[start + 2] = value < 0 ? 1 : 0;
  }

  private bigint(value: bigint, depth: number): void {
    if (Number.isSafeInteger(Number(value))) return this.number(Number(value), depth);
    const magnitude = bigintToBytes(value < 0 ? -value : value).reverse();
    if (magnitude.length > 0xff) this.head(Tag.LargeBig, magnitude.length);
    else this.u16((Tag.SmallBig << 8) | magnitude.length);
    this.u8(value < 0 ? 1 : 0);
    this.raw(magnitude);
  }

  private float(value: number, depth: number): void {
    if (!Number.isFinite(value)) this.fail(`no term stands for ${value}`, depth);
    this.u8(this.minorVersion === 0 ? Tag.Float : Tag.NewFloat);
    if (this.minorVersion === 0) return void this.utf8(floatText(value), depth);
    const start = this.claim(8);
    this.view.setFloat64(start, value);
  }

  /** Writes a tag and 32 bits, and returns the offset of those. */
  private head(tag: Tag, word: number): number {
    const start = this.claim(5);
    this.bytes[start] = tag;
    this.view.setInt32(start + 1, word);
    return start + 1;
  }

  private u8(value: number): void {
    const start = this.claim(1);
    this.bytes[start] = value;
  }

  private u16(value: number): void {
    const start = this.claim(2);
    this.view.setUint16(start, value);
  }

  protected raw(bytes: Uint8Array): void {
    const start = this.claim(bytes.length);
    this.bytes.set(bytes, start);
  }

  /** Passes over `size` bytes, and returns the offset of the first. It may replace the memory. */
  protected claim(size: number): number {
    const start = this.length;
    this.length += size;
    if (this.length > this.bytes.length) this.grow();
    return start;
  }

  private grow(): void {
    const old = this.bytes;
    [this.bytes, this.view] = memoryOf(Math.max(this.length, 2 * old.length));
    this.bytes.set(old);
  }

  protected giveUp(what: string, depth: number): never {
    this.fail(`${what} needs the main entry of @vm/erlang-term`, depth);
  }

  private fail(reason: string, depth: number): never {
    throw new EncodeError(formatPath(this.path.slice(0, depth)), reason);
  }
}

function memoryOf(size: number): [Bytes, DataView] {
  const bytes = new Uint8Array(size);
  return [bytes, new DataView(bytes.buffer)];
}
