import { encodeLatin1, type Reader, type Writer } from "@vm/binary";
import { MAX_ATOM_LENGTH } from "./limits.js";
import type { Atom } from "./model.js";
import { Tag } from "./tags.js";

const ASCII = /^[\0-\x7f]*$/;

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
