import { decodeLatin1, decodeUtf8, encodeLatin1, type Reader, type Writer } from "@vm/binary";
import { MAX_ATOM_LENGTH } from "./limits.js";
import type { Atom } from "./model.js";
import { Tag } from "./tags.js";

const ASCII = /^[\0-\x7f]*$/;
const CACHE_SIZE = 4096;

/**
 * ASCII names by a hash of their bytes. A few names make up most terms, so each is decoded once
 * and then recognised. Every hit is compared in full, so no call can affect another's result.
 */
const knownNames = /* @__PURE__ */ new Array<string>(CACHE_SIZE).fill("");

/** The name of an atom. Undefined if the bytes are to be UTF-8, and are not. */
export function decodeName(
  source: Uint8Array,
  start: number,
  end: number,
  isUtf8: boolean,
): string | undefined {
  const size = end - start;
  const middle = source[(start + end) >> 1];
  const slot =
    (size * 997 + source[start] * 5 + source[end - 1] * 101 + middle * 31) & (CACHE_SIZE - 1);
  const known = knownNames[slot];
  if (known.length === size) {
    let index = 0;
    while (index < size && known.charCodeAt(index) === source[start + index]) index++;
    if (index === size) return known;
  }
  const name = isUtf8 ? decodeUtf8(source, start, end) : decodeLatin1(source, start, end);
  if (name !== undefined && ASCII.test(name)) knownNames[slot] = name;
  return name;
}

/** Reads the atom that follows `tag`. Undefined if the tag is not an atom's. */
export function readAtom(reader: Reader, tag: Tag): Atom | undefined {
  switch (tag) {
    case Tag.SmallAtomUtf8:
      return { type: "atom", value: reader.utf8(reader.u8()) };
    case Tag.SmallAtom:
      return { type: "atom", value: reader.latin1(reader.u8()), tag };
    case Tag.Atom:
    case Tag.AtomUtf8: {
      const size = reader.u16();
      const value = tag === Tag.Atom ? reader.latin1(size) : reader.utf8(size);
      if (isTooLong(value)) {
        const reason = `an atom has at most ${MAX_ATOM_LENGTH} characters`;
        reader.fail("invalid", reason, reader.offset - size);
      }
      return size > 0xff ? { type: "atom", value } : { type: "atom", value, tag };
    }
    default:
      return undefined;
  }
}

export function writeAtom(writer: Writer, { value, tag }: Atom): void {
  if (typeof value !== "string" || isTooLong(value)) {
    writer.expected(`a name of at most ${MAX_ATOM_LENGTH} characters`, value, "value");
  }
  if (tag !== Tag.AtomUtf8 && ASCII.test(value)) {
    // Nearly every atom: its characters are its bytes, so no array is made for them.
    writer.u8(tag === Tag.Atom || tag === Tag.SmallAtom ? tag : Tag.SmallAtomUtf8);
    if (tag === Tag.Atom) writer.u8(0);
    writer.u8(value.length);
    for (let index = 0; index < value.length; index++) writer.u8(value.charCodeAt(index));
    return;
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

export function isTooLong(name: string): boolean {
  return name.length > MAX_ATOM_LENGTH && Array.from(name).length > MAX_ATOM_LENGTH;
}
