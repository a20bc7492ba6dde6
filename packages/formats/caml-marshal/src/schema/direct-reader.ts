import { DecodeError } from "@vm/binary";
import { MAGICS } from "../codes.js";
import { SMALL_SIZE } from "../header.js";
import { compile } from "./compile.js";
import { Cursor, GIVEN_UP, NEEDS_OBJECTS, type Read } from "./cursor.js";
import { codecsOf, reachableFrom, type Type } from "./type.js";

/** Stands for a value that the general reader must read. */
export const LEFT_OVER = /* @__PURE__ */ Symbol("left over");

/** What a value may copy or compare for each of its bytes. More is for the general reader to allow. */
const SPARE_FOR_EACH_BYTE = 2;

interface Compiled {
  read: Read | undefined;
  /** Whether data of this type has had shared references. Keeping objects is slow, so it waits for that. */
  keepsObjects: boolean;
}

const compiled = /* @__PURE__ */ new WeakMap<Type, Compiled>();

function compiledFor(type: Type): Compiled {
  let found = compiled.get(type);
  if (!found) {
    found = { read: compile([...reachableFrom(type)], codecsOf(type)), keepsObjects: false };
    compiled.set(type, found);
  }
  return found;
}

/** Reads usual values straight from their bytes, with a function that is compiled for their type. */
export class DirectReader {
  /** The offset after the last value that was read. */
  end = 0;
  readonly #cursor: Cursor;
  #type: Type | undefined = undefined;
  #compiled: Compiled | undefined = undefined;

  constructor(
    bytes: Uint8Array,
    public valuesLeft: number,
  ) {
    this.#cursor = new Cursor(bytes);
  }

  /** The plain value whose header is at `start`, or {@link LEFT_OVER}. */
  read(start: number, type: Type): unknown {
    if (type !== this.#type || !this.#compiled) {
      this.#compiled = compiledFor(type);
      this.#type = type;
    }
    const { read, keepsObjects } = this.#compiled;
    const cursor = this.#cursor;
    const { bytes } = cursor;
    if (!read || start + SMALL_SIZE > bytes.length || cursor.wordAt(start) !== (MAGICS.small | 0))
      return LEFT_OVER;
    const length = cursor.wordAt(start + 4);
    const objects = cursor.wordAt(start + 8);
    const end = start + SMALL_SIZE + length;
    if (objects < 0 || objects > length || end > bytes.length) return LEFT_OVER;
    const room = Math.min(length, this.valuesLeft - 1);
    if (objects > room + 1) return LEFT_OVER;
    cursor.offset = start + SMALL_SIZE;
    cursor.objects = 0;
    cursor.room = room;
    cursor.spare = SPARE_FOR_EACH_BYTE * length;
    cursor.kept = keepsObjects && objects > 0 ? new Array<unknown>(2 * objects) : undefined;
    try {
      const plain = read(cursor);
      if (cursor.offset !== end || (cursor.objects !== objects && objects !== 0)) return LEFT_OVER;
      this.valuesLeft -= 1 + room - cursor.room;
      this.end = end;
      return plain;
    } catch (error) {
      cursor.cells.length = 0;
      if (!isLeftOver(error)) throw error;
      if (error !== NEEDS_OBJECTS || keepsObjects) return LEFT_OVER;
      this.#compiled.keepsObjects = true;
      return this.read(start, type);
    }
  }
}

/** Compiled readers recurse, so a deep value ends in the error that the host has for a full stack. */
function isLeftOver(error: unknown): boolean {
  if (error === GIVEN_UP || error === NEEDS_OBJECTS || error instanceof DecodeError) return true;
  return error instanceof Error && /^(Range|Internal)Error$/.test(error.name);
}
