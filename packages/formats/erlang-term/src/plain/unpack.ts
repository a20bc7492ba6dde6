import { DecodeError, Reader, toBytes, type BytesLike } from "@vm/binary";
import { decode, TermDecoder } from "../decode.js";
import { readLeaf } from "../leaf-reader.js";
import { mark } from "../mark.js";
import { Tag } from "../tags.js";
import type { PlainValue, UnpackOptions } from "./options.js";
import { toJS } from "./to-js.js";
import { Unpacker, type Unpacked } from "./unpacker.js";

/**
 * Reads what `term_to_binary` wrote as a plain value. It gives what `toJS(decode(bytes))` does,
 * with the same limits and errors, several times sooner.
 */
export function unpack(bytes: BytesLike, options: UnpackOptions = {}): PlainValue {
  return unpackStart(toBytes(bytes), options).value as PlainValue;
}

/** Reads the term that the bytes start with. */
export function unpackStart(bytes: Uint8Array, options: UnpackOptions): Unpacked {
  try {
    if (bytes[1] !== Tag.Compressed) return new TermUnpacker(bytes, options).readWhole();
    const reader = new Reader(bytes);
    const value = new TermDecoder(options).readAs(reader, (inner) => {
      const { value, end } = new TermUnpacker(inner.source, options).read(inner.offset);
      inner.offset = end;
      return value;
    });
    return { value, end: reader.offset };
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
  // The tree has what the unpacker lacks, and its reader knows the path to an error.
  const term = decode(bytes, options);
  const end = bytes.length - (term.trailing?.length ?? 0);
  delete term.trailing;
  delete term.compressed;
  return { value: toJS(term, options), end };
}

/** Also reads pids, ports, references, bitstrings and external funs, which stay terms. */
class TermUnpacker extends Unpacker {
  private reader: Reader | undefined = undefined;

  protected override other(tag: Tag): unknown {
    const reader = (this.reader ??= new Reader(this.source));
    reader.offset = this.offset;
    const term = readLeaf(reader, tag);
    this.offset = reader.offset;
    return mark(term);
  }
}
