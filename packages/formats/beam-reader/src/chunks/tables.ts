import type { FunChunk, FunctionChunk, ImportChunk, StringChunk } from "../model.js";
import type { ChunkCodec, TableInput } from "./codec.js";

type TableChunk = ImportChunk | FunctionChunk | FunChunk;
type Entry<C extends TableChunk> = C["entries"][number];

export const importChunk = table<ImportChunk>(["module", "name", "arity"]);
export const functionChunk = table<FunctionChunk>(["name", "arity", "label"]);
export const funChunk = table<FunChunk>([
  "name",
  "arity",
  "label",
  "index",
  "freeCount",
  "oldUniq",
]);

export const stringChunk: ChunkCodec<StringChunk> = {
  read: ({ reader }, id) => ({ id, data: reader.bytes(reader.remaining, "data") }),
  write: ({ writer }, { data }) => writer.bytes(data, "data"),
};

/** A count, then entries whose fields are all 32-bit words. */
function table<C extends TableChunk>(
  fields: (keyof Entry<C> & string)[],
): ChunkCodec<C, TableInput> {
  return {
    read({ reader, atoms }, id) {
      const entries = reader.list("entries", reader.u32("count"), 4 * fields.length, () => {
        const entry: Record<string, number> = {};
        for (const field of fields) {
          entry[field] = reader.u32(field);
          if (field === "module" || field === "name") {
            atoms.note(reader, entry[field], reader.offset - 4, field);
          }
        }
        return entry;
      });
      return { id, entries } as unknown as C;
    },

    write({ writer }, { entries }) {
      writer.u32(entries.length, "entries");
      writer.list<Entry<C>>("entries", entries, (_, entry) => {
        for (const field of fields) writer.u32(entry[field] as number, field);
      });
    },
  };
}
