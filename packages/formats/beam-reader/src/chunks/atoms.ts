import { Tag } from "../compact.js";
import type { AtomChunk } from "../model.js";
import type { ChunkCodec, TableInput } from "./codec.js";

export const atomChunk: ChunkCodec<AtomChunk, TableInput> = {
  read({ reader, compact }, id) {
    // OTP 28 negates the count to say that lengths are compact numbers.
    const count = id === "AtU8" ? reader.i32("count") : reader.u32("count");
    const atoms = reader.list("atoms", Math.abs(count), 1, () => {
      const size = count < 0 ? compact.tagged(Tag.Unsigned) : reader.u8();
      return id === "AtU8" ? reader.utf8(size) : reader.latin1(size);
    });
    return count < 0 ? { id, atoms, compactLengths: true } : { id, atoms };
  },

  write({ writer, compact }, { id, atoms, compactLengths }) {
    if (compactLengths && id === "Atom") writer.fail("only AtU8 has these", "compactLengths");
    writer.i32(compactLengths ? -atoms.length : atoms.length, "atoms");
    writer.list("atoms", atoms, (_, atom) => {
      const bytes = writer.encodeText(atom, id === "AtU8" ? "utf8" : "latin1");
      if (compactLengths) compact.index(Tag.Unsigned, bytes.length);
      else if (bytes.length <= 0xff) writer.u8(bytes.length);
      else writer.expected("a name of at most 255 bytes", atom);
      writer.bytes(bytes);
    });
  },
};
