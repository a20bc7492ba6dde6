import { DecodeError, Reader, Writer } from "@vm/binary";
import { readZlib, zlib } from "@vm/compression";
import { decode, DEFAULT_LIMITS, Tag, type RootTerm } from "@vm/erlang-term";
import type { Field } from "../field.js";
import type { Guide } from "../guide.js";
import { eachOf, type Part, type Parts } from "../part.js";
import { TermPart } from "./term-part.js";

/** The fields that stand around a term. */
const ENVELOPE = /^(size|version|tag|compressed|trailing)$/;

export const guide: Guide<RootTerm> = {
  unwrap(bytes) {
    if (bytes[1] !== Tag.Compressed) return undefined;
    const reader = new Reader(bytes);
    const [version, tag, size] = [reader.u8(), reader.u8(), reader.u32()];
    const data = readZlib(reader, { limit: DEFAULT_LIMITS.maxInflatedSize, size });
    const trailing = reader.bytes(reader.remaining);
    const plain = new Uint8Array(1 + size).fill(version, 0, 1);
    plain.set(data, 1);
    // The limit on terms follows the size of the file, and not that of the inflated data.
    decode(bytes);
    const wrap = (content: Uint8Array): Uint8Array =>
      Writer.encode((writer) => {
        writer.bytes(Uint8Array.of(content[0], tag));
        writer.u32(content.length - 1);
        writer.bytes(zlib(content.subarray(1)));
        writer.bytes(trailing);
      });
    const note =
      "The term is compressed. These are its inflated bytes, and an edit compresses them again.";
    return { bytes: plain, note, wrap };
  },

  /** A sound term needs no span for each term in it, since its part finds those when asked. */
  decode(bytes, { spans }) {
    try {
      const term = decode(bytes);
      const end = bytes.length - (term.trailing?.length ?? 0);
      spans?.push({ offset: 0, length: 1, path: "version", type: "u8" });
      spans?.push({ offset: 1, length: end - 1, path: "term" });
      if (term.trailing) spans?.push({ offset: end, length: bytes.length - end, path: "trailing" });
      return term;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      return decode(bytes, { spans });
    }
  },

  read: () => ({
    children: (field, usual) => (field.parent ? undefined : rootTermParts(field, usual)),
    list: {
      values: (root) => [...eachOf(root.children())].filter(({ syntax }) => syntax),
      ending: ".",
    },
  }),
};

/** The children of a field that holds a whole term, from its version byte on. */
export function rootTermParts(field: Field, usual: Parts): Part[] {
  const { compressed, trailing } = field.value as RootTerm;
  const around = [...eachOf(usual)].filter(
    ({ isPlaced, label }) => isPlaced && ENVELOPE.test(label),
  );
  const head = around.filter(({ label }) => label !== "trailing");
  const [{ offset, length }] = field.extents;
  const start = (head.at(-1)?.extents[0].offset ?? offset) + 1;
  const extent = { offset: start, length: offset + length - start - (trailing?.length ?? 0) };
  const term = new TermPart(
    "term",
    field.value as RootTerm,
    field,
    compressed ? undefined : () => extent,
  );
  return [...head, term, ...around.slice(head.length)];
}
