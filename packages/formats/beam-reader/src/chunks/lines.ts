import { Tag, TAG_MASK } from "../compact.js";
import type { LineChunk, Location } from "../model.js";
import { knowsVersions, type ChunkCodec } from "./codec.js";

const VERSION = 0;

// A location is an integer, its line. An atom-tagged number before it changes the current file.
export const lineChunk: ChunkCodec<LineChunk> = {
  knows: knowsVersions(VERSION),

  read({ reader, compact }, id) {
    reader.u32("version");
    const flags = reader.u32("flags");
    const instructionCount = reader.u32("instructionCount");
    const locationCount = reader.u32("locationCount");
    const fileCount = reader.u32("fileCount");

    let file = 0;
    const locations = reader.list("locations", locationCount, 1, (): Location => {
      const previous = file;
      const switches: number[] = [];
      while ((reader.source[reader.offset] & TAG_MASK) === Tag.Atom) {
        file = compact.tagged(Tag.Atom);
        switches.push(file);
      }
      const line = compact.tagged(Tag.Integer);
      const isUsual = switches.length === (file === previous ? 0 : 1);
      return isUsual ? { file, line } : { file, line, switches };
    });
    const files = reader.list("files", fileCount, 2, () => reader.utf8(reader.u16()));
    return { id, flags, instructionCount, locations, files };
  },

  write({ writer, compact }, { flags, instructionCount, locations, files }) {
    writer.u32(VERSION);
    writer.u32(flags, "flags");
    writer.u32(instructionCount, "instructionCount");
    writer.u32(locations.length, "locations");
    writer.u32(files.length, "files");

    let current = 0;
    writer.list("locations", locations, (_, { file, line, switches = [] }) => {
      for (const other of switches) compact.index(Tag.Atom, other);
      if (file !== (switches.at(-1) ?? current)) compact.index(Tag.Atom, file);
      current = file;
      compact.index(Tag.Integer, line);
    });
    writer.list("files", files, (_, name) => {
      const bytes = writer.encodeText(name, "utf8");
      writer.u16(bytes.length);
      writer.bytes(bytes);
    });
  },
};
