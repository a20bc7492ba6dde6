import { encodeLatin1, type Reader, type Writer } from "@vm/binary";
import { MAX_ATOM_LENGTH } from "./limits.js";
import type { Atom } from "./model.js";
import { Tag } from "./tags.js";

const CACHE_SIZE = 1024;

/** Reads atoms. A few names make up most of a term, so each is decoded once and then recognised. */
export class AtomReader {
  /** ASCII names by a hash of their bytes. Being ASCII, they read the same in both encodings. */
  readonly #names: (string | undefined)[] = new Array<string | undefined>(CACHE_SIZE);

  /** Reads the atom that follows `tag`. Undefined if the tag is not an atom's. */
  read(reader: Reader, tag: Tag): Atom | undefined {
    switch (tag) {
      case Tag.SmallAtomUtf8:
        return { type: "atom", value: this.#name(reader, reader.u8(), true) };
      case Tag.Atom:
        return { type: "atom", value: this.#name(reader, reader.u16(), false), tag };
      case Tag.SmallAtom:
        return { type: "atom", value: this.#name(reader, reader.u8(), false), tag };
      case Tag.AtomUtf8: {
        const size = reader.u16();
        const value = this.#name(reader, size, true);
        return size > 0xff ? { type: "atom", value } : { type: "atom", value, tag };
      }
      default:
        return undefined;
    }
  }

  #name(reader: Reader, size: number, isUtf8: boolean): string {
    const { source } = reader;
    const start = reader.take(size);
    const last = start + size - 1;
    const hash =
      size * 37 + source[start] * 5 + source[last] * 101 + source[(start + last) >> 1] * 11;
    const slot = hash & (CACHE_SIZE - 1);
    const known = this.#names[slot];
    if (known?.length === size) {
      let index = 0;
      while (index < size && known.charCodeAt(index) === source[start + index]) index++;
      if (index === size) return known;
    }

    reader.offset = start;
    const name = isUtf8 ? reader.utf8(size) : reader.latin1(size);
    if (isTooLong(name)) {
      reader.fail("invalid", `an atom has at most ${MAX_ATOM_LENGTH} characters`, start);
    }
    if (!/[^\0-\x7f]/.test(name)) this.#names[slot] = name;
    return name;
  }
}

export function writeAtom(writer: Writer, { value, tag }: Atom): void {
  if (typeof value !== "string" || isTooLong(value)) {
    writer.expected(`a name of at most ${MAX_ATOM_LENGTH} characters`, value, "value");
  }
  const latin1 = tag === Tag.Atom || tag === Tag.SmallAtom ? encodeLatin1(value) : undefined;
  const bytes = latin1 ?? writer.encodeText(value, "utf8", "value");
  if (tag === Tag.Atom || tag === Tag.AtomUtf8 || bytes.length > 0xff) {
    writer.u8(latin1 ? Tag.Atom : Tag.AtomUtf8);
    writer.u16(bytes.length);
  } else {
    writer.u8(latin1 ? Tag.SmallAtom : Tag.SmallAtomUtf8);
    writer.u8(bytes.length);
  }
  writer.bytes(bytes);
}

function isTooLong(name: string): boolean {
  return name.length > MAX_ATOM_LENGTH && Array.from(name).length > MAX_ATOM_LENGTH;
}
